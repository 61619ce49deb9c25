import { setTimeout as sleep } from 'node:timers/promises';
import { type Log, messageOf, printable, showDuration } from '@beanery/core';
import { checkFormat, foreignStore, isLockTimeout } from '../driver/failures.ts';
import { StoreUnavailableError } from '../errors.ts';
import { backoff } from '../retry.ts';
import { quoteName } from './grants.ts';
import type { Link } from './link.ts';
import { LOCK_SPACE, POSTGRES_MIGRATIONS } from './migrations.ts';
import { codeOf, INSUFFICIENT_PRIVILEGE, isDeadlock } from './server-errors.ts';

/** Working nodes queue behind a wait for a lock. It ends well before the second after which they look for a deadlock. */
const LOCK_TIMEOUT = { delay: 100, factor: 1.5, maxDelay: 300 };
const BETWEEN_TRIES = { delay: 100, factor: 2, maxDelay: 3000 };
const TRIES_BEFORE_WARNING = 5;
const LONGEST_WAIT = 120_000;
/** The order in which working nodes lock them. */
const TABLES = ['nodes', 'work', 'removed_claims', 'entries', 'throughput'];

/** A store that is up to date is only read, so the application's role needs no right to create anything. */
export async function setUp(link: Link, where: string, migrate: boolean, log: Log): Promise<void> {
  const latest = POSTGRES_MIGRATIONS.length;
  const checkedFormat = async () => {
    const found = await readFormat(link, where);
    checkFormat(where, found, latest, migrate);
    return found;
  };
  const deadline = performance.now() + LONGEST_WAIT;
  for (let tries = 1; (await checkedFormat()) < latest; tries++) {
    try {
      await link.batch(
        `begin isolation level read committed; set local statement_timeout = 0; set local lock_timeout = 0;
         set local idle_in_transaction_session_timeout = '30s'; select pg_advisory_xact_lock(${LOCK_SPACE}, -1)`,
      );
      // Another node may have done it while this one waited.
      await migrateFrom(link, await checkedFormat(), backoff(LOCK_TIMEOUT, tries));
      await link.batch('commit');
    } catch (error) {
      await link.rollback();
      if (codeOf(error) === INSUFFICIENT_PRIVILEGE) throw mayNotMigrate(link, where, error);
      if (!isLockTimeout(error) && !isDeadlock(error)) throw error;
      const blocked = `${where} is to be upgraded to store format ${latest}, but a long transaction, such as a backup, uses its tables.`;
      if (tries === TRIES_BEFORE_WARNING) log.warn(`${blocked} This waits for up to ${showDuration(LONGEST_WAIT)}.`);
      if (performance.now() > deadline) throw new StoreUnavailableError(`${blocked} Start again when it has ended.`);
      await sleep(backoff(BETWEEN_TRIES, tries));
    }
  }
  await warnOfSearchPath(link, log);
}

async function migrateFrom(link: Link, format: number, lockTimeout: number): Promise<void> {
  const migrations = POSTGRES_MIGRATIONS.slice(format);
  const tables = format === 0 ? '' : tablesChangedBy(migrations.join('\n'));
  // This mode holds up no node. Waiting for it for over a second makes autovacuum give way.
  if (tables) await link.batch(`set local lock_timeout = '3s'; lock table ${tables} in share update exclusive mode`);
  await link.batch(`set local lock_timeout = ${lockTimeout}`);
  // With every lock taken first, no node waits for a migration that in turn waits for that node.
  if (tables) await link.batch(`lock table ${tables}`);
  for (const migration of migrations) await link.batch(migration);
}

function tablesChangedBy(sql: string): string {
  const changed = TABLES.filter((table) => new RegExp(`\\b(alter table|on)\\s+beanery\\.${table}\\b`).test(sql));
  return changed.map((table) => `beanery.${table}`).join(', ');
}

function mayNotMigrate(link: Link, where: string, error: unknown): Error {
  const { role } = link.connection.greeting!;
  const { cause } = error as Error;
  return new StoreUnavailableError(
    printable(
      `The role ${quoteName(role)} may not create or upgrade the store in ${where}: ${messageOf(cause)}. ` +
        'Run `beanery migrate` as a role that may. ' +
        `Then have that role run the GRANTs that \`beanery migrate --grants ${role}\` prints.`,
    ),
    { cause },
  );
}

/** The default search path begins with the schema that has the role's name. */
async function warnOfSearchPath(link: Link, log: Log): Promise<void> {
  const [role] = await column(link, "select session_user as value where current_schema() = 'beanery'");
  if (typeof role !== 'string') return;
  log.warnOnce(
    'search path',
    printable(
      `The search path of the role ${quoteName(role)} begins with Beanery's own schema. So your tables are created ` +
        'there, and a name such as work or nodes means a table of Beanery. ' +
        `Move any tables of yours to public, and run: alter role ${quoteName(role)} set search_path = public;`,
    ),
  );
}

async function readFormat(link: Link, where: string): Promise<number> {
  const columns = await column(
    link,
    `select relname || '.' || attname as value
     from pg_class join pg_namespace on pg_namespace.oid = relnamespace join pg_attribute on attrelid = pg_class.oid
     where nspname = 'beanery'`,
  );
  if (columns.length === 0) return 0;
  const marked = columns.includes('format.version');
  const [version] = marked ? await column(link, 'select max(version) as value from beanery.format') : [];
  if (typeof version === 'number' && (version > POSTGRES_MIGRATIONS.length || columns.includes('work.id')))
    return version;
  throw foreignStore(where, 'its schema "beanery" holds tables that Beanery did not make');
}

async function column(link: Link, text: string): Promise<unknown[]> {
  return ((await link.step({ text, values: [] })).rows as { value: unknown }[]).map(({ value }) => value);
}
