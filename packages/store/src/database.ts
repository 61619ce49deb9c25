/**
 * Injectable: the application's own SQL on the store's database, in the current transaction.
 *
 * @example
 * const seats = await db.sql<{ seat: number }>`select seat from holds where email = ${email}`;
 */
export abstract class Database {
  abstract readonly dialect: 'sqlite' | 'postgres';

  /** Runs one statement and gives its rows. Values are always bound as parameters. */
  abstract sql<Row = Record<string, unknown>>(text: TemplateStringsArray, ...values: unknown[]): Promise<Row[]>;

  /** Runs one statement whose parameters are written `$1`…`$n`, on either database. */
  abstract query<Row = Record<string, unknown>>(
    text: string,
    values?: unknown[],
  ): Promise<{ rows: Row[]; rowCount: number }>;
}
