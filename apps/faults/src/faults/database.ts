// Faults of the database itself.
import { setTimeout as sleep } from 'node:timers/promises';
import { openSqlite } from '@beanery/test-support';
import { LEASE } from '../settings.ts';
import { type PostgresTestbed, type SqliteTestbed, STORES } from '../stores/testbed.ts';
import type { Fault } from './fault.ts';

const END_SESSIONS = `select pg_terminate_backend(pid) from pg_stat_activity
  where backend_type = 'client backend' and pid <> pg_backend_pid()`;

export const restart: Fault<PostgresTestbed> = {
  name: 'restart',
  stores: ['postgres', 'pgbouncer'],
  target: 'database',
  copies: 1,
  inflict: ({ testbed, dice }) =>
    testbed.restart(dice.pick(['orderly', 'crash']), () => sleep(dice.pick([0, LEASE / 2, 1.5 * LEASE]))),
};

export const readOnly: Fault<PostgresTestbed> = {
  name: 'read-only',
  stores: ['postgres', 'pgbouncer'],
  target: 'database',
  copies: 1,
  async inflict({ testbed, dice }) {
    // As in a failover, connections that are opened during the spell stay read-only after it.
    await testbed.query('alter database postgres set default_transaction_read_only = on');
    await testbed.query(END_SESSIONS);
    await sleep(dice.between(LEASE / 2, 1.5 * LEASE));
    await testbed.query('alter database postgres reset default_transaction_read_only');
    // PgBouncer's own connections are beyond a node's reach, so its operator has to renew them.
    if (testbed.kind === 'pgbouncer') await testbed.query(END_SESSIONS);
  },
};

/** SQLite's spell without writes: another program keeps the write lock. */
export const writeLock: Fault<SqliteTestbed> = {
  name: 'write-lock',
  stores: ['sqlite'],
  target: 'database',
  copies: 1,
  async inflict({ testbed, node, dice }) {
    const db = openSqlite(testbed.urlFor(node), { timeout: 0 });
    const until = Date.now() + dice.between(LEASE, 2 * LEASE);
    while (Date.now() < until && !takesLock(db)) await sleep(2);
    await sleep(Math.max(0, until - Date.now()));
    db.close();
  },
};

function takesLock(db: ReturnType<typeof openSqlite>): boolean {
  try {
    db.exec('begin immediate');
    return true;
  } catch (error) {
    if (String((error as { code?: string }).code).startsWith('SQLITE_BUSY')) return false;
    throw error;
  }
}

export const stepBack: Fault = {
  name: 'step-back',
  stores: STORES,
  target: 'database',
  copies: 1,
  async inflict({ testbed, journal, keepers, dice }) {
    journal.write({ type: 'backup' });
    await testbed.backUp();
    await sleep(dice.between(LEASE / 2, 1.5 * LEASE));
    // PostgreSQL steps back under running nodes, but a SQLite file cannot be replaced while it is open.
    const stopped = testbed.kind === 'sqlite' ? keepers : [];
    await Promise.all(stopped.map((keeper) => keeper.stop()));
    await testbed.restore();
    journal.write({ type: 'restored' });
    for (const keeper of stopped) keeper.start();
  },
};
