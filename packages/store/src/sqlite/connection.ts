import type Sqlite from 'better-sqlite3';
import type { UserResult, UserStatement } from '../driver/driver.ts';
import { sqlFailed } from '../driver/failures.ts';
import type { Result, Script, Statement } from '../driver/script.ts';
import { keep, MAY_BE_COLLECTED } from './keep.ts';
import { fromSqlite, toSqlite } from './values.ts';

const CACHED_STATEMENTS = 500;

interface Prepared {
  readonly statement: Sqlite.Statement<unknown[]>;
  /** Its parameters are written `$1`, which SQLite takes as a name. */
  readonly numbered: boolean;
}

export function isBusy(error: unknown): boolean {
  const { code, cause } = error as { code?: unknown; cause?: unknown };
  return code === 'SQL_FAILED' ? isBusy(cause) : typeof code === 'string' && code.startsWith('SQLITE_BUSY');
}

/** One connection. Every method is synchronous, and none waits for a lock. */
export class Connection {
  readonly db: Sqlite.Database;
  private readonly own = new Map<string, Prepared>();
  private readonly users = new Map<string, Sqlite.Statement<unknown[]>>();

  constructor(db: Sqlite.Database) {
    this.db = keep(db);
    db.function('beanery_now', () => Date.now());
  }

  /** Runs a statement that takes and gives nothing. */
  command(text: string): void {
    this.step({ text, values: [] });
  }

  rollback(): void {
    // A full disk, for one, makes SQLite roll back by itself.
    if (this.db.open && this.db.inTransaction) this.command('rollback');
  }

  run<Value>(script: Script<Value>): Value {
    let next = script.next();
    while (!next.done) next = script.next(this.step(next.value));
    return next.value;
  }

  /** Whether the application's statement only reads. Some pragmas act when they are prepared, so none is tried. */
  onlyReads({ text }: UserStatement): boolean {
    if (/^\s*pragma\b/i.test(text)) return false;
    try {
      const { readonly, reader } = this.prepareUsers(text);
      return readonly && reader;
    } catch (error) {
      throw sqlFailed(error, text);
    }
  }

  execute({ text, values, raw }: UserStatement): UserResult {
    try {
      const statement = this.prepareUsers(text);
      const bound = raw ? values.map(toSqlite) : numbered(values.map(toSqlite));
      if (!statement.reader) {
        const { changes, lastInsertRowid } = statement.run(bound);
        return { rows: [], rowCount: changes, insertId: BigInt(lastInsertRowid) };
      }
      const rows = statement.raw(raw === 'arrays').all(bound);
      for (const row of rows) fromSqlite(row as Record<string, unknown>);
      return { rows, rowCount: rows.length };
    } catch (error) {
      throw sqlFailed(error, text);
    }
  }

  step(statement: Statement): Result<unknown> {
    const { text, values, given } = statement;
    try {
      const prepared = this.own.get(text) ?? this.prepareOwn(statement);
      if (!given) return runPrepared(prepared, values);
      const rows = given.rows.flatMap((row) => runPrepared(prepared, [...values, ...row]).rows);
      return { rows, rowCount: rows.length };
    } catch (error) {
      throw sqlFailed(error);
    }
  }

  private prepareOwn({ text, values, given, arrays }: Statement): Prepared {
    let sql = text.replaceAll('beanery.', 'beanery_');
    if (given) {
      const columns = Object.keys(given.columns).map((name, index) => `$${values.length + index + 1} as ${name}`);
      sql = `with given as (select ${columns.join(', ')}) ${sql}`;
    }
    const statement = keep(this.db.prepare(sql));
    if (arrays) statement.raw();
    return remember(this.own, text, { statement, numbered: sql.includes('$1') });
  }

  private prepareUsers(text: string): Sqlite.Statement<unknown[]> {
    return this.users.get(text) ?? remember(this.users, text, keep(this.db.prepare(text)).safeIntegers());
  }
}

function runPrepared(prepared: Prepared, values: readonly unknown[]): Result<unknown> {
  const { statement } = prepared;
  const bound = prepared.numbered ? numbered(values) : values;
  if (!statement.reader) return { rows: [], rowCount: statement.run(bound).changes };
  const rows = statement.all(bound);
  return { rows, rowCount: rows.length };
}

function numbered(values: readonly unknown[]): Record<number, unknown> {
  const named: Record<number, unknown> = {};
  for (let index = 0; index < values.length; index++) named[index + 1] = values[index];
  return named;
}

function remember<Value>(cache: Map<string, Value>, text: string, value: Value): Value {
  if (MAY_BE_COLLECTED && cache.size >= CACHED_STATEMENTS) cache.delete(cache.keys().next().value!);
  cache.set(text, value);
  return value;
}
