import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../processes/find-program.ts';
import { launch } from '../processes/launch.ts';
import { tempDir } from '../temp-dir.ts';
import { account, handOver } from './account.ts';
import { freePort, LOOPBACK } from './free-port.ts';
import { type Server, startServer } from './server.ts';

/** Debian's place for it, which only root has on PATH. */
const DEBIAN = '/usr/sbin/pgbouncer';
const program = existsSync(DEBIAN) ? DEBIAN : findProgram('pgbouncer');

export const hasPooler = program !== undefined;

/** Puts a private PgBouncer, in transaction mode, in front of a PostgreSQL that the test has started, with `more` settings. */
export async function startPooler(serverUrl: string, more: Record<string, string | number> = {}): Promise<Server> {
  if (!program) throw new Error('PgBouncer is not installed. Skip this test unless `hasPooler` is true.');
  const url = new URL(serverUrl);
  const home = tempDir();
  const port = await freePort();
  const settings = [
    '[databases]',
    `* = host=${LOOPBACK} port=${url.port}`,
    '[pgbouncer]',
    `listen_addr = ${LOOPBACK}`,
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = scram-sha-256',
    'auth_file = users.txt',
    'pool_mode = transaction',
    // So that a client seldom meets the same backend twice running.
    'server_round_robin = 1',
    ...Object.entries(more).map(([name, value]) => `${name} = ${value}`),
  ];
  writeFileSync(join(home, 'pgbouncer.ini'), settings.join('\n'));
  writeFileSync(join(home, 'users.txt'), `"${url.username}" "${url.password}"\n`);
  handOver(home);
  url.port = String(port);
  return startServer({
    url: url.href,
    launch: () => launch(program, ['pgbouncer.ini'], { ...account, cwd: home }),
    ready: 'process up',
    stopSignal: 'SIGQUIT',
  });
}
