import { IllegalStateError } from '@beanery/core';
import { causesRollback, isSystemException } from './application-exception.ts';
import { TransactionRequiredError } from './errors.ts';
import { currentFrame, Frame, runInFrame } from './frame.ts';
import { Transaction, type TransactionSettings } from './transaction.ts';

/** What a method does about its caller's transaction. */
export type TransactionAttributeType =
  'REQUIRED' | 'REQUIRES_NEW' | 'MANDATORY' | 'SUPPORTS' | 'NOT_SUPPORTED' | 'NEVER';

/** The values of `TransactionAttributeType`, as constants. */
export const TransactionAttributeType: { readonly [Type in TransactionAttributeType]: Type } = Object.freeze({
  REQUIRED: 'REQUIRED',
  REQUIRES_NEW: 'REQUIRES_NEW',
  MANDATORY: 'MANDATORY',
  SUPPORTS: 'SUPPORTS',
  NOT_SUPPORTED: 'NOT_SUPPORTED',
  NEVER: 'NEVER',
});

/**
 * A rolled-back transaction refuses the work that outlived its owner, but not the work which outlives that in turn:
 * a loop that re-arms itself would never recover. For each frame that was handed such a transaction, this holds the
 * outermost call of the first generation, whose end begins the second.
 */
const heirs = new WeakMap<Frame, Frame>();

function isSecondGeneration(frame: Frame): boolean {
  return heirs.get(frame)?.open === false;
}

/** The transactions of one container: how they pass from call to call, and how they end. */
export class Transactions {
  readonly settings: TransactionSettings;

  constructor(settings: TransactionSettings) {
    this.settings = settings;
  }

  /** The transaction that work done here belongs to. One that has rolled back still counts, so that it can refuse. */
  current(): Transaction | undefined {
    return this.of(currentFrame());
  }

  of(frame: Frame | undefined): Transaction | undefined {
    const transaction = frame?.transaction;
    if (transaction?.settings !== this.settings) return undefined;
    if (transaction.status === 'active') return transaction;
    if (transaction.status === 'committing' || transaction.status === 'committed') return undefined;
    return !frame!.open && isSecondGeneration(frame!) ? undefined : transaction;
  }

  /** The transaction of `frame`, if work done there must wait for the outcome of its commit. */
  undecidedIn(frame: Frame | undefined): Transaction | undefined {
    const transaction = frame?.transaction;
    return transaction?.undecided && transaction.settings === this.settings ? transaction : undefined;
  }

  /**
   * Runs `work` at once or, if the transaction of `frame` is committing, as soon as the outcome is known. Work that
   * `onlyReads` goes ahead rather than close a deadlock.
   */
  afterCommit<Result>(
    frame: Frame | undefined,
    work: () => Result,
    onlyReads = false,
  ): Result | Promise<Awaited<Result>> {
    const transaction = this.undecidedIn(frame);
    return transaction ? (transaction.whenDecided(frame!, onlyReads).then(work) as Promise<Awaited<Result>>) : work();
  }

  /** Gives `frame` the transaction that its attribute asks for. `timeout` limits only a new one. */
  enter(frame: Frame, caller: Frame | undefined, attribute: TransactionAttributeType, timeout?: number): void {
    let callers = this.of(caller);
    if (callers?.status !== 'active' && caller?.transaction) callers = this.handOn(frame, caller, attribute);
    if (attribute === 'REQUIRES_NEW' || (attribute === 'REQUIRED' && !callers)) return this.begin(frame, timeout);
    if (attribute === 'MANDATORY' && !callers) {
      throw new TransactionRequiredError(
        `${frame.label} is MANDATORY but was called with no transaction. ` +
          'Call it from a transactional method or inside container.transaction().',
      );
    }
    if (attribute === 'NEVER' && callers?.status === 'active') {
      throw new IllegalStateError(
        `${frame.label} is NEVER but was called in the transaction of ${callers.owner.label}. ` +
          'Call it outside, or make it NOT_SUPPORTED.',
      );
    }
    if (attribute !== 'NOT_SUPPORTED' && attribute !== 'NEVER') frame.transaction = callers;
  }

  begin(frame: Frame, timeout?: number): void {
    frame.transaction = new Transaction(this.settings, frame);
    if (timeout !== undefined) frame.transaction.limit(timeout);
  }

  /** After the method of `frame` has returned. A rejection replaces its result. */
  exit(frame: Frame): Promise<void> | undefined {
    return frame.transaction?.owner === frame ? frame.transaction.commit() : undefined;
  }

  /** After the method of `frame` has thrown. A rejection replaces its error. */
  exitWithError(frame: Frame, error: unknown): Promise<void> | undefined {
    const { transaction } = frame;
    if (!transaction) return undefined;
    if (transaction.owner === frame) {
      return causesRollback(error) || transaction.rollbackOnly ? transaction.rollback() : transaction.commit();
    }
    if (isSystemException(error)) {
      if (frame.worked) transaction.doom(error);
    } else if (causesRollback(error)) {
      transaction.setRollbackOnly();
    }
    return undefined;
  }

  /** Runs `work` in the caller's transaction if that is open, else in a new one. */
  run<Result>(label: string, work: () => Result): Promise<Awaited<Result>> {
    return new Promise((resolve, reject) => {
      const caller = currentFrame();
      const frame = new Block(label, caller, reject);
      this.enter(frame, caller, this.of(caller)?.status === 'active' ? 'REQUIRED' : 'REQUIRES_NEW');
      runInFrame(frame, () => this.runToEnd(frame, work)).then(resolve, reject);
    });
  }

  /** What `frame` gets of a caller's transaction that is no longer open. */
  private handOn(frame: Frame, caller: Frame, attribute: TransactionAttributeType): Transaction | undefined {
    // A call that could not wait for the commit shares it, so that its own work waits.
    if (this.undecidedIn(caller)?.status === 'committing' && attribute !== 'MANDATORY') return caller.transaction;
    const ended = this.of(caller);
    if (!ended || ended.owner.open) return ended;
    // An open caller of the second generation is a slow branch, unless it is calling itself, as a loop does.
    const repeats = frame.label === caller.label || frame.label === heirs.get(caller)?.label;
    if (isSecondGeneration(caller) && repeats) return undefined;
    if (attribute !== 'REQUIRES_NEW') heirs.set(frame, heirs.get(caller) ?? (caller.open ? caller : frame));
    return ended;
  }

  private async runToEnd<Result>(frame: Frame, work: () => Result): Promise<Awaited<Result>> {
    try {
      let result: Awaited<Result>;
      try {
        result = await work();
      } catch (error) {
        await this.exitWithError(frame, error);
        throw error;
      }
      await this.exit(frame);
      return result;
    } finally {
      frame.close();
    }
  }
}

class Block extends Frame {
  private readonly reject: (error: Error) => void;

  constructor(label: string, caller: Frame | undefined, reject: (error: Error) => void) {
    super(label, caller);
    this.reject = reject;
  }

  override interrupt(error: Error): void {
    super.interrupt(error);
    this.reject(error);
  }
}
