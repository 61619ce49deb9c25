import { ignore, messageOf, printable } from '@beanery/core';
import { TransactionInDoubtError } from '@beanery/transaction';
import { leaseLost, noConnection, sqlFailed } from '../driver/failures.ts';
import type { Result, Script, Statement } from '../driver/script.ts';
import { SqlError, StoreUnavailableError } from '../errors.ts';
import { endTransaction, findOutcome, type Outcome, type Trace } from './backends.ts';
import type { Connection } from './connection.ts';
import type { Command, Exchange, Query } from './exchange.ts';
import { grantsFor } from './grants.ts';
import { FENCE_FAILED } from './migrations.ts';
import type { Pool } from './pool.ts';
import {
  codeOf,
  endsSession,
  foundNoBackend,
  INSUFFICIENT_PRIVILEGE,
  READ_ONLY_TRANSACTION,
  tellsOfLoss,
} from './server-errors.ts';
import type { Server } from './server.ts';

export interface Role {
  /** Losing the connection during this statement leaves its outcome unknown. */
  commits?: boolean;
  /** The application's SQL, which an error names. */
  shown?: string;
  /** Run first, in the same round trip. */
  after?: readonly Command[];
  /** It may give its transaction an id, which is then worth knowing. */
  writes?: boolean;
  /** Outside a transaction, it runs as read committed whatever the server's default. */
  readCommitted?: boolean;
}

/** pg reads the number of described parameters as a signed 16-bit integer, and past that throws where none can catch. */
export const MOST_DESCRIBED = 32_767;
const COMMIT = 'commit';
/** Unlike SET TRANSACTION, this form logs no warning outside BEGIN. */
const READ_COMMITTED: Command = { text: "set transaction_isolation = 'read committed'" };
const IS_READ_ONLY = `select (pg_is_in_recovery() or reset_val = 'on')::integer as read_only
  from pg_settings where name = 'default_transaction_read_only'`;
const NO_COMMANDS: readonly Command[] = [];
const NO_ROWS: Result<unknown> = { rows: [], rowCount: 0 };

/** A connection that is out of its pool. It turns the driver's failures into the store's. */
export class Link {
  readonly connection: Connection;
  /** Seconds that the running statement has left before the connection is taken for dead. */
  secondsLeft = Infinity;
  /** The statement that was sent last. */
  text = '';
  private readonly server: Server;
  private readonly pool: Pool;
  private readonly patience: number;
  private transactionId: string | undefined = undefined;
  private abandoned = false;
  private released = false;

  constructor(server: Server, pool: Pool, connection: Connection, patience: number) {
    this.server = server;
    this.pool = pool;
    this.connection = connection;
    this.patience = patience;
    server.links.add(this);
  }

  query(query: Query, role: Role = {}): Promise<Result<unknown>> {
    const { connection } = this;
    if (this.released || connection.broken) return Promise.reject(this.lost(connection.broken ?? 'it was closed'));
    // Only a rollback can come between the steps of a statement.
    if (connection.busy) return Promise.reject(this.lost('its transaction was rolled back'));
    const { inTransaction } = connection;
    let commands = role.after ?? NO_COMMANDS;
    if (role.readCommitted && this.server.otherIsolation && !inTransaction) commands = [READ_COMMITTED, ...commands];
    if (!inTransaction) this.transactionId = undefined;
    const identify = role.writes === true && this.transactionId === undefined;
    this.secondsLeft = this.patience;
    this.text = query.text;
    return new Promise((resolve, reject) => {
      try {
        const exchange: Exchange = connection.send({ commands, query, identify }, (error, result) => {
          this.transactionId ??= exchange.transactionId;
          if (error) resolve(this.recover(error, role, exchange.reachedQuery));
          else if (exchange.overflow) reject(exchange.overflow);
          else resolve({ rows: result!.rows, rowCount: result!.rowCount ?? result!.rows?.length });
        });
      } catch (cause) {
        reject(sqlFailed(cause, role.shown));
      }
    });
  }

  /** Runs statements that have no values and whose rows nobody reads. */
  batch(text: string, role?: Role): Promise<unknown> {
    return this.query({ text, mode: 'batch', types: this.server.types.own }, role);
  }

  /** The type that the server expects for each parameter of a statement, which is not run. Undefined if it has too many. */
  async parameterTypes(text: string, role: Role): Promise<number[] | undefined> {
    // The text decides how many the server describes, whatever the number of values.
    if (text.includes(`$${MOST_DESCRIBED + 1}`)) return undefined;
    const wire = this.connection.client.connection;
    let types: number[] = [];
    const note = ({ dataTypeIDs }: { dataTypeIDs: number[] }) => (types = dataTypeIDs);
    wire.on('parameterDescription', note);
    try {
      await this.query({ text, mode: 'describe' }, role);
      return types;
    } finally {
      wire.off('parameterDescription', note);
    }
  }

  /** Runs one of the store's own statements. */
  step(statement: Statement, role?: Role): Promise<Result<unknown>> {
    return this.query(this.toQuery(statement), {
      commits: role?.commits,
      after: role?.after,
      writes: this.connection.inTransaction,
      readCommitted: true,
    });
  }

