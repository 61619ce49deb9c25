import { InvalidArgumentError, show, TWO_COPIES } from '@beanery/core';
import { currentFrame, Frame, runInFrame, type Transaction, type Transactions } from '@beanery/transaction';
import type { Database } from '../database.ts';
import { StoreDatabase } from './store-database.ts';

/** The injected `Database`, with what an ORM needs of it. */
export function forOrm(database: Database, what: string): StoreDatabase {
  if (database instanceof StoreDatabase) return database;
  const hint = 'transactions' in Object(database) ? ` ${TWO_COPIES}` : '';
  throw new InvalidArgumentError(
    `${what} needs the Database that the container injects, not ${show(database)}.${hint}`,
  );
}

/**
 * One use of an ORM. The ORM's own transaction() joins the container's transaction, or begins one if there is none,
 * so timers and messages made inside it commit with its rows.
 */
export class OrmCall extends Frame {
  private readonly transactions: Transactions;
  private caller: Frame | undefined;
  private readonly callers: Transaction | undefined;
  /** For each `begin` that has not ended, whether it began a transaction. */
  private readonly began: boolean[] = [];

  private constructor(label: string, transactions: Transactions) {
    const caller = currentFrame();
    super(caller?.label ?? label, caller);
    this.transactions = transactions;
    this.caller = caller;
    this.transaction = this.callers = transactions.of(caller) ?? transactions.undecidedIn(caller);
  }

  static async run<Result>(database: StoreDatabase, label: string, work: (call: OrmCall) => Promise<Result>) {
    const call = new OrmCall(label, database.transactions);
    try {
      return await runInFrame(call, work);
    } finally {
      call.close();
    }
  }

  static transaction<Result>(database: StoreDatabase, label: string, work: () => Promise<Result>): Promise<Result> {
    return OrmCall.run(database, label, async (call) => {
      let result: Result;
      await call.begin();
      try {
        result = await work();
      } catch (error) {
        await call.rollback(error);
        throw error;
      }
      await call.commit();
      return result;
    });
  }

  static current(): OrmCall | undefined {
    const frame = currentFrame();
    return frame instanceof OrmCall && frame.open ? frame : undefined;
  }

  /** Refuses the ORM's settings for a transaction, unless they ask for what it is anyway. */
  static checkSettings(orm: string, settings: { isolationLevel?: string; accessMode?: string } = {}): void {
    const { isolationLevel = 'read committed', accessMode = 'read write' } = settings;
    if (isolationLevel === 'read committed' && accessMode === 'read write') return;
    throw new InvalidArgumentError(
      `The container's transactions are read committed and read write. Leave out ${orm}'s settings for them.`,
    );
  }

  override noteAutocommit(): void {
    this.caller?.noteAutocommit();
  }

  override close(): void {
    super.close();
    this.caller = undefined;
  }

  async begin(): Promise<void> {
    await this.transactions.afterCommit(this, () => {
      const begins = !this.transactions.of(this);
      this.began.push(begins);
      if (begins) this.transactions.begin(this);
    });
  }

  async commit(): Promise<void> {
    if (!this.began.pop()) return;
    try {
      await this.transaction!.commit();
    } finally {
      // Work that outlives a transaction which rolled back must still find it, to be refused.
      if (this.transaction!.status === 'committed') this.transaction = this.callers;
    }
  }

  /** There are no savepoints, so a transaction that was only joined is doomed as a whole. */
  async rollback(cause: unknown): Promise<void> {
    if (this.began.pop()) await this.transaction!.rollback();
    else this.transaction?.doom(cause);
  }
}
