import type pg from 'pg';
import { parsedSize } from '../codec/decoded-size.ts';
import { watchRows } from '../heap.ts';
import { serialiserOf } from './serialise.ts';

/** A statement whose rows nobody reads. */
export interface Command {
  readonly text: string;
  readonly values?: readonly unknown[];
  /** Run so often that it is worth keeping prepared. */
  readonly frequent?: boolean;
}

export interface Query extends Command {
  readonly types?: pg.CustomTypesConfig;
  readonly rowMode?: 'array';
  /** `batch`: the text may hold several statements, and has no values. `describe`: it is described, and not run. */
  readonly mode?: 'batch' | 'describe';
}

/** What one round trip carries. The server skips whatever follows a failure. */
export interface Request {
  readonly commands: readonly Command[];
  readonly query: Query;
  /** Asks for the transaction's id after the query. */
  readonly identify: boolean;
}

/** The statements that one connection keeps prepared. Behind a pooler it has none, since the backend may change. */
export type PreparedNames = Set<string> | undefined;

export interface Exchange extends pg.Submittable {
  /** Whether the server is known to have got past the commands. */
  readonly reachedQuery: boolean;
  /** Set if the rows would not fit in the heap. The rest of them were dropped. */
  readonly overflow: Error | undefined;
  /** Set if it was asked for, and the transaction has written. */
  readonly transactionId: string | undefined;
}

type Callback = (error: Error | undefined, result: pg.QueryResult) => void;
/** Throws, with nothing sent, for a value that cannot be serialised. */
export type ExchangeClass = new (request: Request, prepared: PreparedNames, callback: Callback) => Exchange;

/** The methods that pg calls on a query, which its types leave out. */
interface PgQuery {
  readonly _result: pg.QueryResult;
  handleDataRow(message: unknown): void;
  handleCommandComplete(message: unknown, connection: pg.Connection): void;
}

interface DataRow {
  readonly length: number;
  readonly fields: readonly (string | null)[];
}

type Parameters = (Buffer | string | null)[];

const LARGE_ROW = 256 * 1024;
/** bytea, text, xml, char and varchar, whose values take no more heap once they are parsed. */
const FLAT_TYPES = new Set([17, 25, 142, 1042, 1043]);
const TRANSACTION_ID: Command = { text: 'select pg_catalog.txid_current_if_assigned()', frequent: true };

const names = new Map<string, string>();

function nameOf(text: string): string {
  let name = names.get(text);
  if (!name) names.set(text, (name = `beanery_${names.size}`));
  return name;
}

/** Writes a request to the wire, and lets pg parse the rows of its query. */
export function exchangeClass(library: typeof pg): ExchangeClass {
  const serialise = serialiserOf(library);
  const parametersOf = ({ values }: Command): Parameters => values?.map(serialise) ?? [];

  return class extends (library.Query as unknown as new (query: object, callback: Callback) => PgQuery) {
    overflow: Error | undefined = undefined;
    transactionId: string | undefined = undefined;
    private readonly request: Request;
    private readonly prepared: PreparedNames;
    private readonly ofCommands: Parameters[];
    private readonly ofQuery: Parameters;
    private readonly watch = watchRows();
    private completed = 0;

    constructor(request: Request, prepared: PreparedNames, callback: Callback) {
      const { text, types, rowMode } = request.query;
      super({ text, types, rowMode }, callback);
      this.request = request;
      this.prepared = prepared;
      this.ofCommands = request.commands.map(parametersOf);
      this.ofQuery = parametersOf(request.query);
    }

    get reachedQuery(): boolean {
      return this.completed >= this.request.commands.length;
    }

    submit(connection: pg.Connection): Error | undefined {
      connection.stream.cork();
      try {
        this.write(connection);
        return undefined;
      } catch (error) {
        return error as Error;
      } finally {
        connection.stream.uncork();
      }
    }

    override handleDataRow(row: DataRow): void {
      if (!this.reachedQuery || this.overflow) return;
      if (this.pastQuery) {
        this.transactionId = row.fields[0] ?? undefined;
        return;
      }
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
      if (this.reachedQuery && !this.pastQuery) super.handleCommandComplete(message, connection);
      this.completed++;
    }

    private get pastQuery(): boolean {
      return this.request.identify && this.completed > this.request.commands.length;
    }

    private write(connection: pg.Connection): void {
      const { commands, query, identify } = this.request;
      if (query.mode === 'batch') return connection.query(query.text);
      commands.forEach((command, index) => this.run(connection, command, this.ofCommands[index]!));
      if (query.mode === 'describe') {
        connection.parse({ name: '', text: query.text, types: [] }, true);
        connection.describe({ type: 'S', name: '' }, true);
      } else {
        this.run(connection, query, this.ofQuery, true);
        if (identify) this.run(connection, TRANSACTION_ID, []);
      }
      connection.sync();
    }

    private run(connection: pg.Connection, { text, frequent }: Command, values: Parameters, withRows = false): void {
      const name = frequent && this.prepared ? nameOf(text) : '';
      if (!this.prepared?.has(name)) {
        if (name) connection.close({ type: 'S', name }, true);
        if (name) this.prepared!.add(name);
        connection.parse({ name, text, types: [] }, true);
      }
      connection.bind({ statement: name, values }, true);
      if (withRows) connection.describe({ type: 'P', name: '' }, true);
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