  toQuery({ text, values, given, alone, frequent }: Statement): Query {
    const { types, escapes } = this.server;
    if (given) {
      const columns = Object.entries(given.columns);
      // As a subquery its size is unknown, so the planner looks each row up and does not scan a table that it thinks empty.
      const arrays = columns.map(([, type], index) => `(select $${values.length + index + 1}::${type}[])`);
      text = `with given (${columns.map(([name]) => name).join(', ')}) as (select * from unnest(${arrays.join(', ')})) ${text}`;
      values = [...values, ...columns.map((_, index) => given.rows.map((row) => row[index]))];
    }
    if (escapes) values = values.map(escapes.escape);
    return { text, values, frequent: alone && frequent, types: types.own };
  }

  /** `prepare` is awaited before each statement, and gives that statement's role. */
  async run<Value>(script: Script<Value>, prepare?: (next: Statement) => Promise<Role> | Role): Promise<Value> {
    let next = script.next();
    while (!next.done) next = script.next(await this.step(next.value, await prepare?.(next.value)));
    return next.value;
  }

  commit(after?: readonly Command[]): Promise<unknown> {
    return after ? this.query({ text: COMMIT }, { commits: true, after }) : this.batch(COMMIT, { commits: true });
  }

  async rollback(): Promise<void> {
    await this.batch('rollback').catch(() => this.abandon('it could not roll back'));
  }

  release(): void {
    if (this.released) return;
    const { connection, server } = this;
    this.released = true;
    server.links.delete(this);
    const leftOpen = connection.broken && (connection.inTransaction || connection.busy);
    this.pool.giveBack(connection);
    if (!leftOpen || endsSession(connection.broken)) return;
    const { trace } = this;
    if (trace.pid ?? trace.transactionId) server.ask(endTransaction(trace, server.sessionName)).catch(ignore);
  }

  /** Fails the running statement at once, and has the server stop it and roll back whatever is open. */
  abandon(why: string): void {
    if (this.released || this.abandoned) return;
    this.abandoned = true;
    this.connection.fail(new Error(why));
    this.server.hangUp(this.connection);
  }

  private get trace(): Trace {
    const { greeting, direct } = this.connection;
    return {
      serverRun: greeting?.server_run,
      pid: direct ? greeting!.pid : undefined,
      transactionId: this.transactionId,
    };
  }

  /** Rejects with what a failure means to the store. Resolves for a commit that turns out to have succeeded. */
  private async recover(cause: unknown, role: Role, reachedQuery: boolean): Promise<Result<unknown>> {
    const { connection, server } = this;
    if (tellsOfLoss(cause)) connection.destroy(cause);
    if (!connection.broken) throw await this.refused(cause, role, reachedQuery);
    this.abandon('it failed');
    if (foundNoBackend(cause) && !connection.inTransaction) {
      throw noConnection(`The pooler at ${server.where} has no connection to give: ${printable(messageOf(cause))}`);
    }
    // An error from the server itself, unlike one from a pooler, shows how far it got.
    const stoppedShort = endsSession(cause) && connection.direct && !reachedQuery;
    if (!role.commits || stoppedShort) throw this.lost(cause);
    const outcome = this.transactionId === undefined ? 'unknown' : await this.askForOutcome();
    if (outcome === 'committed') return NO_ROWS;
    if (outcome === 'aborted') throw this.lost(cause);
    throw new TransactionInDoubtError(
      `The connection to ${server.where} was lost during a commit (${messageOf(cause)}), ` +
        'so the work may or may not have been committed. Check before you repeat it.',
    );
  }

  private askForOutcome(): Promise<Outcome> {
    // The question may need this very place in the pool. The backend is left alone, since it may be committing.
    this.released = true;
    this.server.links.delete(this);
    this.pool.giveBack(this.connection);
    return findOutcome(this.server, this.trace);
  }

  private async refused(cause: unknown, { shown }: Role, reachedQuery: boolean): Promise<Error> {
    const code = codeOf(cause);
    // COMMIT itself runs the application's deferred triggers.
    const isOwn = shown === undefined && !(this.text === COMMIT && reachedQuery);
    if (code === FENCE_FAILED) return leaseLost();
    if (code === READ_ONLY_TRANSACTION && (await this.dropIfReadOnly())) {
      const message = `${this.server.where} takes no writes, as during a failover: ${printable(messageOf(cause))}`;
      return noConnection(message, { cause });
    }
    const role = this.connection.greeting?.role;
    if (code !== INSUFFICIENT_PRIVILEGE || !isOwn || role === undefined) return sqlFailed(cause, shown);
    const remedy = `Have the owner of the schema run: ${grantsFor(role).join(' ')}`;
    return new SqlError(printable(`${messageOf(cause)}. ${remedy}`), { cause });
  }

  /** False if it was the application that made its transaction read-only. */
  private async dropIfReadOnly(): Promise<boolean> {
    const { connection, server } = this;
    // A pooler closes the backend of a client that leaves in mid-transaction, and so connects anew as well.
    const after = [...(connection.inTransaction ? [{ text: 'rollback' }] : []), { text: 'begin' }];
    const answer = await this.query({ text: IS_READ_ONLY, types: server.types.own }, { after }).catch(ignore);
    const [found] = (answer?.rows ?? []) as { read_only: number }[];
    if (found?.read_only === 0 && server.isForApplication(this.pool)) {
      await this.rollback();
      return false;
    }
    connection.close();
    server.renewIdle();
    return true;
  }

  private lost(reason: unknown): Error {
    return new StoreUnavailableError(`The connection to ${this.server.where} was lost: ${messageOf(reason)}`);
  }
}
