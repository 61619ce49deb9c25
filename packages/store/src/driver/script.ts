/**
 * The store's SQL is written once, as generators that yield statements. SQLite runs them synchronously, so only a
 * script that pauses holds its write lock across an await. PostgreSQL runs them over the network.
 *
 * Statements name tables as `beanery.work`, take parameters as `$1`, and read the database's clock as `beanery.now()`.
 */
export type Script<Value = void> = Generator<Statement, Value, Result<unknown>>;

export interface Statement {
  readonly text: string;
  readonly values: readonly unknown[];
  /** Rows that the statement reads as the table `given`. */
  readonly given?: Given;
  /** All that its script does. It needs no transaction around it, which saves PostgreSQL two round trips. */
  readonly alone?: boolean;
  /** Run so often that PostgreSQL should keep it prepared. Its plan must not depend on its values. */
  readonly frequent?: boolean;
  /** SQLite gives its rows as arrays, which it makes in half the time. Always the same for one text. */
  readonly arrays?: boolean;
  /** Its rows may not fit in the heap, so SQLite watches it while they are read. PostgreSQL always does. */
  readonly many?: boolean;
}

export interface Given {
  readonly columns: Readonly<Record<string, 'text' | 'bigint'>>;
  readonly rows: readonly (readonly unknown[])[];
}

export interface Result<Row> {
  rows: Row[];
  rowCount: number;
}

export function* run<Row = never>(text: string, ...values: unknown[]): Script<Result<Row>> {
  return (yield { text, values }) as Result<Row>;
}

export function* runAlone<Row = never>(text: string, ...values: unknown[]): Script<Result<Row>> {
  return (yield { text, values, alone: true }) as Result<Row>;
}

/** One statement for many rows. It must treat each row by itself, since SQLite runs it once for each. */
export function* runGiven<Row = never>(given: Given, text: string, ...values: unknown[]): Script<Row[]> {
  return given.rows.length === 0 ? [] : ((yield { text, values, given }).rows as Row[]);
}
