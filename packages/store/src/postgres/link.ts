import { ignore, messageOf } from '@beanery/core';
import { TransactionInDoubtError } from '@beanery/transaction';
import type pg from 'pg';
import { leaseLost, sqlFailed } from '../driver/failures.ts';
import type { Result, Script, Statement } from '../driver/script.ts';
import { StoreUnavailableError } from '../errors.ts';
import { type Command, type Exchange, nameOf, type PreparedNames, type QueryConfig } from './exchange.ts';
import { FENCE_FAILED } from './migrations.ts';
import type { Server } from './server.ts';

export interface Role {
  /** Losing the connection during this statement leaves its outcome unknown. */
  commits?: boolean;
  /** The SQL that an error names. */
  shown?: string;
  /** Run first, in the same round trip. */
  after?: readonly Command[];
}

/** pg reads the number of described parameters as a signed 16-bit integer, and past that throws where none can catch. */
export const MOST_DESCRIBED = 32_767;
const DEADLOCK_DETECTED = '40P01';
const COMMIT = { text: 'commit', queryMode: 'extended' };
const FORGETS_STATEMENTS = new Set(['DEALLOCATE', 'DISCARD']);

export function isDeadlock(error: unknown): boolean {
  return (error as { cause?: { code?: unknown } }).cause?.code === DEADLOCK_DETECTED;
}

const preparedOn = new WeakMap<pg.PoolClient, PreparedNames>();

/** A connection that is out of its pool. It turns the driver's failures into the store's. */
export class Link {
  /** Seconds that the running statement has left before the connection is taken for dead. */
  secondsLeft = Infinity;
  busy = false;
  private readonly server: Server;
  private readonly client: pg.PoolClient;
  private readonly patience: number;
  private prepared: PreparedNames;
  private broken: unknown;
  private released = false;

  constructor(server: Server, client: pg.PoolClient, patience: number) {
    this.server = server;
    this.client = client;
    this.prepared = preparedOn.get(client);
    this.patience = patience;
    client.on('error', this.onError);
    server.links.add(this);
  }

  get processId(): number {
    return (this.client as unknown as { processID: number }).processID;
  }

  get isNew(): boolean {
    return !preparedOn.has(this.client);
  }

  /** A pooler greets its clients with a process id of its own making. Releases the connection if it fails. */
  async lookForPooler(): Promise<void> {
    try {
      const { rows } = await this.step({ text: 'select pg_backend_pid() as pid', values: [] });
      if ((rows[0] as { pid: number }).pid === this.processId) this.prepared = new Set();
      preparedOn.set(this.client, this.prepared);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  query(config: QueryConfig | string, role: Role = {}): Promise<Result<unknown>> {
    if (this.broken || this.released) return Promise.reject(this.lost(this.broken ?? 'it was closed'));
    this.busy = true;
    this.secondsLeft = this.patience;
    return new Promise((resolve, reject) => {
      const answer = (error: Error | undefined, result: pg.QueryResult) => {
        this.busy = false;
        // A failure may have kept a statement from being prepared.
        if (error || FORGETS_STATEMENTS.has(result.command)) this.prepared?.clear();
        if (error) reject(this.translate(error, role, exchange.reachedQuery));
        else if (exchange.overflow) reject(exchange.overflow);
        else resolve({ rows: result.rows, rowCount: result.rowCount ?? result.rows?.length });
      };
      const query = typeof config === 'string' ? { text: config } : config;
      const exchange: Exchange = new this.server.Exchange(role.after ?? [], query, this.prepared, answer);
      this.client.query(exchange);
    });
  }

  /** The type that the server expects for each parameter of a statement, which is not run. Undefined if it has too many. */
  async parameterTypes(text: string, role: Role): Promise<number[] | undefined> {
    // The text decides how many the server describes, whatever the number of values.
    if (text.includes(`$${MOST_DESCRIBED + 1}`)) return undefined;
    let types: number[] = [];
    const note = ({ dataTypeIDs }: { dataTypeIDs: number[] }) => (types = dataTypeIDs);
    this.client.connection.on('parameterDescription', note);
    try {
      await this.query({ text, describeOnly: true }, role);
      return types;
    } finally {
      this.client.connection.off('parameterDescription', note);
    }
  }

  step({ text, values, given, alone, frequent }: Statement, role?: Role): Promise<Result<unknown>> {
    const types = this.server.types.own;
    const name = alone && frequent && this.prepared ? nameOf(text) : undefined;
    if (!given) return this.query({ name, text, values: values as unknown[], types }, role);
    const columns = Object.entries(given.columns);
    // As a subquery its size is unknown, so the planner looks each row up and does not scan a table that it thinks empty.
    const arrays = columns.map(([, type], index) => `(select $${values.length + index + 1}::${type}[])`);
    return this.query({
      text: `with given (${columns.map(([name]) => name).join(', ')}) as (select * from unnest(${arrays.join(', ')})) ${text}`,
      values: [...values, ...columns.map((_, index) => given.rows.map((row) => row[index]))],
      types,
    });
  }

  /** `prepare` is awaited before each statement, and gives that statement's role. */
  async run<Value>(script: Script<Value>, prepare?: (next: Statement) => Promise<Role> | Role): Promise<Value> {
    let next = script.next();
    while (!next.done) next = script.next(await this.step(next.value, await prepare?.(next.value)));
    return next.value;
  }

  commit(after?: readonly Command[]): Promise<unknown> {
    return this.query(after ? COMMIT : COMMIT.text, { commits: true, after });
  }

  async rollback(): Promise<void> {
    await this.query('rollback').catch((error: unknown) => (this.broken ??= error));
  }

  release(): void {
    if (this.released) return;
    this.released = true;
    this.server.links.delete(this);
    this.client.off('error', this.onError);
    if (this.broken) this.client.on('error', ignore);
    this.client.release(this.broken !== undefined);
  }

  /** Fails the running statement at once. The server rolls back whatever is open. */
  destroy(why: string): void {
    if (this.released) return;
    this.broken ??= new Error(why);
    this.client.connection.stream.destroy();
  }

  private readonly onError = (error: Error) => {
    this.broken ??= error;
  };

  private translate(cause: unknown, { commits, shown }: Role, reachedQuery: boolean): Error {
    const { code, syscall, severity } = cause as { code?: string; syscall?: string; severity?: string };
    if (code === FENCE_FAILED) return leaseLost();
    // These classes end the session. The severity would say so too, but in the server's language.
    const endsSession = syscall !== undefined || /^(08(?!P01)|57P0|25P0[34])/.test(code ?? '');
    if (!endsSession && !this.broken) return sqlFailed(cause, shown);
    const reason = endsSession ? (this.broken = cause) : this.broken;
    // An error from the server itself, unlike one from a pooler, shows how far it got.
    const serverStoppedShort = severity !== undefined && !reachedQuery && this.prepared !== undefined;
    if (!commits || serverStoppedShort) return this.lost(reason);
    return new TransactionInDoubtError(
      `The connection to ${this.server.where} was lost during a commit (${messageOf(reason)}), ` +
        'so the work may or may not have been committed. Check before you repeat it.',
    );
  }

  private lost(reason: unknown): Error {
    return new StoreUnavailableError(`The connection to ${this.server.where} was lost: ${messageOf(reason)}`);
  }
}
