import { ignore, messageOf } from '@beanery/core';
import { TransactionInDoubtError } from '@beanery/transaction';
import type pg from 'pg';
import { leaseLost, sqlFailed } from '../driver/failures.ts';
import type { Result, Script, Statement } from '../driver/script.ts';
import { StoreUnavailableError } from '../errors.ts';
import { FENCE_FAILED } from './migrations.ts';
import type { Server } from './server.ts';

/** `commits`: losing the connection during this statement leaves its outcome unknown. */
type Role = { commits?: boolean; shown?: string };

const DEADLOCK_DETECTED = '40P01';

export function isDeadlock(error: unknown): boolean {
  return (error as { cause?: { code?: unknown } }).cause?.code === DEADLOCK_DETECTED;
}

/** A connection that is out of its pool. It turns the driver's failures into the store's. */
export class Link {
  /** Seconds that the running statement has left before the connection is taken for dead. */
  secondsLeft = Infinity;
  busy = false;
  private readonly server: Server;
  private readonly client: pg.PoolClient;
  private readonly patience: number;
  private broken: unknown;
  private released = false;

  constructor(server: Server, client: pg.PoolClient, patience: number) {
    this.server = server;
    this.client = client;
    this.patience = patience;
    client.on('error', this.onError);
    server.links.add(this);
  }

  get processId(): number {
    return (this.client as unknown as { processID: number }).processID;
  }

  async query(config: pg.QueryConfig | string, { commits = false, shown }: Role = {}): Promise<Result<unknown>> {
    if (this.broken || this.released) throw this.lost(this.broken ?? 'it was closed');
    this.busy = true;
    this.secondsLeft = this.patience;
    try {
      const { rows, rowCount } = await this.client.query(config);
      return { rows, rowCount: rowCount ?? rows?.length };
    } catch (cause) {
      throw this.translate(cause, commits, shown);
    } finally {
      this.busy = false;
    }
  }

  step({ text, values, given }: Statement, commits = false): Promise<Result<unknown>> {
    const types = this.server.types.own;
    if (!given) return this.query({ text, values: values as unknown[], types }, { commits });
    const columns = Object.entries(given.columns);
    // As a subquery its size is unknown, so the planner looks each row up and does not scan a table that it thinks empty.
    const arrays = columns.map(([, type], index) => `(select $${values.length + index + 1}::${type}[])`);
    return this.query({
      text: `with given (${columns.map(([name]) => name).join(', ')}) as (select * from unnest(${arrays.join(', ')})) ${text}`,
      values: [...values, ...columns.map((_, index) => given.rows.map((row) => row[index]))],
      types,
    });
  }

  /** `prepare` is awaited before each statement, and says whether that statement commits by itself. */
  async run<Value>(script: Script<Value>, prepare?: (next: Statement) => Promise<boolean> | boolean): Promise<Value> {
    let next = script.next();
    while (!next.done) next = script.next(await this.step(next.value, await prepare?.(next.value)));
    return next.value;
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

  private translate(cause: unknown, commits: boolean, shown: string | undefined): Error {
    const { code, syscall } = cause as { code?: string; syscall?: string };
    if (code === FENCE_FAILED) return leaseLost();
    // These classes end the session. The severity would say so too, but in the server's language.
    const endsSession = syscall !== undefined || /^(08(?!P01)|57P0|25P0[34])/.test(code ?? '');
    if (!endsSession && !this.broken) return sqlFailed(cause, shown);
    const reason = endsSession ? (this.broken = cause) : this.broken;
    if (!commits) return this.lost(reason);
    return new TransactionInDoubtError(
      `The connection to ${this.server.where} was lost during a commit (${messageOf(reason)}), ` +
        'so the work may or may not have been committed. Check before you repeat it.',
    );
  }

  private lost(reason: unknown): Error {
    return new StoreUnavailableError(`The connection to ${this.server.where} was lost: ${messageOf(reason)}`);
  }
}
