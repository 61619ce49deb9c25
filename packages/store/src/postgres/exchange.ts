import type pg from 'pg';
import { HeapBudget } from '../heap.ts';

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
  submit(connection: pg.Connection): unknown;
  handleDataRow(message: unknown): void;
  handleCommandComplete(message: unknown, connection: pg.Connection): void;
}

const BYTES_PER_LOOK_AT_HEAP = 64 * 1024;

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
    private bytesSinceLook = 0;
    private budget: HeapBudget | undefined = undefined;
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

    override handleDataRow(message: { length: number }): void {
      if (!this.reachedQuery || this.overflow) return;
      super.handleDataRow(message);
      if ((this.bytesSinceLook += message.length) < BYTES_PER_LOOK_AT_HEAP) return;
      this.bytesSinceLook = 0;
      try {
        (this.budget ??= new HeapBudget(
          'The statement has run, but its rows',
          'Ask for fewer with LIMIT.',
        )).takeGrowth();
      } catch (error) {
        this.overflow = error as Error;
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

function toParameter(value: unknown): Buffer | string | null {
  if (value === null || value === undefined) return null;
  return Buffer.isBuffer(value) ? value : String(value);
}
