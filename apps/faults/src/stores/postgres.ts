import { execFile } from 'node:child_process';
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { startPooler, startPostgres } from '@beanery/test-support';
import pg from 'pg';
import { NODES } from '../settings.ts';
import { Network } from './network.ts';
import { type PostgresTestbed, SCHEMA } from './testbed.ts';

export async function startPostgresTestbed(kind: PostgresTestbed['kind']): Promise<PostgresTestbed> {
  const server = await startPostgres({ fsync: false });

  async function query<Row>(sql: string): Promise<Row[]> {
    // The option lets this connection end a read-only spell.
    const client = new pg.Client({ connectionString: server.url, options: '-c default_transaction_read_only=off' });
    await client.connect();
    try {
      return (await client.query(sql)).rows as Row[];
    } finally {
      await client.end();
    }
  }

  await query(SCHEMA.join(';'));
  const data = (await query<{ data_directory: string }>('show data_directory'))[0]!.data_directory;
  const backup = `${data}.backup`;
  const poolerNetwork = kind === 'pgbouncer' ? await Network.to(server.url) : undefined;
  // By default PgBouncer waits 15 s after a failed login, which would make a restart outlast its fault.
  const pooler = poolerNetwork && (await startPooler(poolerNetwork.url, { server_login_retry: 0.2 }));
  const networks = await Promise.all(NODES.map(() => Network.to((pooler ?? server).url)));
  const networkOf = (node: number) => networks[NODES.indexOf(node)]!;

  const restart: PostgresTestbed['restart'] = async (how, whileDown) => {
    if (how === 'crash') process.kill(Number.parseInt(readFileSync(join(data, 'postmaster.pid'), 'utf8')), 'SIGQUIT');
    await server.stop();
    await whileDown();
    await server.start();
  };

  return {
    kind,
    urlFor: (node) => networkOf(node).url,
    workTable: 'beanery.work',
    query,
    networkOf,
    poolerNetwork,
    restart,
    // Unlike Node's own copy, cp keeps the files' owner.
    backUp: () => restart('crash', () => promisify(execFile)('cp', ['-Rp', data, backup])),
    restore: () =>
      restart('crash', async () => {
        renameSync(data, `${data}.abandoned`);
        renameSync(backup, data);
      }),
    async close() {
      for (const network of [...networks, poolerNetwork]) network?.close();
      await pooler?.close();
      await server.close();
    },
  };
}
