import { checkChoice, InvalidArgumentError } from '@beanery/core';
import { type Database, forOrm, OrmCall } from '@beanery/store';
import { type DrizzleConfig, TransactionRollbackError } from 'drizzle-orm';
import { drizzle as overPostgres, type PgRemoteDatabase } from 'drizzle-orm/pg-proxy';
import { drizzle as overSqlite, type SqliteRemoteDatabase } from 'drizzle-orm/sqlite-proxy';

type Source = ReturnType<typeof forOrm>;
type Settings = Parameters<typeof OrmCall.checkSettings>[1] & { behavior?: string };

/** In WAL mode, SQLite's `exclusive` is the same as `immediate`. PostgreSQL has no such lock. */
const BEHAVIORS = { sqlite: ['deferred', 'immediate', 'exclusive'], postgres: ['deferred'] };

/**
 * Drizzle for a PostgreSQL store. Its queries run in the current transaction, and its `transaction()` joins that
 * transaction, or begins one if there is none.
 */
export function drizzlePostgres<Schema extends Record<string, unknown> = Record<string, never>>(
  database: Database,
  config?: DrizzleConfig<Schema>,
): PgRemoteDatabase<Schema> {
  const source = sourceOf(database, 'postgres');
  const run = (text: string, values: unknown[], method: string) =>
    source.execute(text, values, method === 'all' ? 'arrays' : 'objects');
  return withTransactions(overPostgres(run, config), source);
}

/**
 * Drizzle for a SQLite store. Its queries run in the current transaction, and its `transaction()` and `batch()` join
 * that transaction, or begin one if there is none.
 */
export function drizzleSqlite<Schema extends Record<string, unknown> = Record<string, never>>(
  database: Database,
  config?: DrizzleConfig<Schema>,
): SqliteRemoteDatabase<Schema> {
  const source = sourceOf(database, 'sqlite');
  const run = async (text: string, values: unknown[], method: string) => {
    const result = await source.execute(text, values, 'arrays');
    return method === 'get' ? { rows: result.rows[0] as unknown[] } : result;
  };
  const runBatch = (queries: { sql: string; params: unknown[]; method: string }[]) =>
    OrmCall.transaction(source, 'Drizzle', () =>
      Promise.all(queries.map(({ sql, params, method }) => run(sql, params, method))),
    );
  return withTransactions(overSqlite(run, runBatch, config), source);
}

function sourceOf(database: Database, dialect: Database['dialect']): Source {
  const names = { postgres: 'drizzlePostgres', sqlite: 'drizzleSqlite' };
  const source = forOrm(database, names[dialect]);
  if (source.dialect === dialect) return source;
  throw new InvalidArgumentError(
    `${names[dialect]} was given a ${source.dialect} store. Use ${names[source.dialect]}, with a schema for that database.`,
  );
}

function withTransactions<Orm extends object>(orm: Orm, source: Source): Orm {
  const inside: Orm = Object.assign(Object.create(orm), {
    rollback() {
      throw new TransactionRollbackError();
    },
  });
  return Object.assign(orm, {
    async transaction(work: (transaction: Orm) => Promise<unknown>, settings?: Settings) {
      OrmCall.checkSettings('Drizzle', settings);
      const behavior = checkChoice(settings?.behavior ?? 'deferred', BEHAVIORS[source.dialect], "Drizzle's behavior");
      return OrmCall.transaction(source, 'Drizzle', async () => {
        if (behavior !== 'deferred') await source.takeWriteLock();
        return work(inside);
      });
    },
  });
}
