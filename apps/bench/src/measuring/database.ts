import { statSync } from 'node:fs';

/** A connection of the benchmark's own, through which it sees only what a side has committed. */
export interface Connection {
  readonly dialect: 'sqlite' | 'postgres';
  run(sql: string): Promise<void>;
  /** The one value that the query gives. */
  number(sql: string): Promise<number>;
  /** Prepares a statement whose one parameter is written `?`. */
  prepare(sql: string): (value: string | number) => unknown;
  bytes(): Promise<number>;
  close(): Promise<void>;
}

export function connect(url: string): Promise<Connection> {
  return url.startsWith('sqlite:') ? connectSqlite(sqlitePath(url)) : connectPostgres(url);
}

export function sqlitePath(url: string): string {
  return url.slice('sqlite:'.length);
}

async function connectSqlite(path: string): Promise<Connection> {
  const { default: Sqlite } = await import('better-sqlite3');
  const db = new Sqlite(path);
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = FULL');
  return {
    dialect: 'sqlite',
    run: async (sql) => void db.exec(sql),
    number: async (sql) => Number(db.prepare(sql).pluck().get()),
    prepare(sql) {
      const statement = db.prepare(sql);
      return (value) => statement.run(value);
    },
    bytes: async () => statSync(path).size + (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size ?? 0),
    close: async () => void db.close(),
  };
}

async function connectPostgres(url: string): Promise<Connection> {
  const { default: pg } = await import('pg');
  const client = new pg.Client(url);
  await client.connect();
  const number = async (text: string) => Number((await client.query({ text, rowMode: 'array' })).rows[0]![0]);
  let prepared = 0;
  return {
    dialect: 'postgres',
    run: async (sql) => void (await client.query(sql)),
    number,
    prepare(sql) {
      const statement = { name: `bench_${prepared++}`, text: sql.replace('?', () => '$1') };
      return (value) => client.query({ ...statement, values: [value] });
    },
    bytes: () => number('select pg_database_size(current_database())'),
    close: () => client.end(),
  };
}
