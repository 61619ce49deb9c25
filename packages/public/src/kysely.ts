import { IllegalStateError } from '@beanery/core';
import { type Database, forOrm, OrmCall } from '@beanery/store';
import {
  type DatabaseConnection,
  type Dialect,
  type Driver,
  Kysely,
  type KyselyConfig,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  sql,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';

/**
 * A Kysely instance whose queries run in the current transaction, on whichever database the store is.
 * Its `transaction()` joins that transaction, or begins one if there is none.
 *
 * @example
 * const kysely = createKysely<Tables>(database);
 * await kysely.insertInto('orders').values({ item: 'tea' }).execute();
 */
export function createKysely<Tables>(database: Database, options?: Omit<KyselyConfig, 'dialect'>): Kysely<Tables> {
  const source = forOrm(database, 'createKysely');
  const driver = driverOf(source);
  const dialect: Dialect = { createDriver: () => driver, ...(source.dialect === 'sqlite' ? SQLITE : POSTGRES) };
  const config = { ...options, dialect };
  const plain = new Kysely(config).getExecutor();
  // A dialect alone cannot put the callback of transaction() inside the container's transaction.
  const executor = plain.withConnectionProvider({
    provideConnection: (...given) => OrmCall.run(source, 'Kysely', () => plain.provideConnection(...given)),
  });
  return new Kysely({ config, dialect, driver, executor });
}

const nothing = async () => {};

function driverOf(database: ReturnType<typeof forOrm>): Driver {
  const calls = new WeakMap<DatabaseConnection, OrmCall | undefined>();
  return {
    init: nothing,
    destroy: nothing,
    releaseConnection: nothing,

    async acquireConnection() {
      const connection = connectionTo(database);
      calls.set(connection, OrmCall.current());
      return connection;
    },

    async beginTransaction(connection, settings) {
      OrmCall.checkSettings('Kysely', settings);
      const call = calls.get(connection);
      if (!call || call !== OrmCall.current()) {
        throw new IllegalStateError(
          "Kysely's startTransaction() cannot join the container's transaction. " +
            'Use transaction().execute(…), container.transaction() or getUserTransaction().',
        );
      }
      await call.begin();
    },

    commitTransaction: (connection) => calls.get(connection)!.commit(),
    rollbackTransaction: (connection) =>
      calls.get(connection)!.rollback(new IllegalStateError("The callback of Kysely's transaction() failed.")),
  };
}

function connectionTo(database: ReturnType<typeof forOrm>): DatabaseConnection {
  return {
    async executeQuery<Row>(query: { sql: string; parameters: readonly unknown[] }) {
      const { rows, rowCount, insertId } = await database.execute(query.sql, query.parameters);
      return { rows: rows as Row[], numAffectedRows: BigInt(rowCount), insertId };
    },

    streamQuery() {
      throw new IllegalStateError("Kysely's stream() is not available here. Read the rows in pages, with limit().");
    },
  };
}

class NumberedSqliteCompiler extends SqliteQueryCompiler {
  protected override getCurrentParameterPlaceholder(): string {
    return `$${this.numParameters}`;
  }
}

/** From 0.29 Kysely would queue all queries for one connection, and so keep a transaction waiting behind its waiters. */
class SharedSqliteAdapter extends SqliteAdapter {
  constructor() {
    super();
    Object.defineProperty(this, 'supportsMultipleConnections', { value: true });
  }
}

/** Kysely's own lock for migrations belongs to a connection, and here only a transaction keeps one. */
class TransactionLockingAdapter extends PostgresAdapter {
  override async acquireMigrationLock(db: Kysely<unknown>): Promise<void> {
    await OrmCall.current()!.begin();
    await sql`select pg_advisory_xact_lock(hashtext('kysely_migration'))`.execute(db);
  }

  override releaseMigrationLock(): Promise<void> {
    const call = OrmCall.current()!;
    // The migrator reports a failed migration itself.
    return call.transaction?.rollbackOnly ? call.rollback(undefined) : call.commit();
  }
}

const SQLITE: Omit<Dialect, 'createDriver'> = {
  createAdapter: () => new SharedSqliteAdapter(),
  createQueryCompiler: () => new NumberedSqliteCompiler(),
  createIntrospector: (db) => new SqliteIntrospector(db),
};

const POSTGRES: Omit<Dialect, 'createDriver'> = {
  createAdapter: () => new TransactionLockingAdapter(),
  createQueryCompiler: () => new PostgresQueryCompiler(),
  createIntrospector: (db) => new PostgresIntrospector(db),
};
