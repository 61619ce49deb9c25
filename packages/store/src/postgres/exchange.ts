import type pg from 'pg';
import { parsedSize } from '../codec/decoded-size.ts';
import { watchRows } from '../heap.ts';

/** A statement whose rows nobody reads. */
export interface Command {
  readonly text: string;
  readonly values?: readonly unknown[];
  /** Run so often that it is worth keeping prepared. */
  readonly frequent?: boolean;
}

export interface QueryConfig extends pg.QueryConfig {
  /** The server describes the statement, and does not run it. */
  readonly describeOnly?: boolean;
}

/** The statements that one connection keeps prepared. Behind a pooler it has none, since the backend may change. */
export type PreparedNames = Set<string> | undefined;

export interface Exchange extends pg.Submittable {
  /** Whether the server is known to have got past the commands. */
  readonly reachedQuery: boolean;
  /** Set if the rows would not fit in the heap. The rest of them were dropped. */
  readonly overflow: Error | undefined;
}

type Callback = (error: Error | undefined, result: pg.QueryResult) => void;
export type ExchangeClass = new (
  commands: readonly Command[],
  query: QueryConfig,
  prepared: PreparedNames,
  callback: Callback,
) => Exchange;

/** The methods that pg calls on a query, which its types leave out. */
interface Query {
  readonly _result: pg.QueryResult;
  submit(connection: pg.Connection): unknown;
  handleDataRow(message: unknown): void;
  handleCommandComplete(message: unknown, connection: pg.Connection): void;
}

interface DataRow {
  readonly length: number;
  readonly fields: readonly (string | null)[];
}

const LARGE_ROW = 256 * 1024;
/** bytea, text, xml, char and varchar, whose values take no more heap once they are parsed. */
const FLAT_TYPES = new Set([17, 25, 142, 1042, 1043]);

const names = new Map<string, string>();

export function nameOf(text: string): string {
  let name = names.get(text);
  if (!name) names.set(text, (name = `beanery_${names.size}`));
  return name;
}

/**
 * A query with commands before it, all in one round trip. The server skips whatever follows a failure, so the query
 * runs only if every command did.
 */
export function exchangeClass(library: typeof pg): ExchangeClass {
  return class extends (library.Query as unknown as new (query: pg.QueryConfig, callback: Callback) => Query) {
    private readonly commands: readonly Command[];
    private readonly prepared: PreparedNames;
    private readonly described: string | undefined;
    private completed = 0;
    private readonly watch = watchRows();
    overflow: Error | undefined = undefined;

    constructor(commands: readonly Command[], query: QueryConfig, prepared: PreparedNames, callback: Callback) {
      super(query, callback);
      this.commands = commands;
      this.prepared = prepared;
      this.described = query.describeOnly ? query.text : undefined;
    }

    get reachedQuery(): boolean {
      return this.completed === this.commands.length;
    }

    override submit(connection: pg.Connection): unknown {
      connection.stream.cork();
      try {
        for (const command of this.commands) this.send(command, connection);
        if (this.described === undefined) return super.submit(connection);
        connection.parse({ name: '', text: this.described, types: [] }, true);
        connection.describe({ type: 'S', name: '' }, true);
        return connection.sync();
      } finally {
        connection.stream.uncork();
      }
    }

    override handleDataRow(row: DataRow): void {
      if (!this.reachedQuery || this.overflow) return;
      try {
        if (row.length > LARGE_ROW) this.watch.require(sizeOnceParsed(row, this._result.fields));
        super.handleDataRow(row);
        this.watch.note(row.length);
      } catch (error) {
        this.overflow = error as Error;
        // The rest of the rows may take long to arrive, and other work needs the heap meanwhile.
        this._result.rows = [];
      }
    }

    override handleCommandComplete(message: unknown, connection: pg.Connection): void {
      if (this.reachedQuery) super.handleCommandComplete(message, connection);
      else this.completed++;
    }

    private send({ text, values = [], frequent }: Command, connection: pg.Connection): void {
      // Apart from the names that pg keeps track of.
      const name = frequent && this.prepared ? `${nameOf(text)}_command` : '';
      if (!this.prepared?.has(name)) {
        if (name) connection.close({ type: 'S', name }, true);
        if (name) this.prepared!.add(name);
        connection.parse({ name, text, types: [] }, true);
      }
      connection.bind({ statement: name, values: values.map(toParameter) }, true);
      connection.execute({}, true);
    }
  };
}

/** One value of JSON, or one array, can take many times the heap of its text. */
function sizeOnceParsed({ fields }: DataRow, columns: readonly pg.FieldDef[]): number {
  let size = 0;
  for (const [index, text] of fields.entries()) {
    if (text && !FLAT_TYPES.has(columns[index]!.dataTypeID)) size += parsedSize(Buffer.from(text));
  }
  return size;
}

function toParameter(value: unknown): Buffer | string | null {
  if (value === null || value === undefined) return null;
  return Buffer.isBuffer(value) ? value : String(value);
}
