import type Sqlite from 'better-sqlite3';
import type { UserResult, UserStatement } from '../driver/driver.ts';
import { sqlFailed } from '../driver/failures.ts';
import type { Result, Script, Statement } from '../driver/script.ts';
import { HeapLimitError } from '../errors.ts';
import { keep, MAY_BE_COLLECTED } from './keep.ts';
import { toPositional } from './placeholders.ts';
import { RowReader } from './rows.ts';
import { fromSqlite, toSqlite } from './values.ts';

const CACHED_STATEMENTS = 500;

interface Prepared {
  readonly statement: Sqlite.Statement<unknown[]>;
  /** Its parameters are written `$1`, which SQLite takes as a name. */
  readonly numbered: boolean;
  rows?: RowReader;
}

interface UsersPrepared {
  readonly statement: Sqlite.Statement<unknown[]>;
  /** Where `$1`…`$n` were rewritten as `?`, the index of the value for each. */
  readonly order?: readonly number[];
  rows?: RowReader;
}

export function isBusy(error: unknown): boolean {
  const { code, cause } = error as { code?: unknown; cause?: unknown };
  return code === 'SQL_FAILED' ? isBusy(cause) : typeof code === 'string' && code.startsWith('SQLITE_BUSY');
}

/** One connection. Every method is synchronous, and none waits for a lock. */
export class Connection {
  readonly db: Sqlite.Database;
  private readonly own = new Map<string, Prepared>();
  private readonly users = new Map<string, UsersPrepared>();

  constructor(db: Sqlite.Database) {
    this.db = keep(db);
    db.function('beanery_now', () => Date.now());
  }

  /** Runs a statement that takes and gives nothing. */
  command(text: string): void {
    this.step({ text, values: [] });
  }

  /** Runs a statement that gives one number. */
  value(text: string, ...values: unknown[]): number {
    const [row] = this.step({ text, values, arrays: true }).rows as [number][];
    return row![0];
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

  /** Whether the application's statement only reads. */
  onlyReads({ text }: UserStatement): boolean {
    try {
      const { readonly, reader } = this.prepareUsers(text).statement;
      return readonly && reader;
    } catch (error) {
      throw sqlFailed(error, text);
    }
  }

  execute({ text, values, raw }: UserStatement): UserResult {
    try {
      const prepared = this.prepareUsers(text);
      const { statement, order } = prepared;
      const converted = values.map(toSqlite);
      const bound = order ? inOrder(converted, order) : raw ? converted : numbered(converted);
      if (!statement.reader) {
        const { changes, lastInsertRowid } = statement.run(bound);
        return { rows: [], rowCount: changes, insertId: BigInt(lastInsertRowid) };
      }
      statement.raw(raw === 'arrays');
      const rows = (prepared.rows ??= new RowReader(statement)).read(bound);
      for (const row of rows) fromSqlite(row as Record<string, unknown>);
      return { rows, rowCount: rows.length };
    } catch (error) {
      throw error instanceof HeapLimitError ? error : sqlFailed(error, text);
    }
  }

  step(statement: Statement): Result<unknown> {
    const { text, values, given, many } = statement;
    try {
      const prepared = this.own.get(text) ?? this.prepareOwn(statement);
      if (!given) return runPrepared(prepared, values, many);
      const rows = given.rows.flatMap((row) => runPrepared(prepared, [...values, ...row]).rows);
      return { rows, rowCount: rows.length };
    } catch (error) {
      throw error instanceof HeapLimitError ? error : sqlFailed(error);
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

  private prepareUsers(text: string): UsersPrepared {
    return this.users.get(text) ?? remember(this.users, text, this.prepareOnCurrentSchema(text));
  }

  /** SQLite takes a name that another connection has dropped for a duplicate, until a query makes it reload the schema. */
  private prepareOnCurrentSchema(text: string): UsersPrepared {
    try {
      return this.prepareAnew(text);
    } catch {
      this.value('select count(*) from sqlite_master');
      return this.prepareAnew(text);
    }
  }

  private prepareAnew(text: string): UsersPrepared {
    const prepare = (sql: string) => keep(this.db.prepare(sql)).safeIntegers();
    const positional = toPositional(text);
    if (!positional) return { statement: prepare(text) };
    const statement = prepare(positional.text);
    // A column with no alias is named after its SQL, which must stay as it was written.
    const renames = statement.reader && statement.columns().some(({ name }) => name.includes('?'));
    return renames ? { statement: prepare(text) } : { statement, order: positional.order };
  }
}

function runPrepared(prepared: Prepared, values: readonly unknown[], many = false): Result<unknown> {
  const { statement } = prepared;
  const bound = prepared.numbered ? numbered(values) : values;
  if (!statement.reader) return { rows: [], rowCount: statement.run(bound).changes };
  const rows = many ? (prepared.rows ??= new RowReader(statement)).read(bound, true) : statement.all(bound);
  return { rows, rowCount: rows.length };
}

function numbered(values: readonly unknown[]): Record<number, unknown> {
  const named: Record<number, unknown> = {};
  for (let index = 0; index < values.length; index++) named[index + 1] = values[index];
  return named;
}

function inOrder(values: readonly unknown[], order: readonly number[]): unknown[] {
  return order.map((index) => {
    if (index >= values.length) throw new RangeError(`Missing named parameter "${index + 1}"`);
    return values[index];
  });
}

function remember<Value>(cache: Map<string, Value>, text: string, value: Value): Value {
  if (MAY_BE_COLLECTED && cache.size >= CACHED_STATEMENTS) cache.delete(cache.keys().next().value!);
  cache.set(text, value);
  return value;
}
