import { type Alarm, showDuration } from '@beanery/core';
import { currentFrame, detached, type Frame, nearestOpen, runInFrame } from '@beanery/transaction';
import type { Instance } from '../components/instance.ts';
import { Call, type EndReservation, type Host } from './call.ts';
import type { Method } from './method.ts';

/** How long a generator may hold something between two steps before its consumer is suspected of waiting for it. */
const LONGEST_PAUSE = 5000;

export interface IterationTerms {
  /** The lock, transaction and limits that hold from the first step to the last. */
  readonly method: Method;
  readonly host: Host;
  readonly instance: Instance;
  /** Whether each step runs in the transaction of whoever asks for it. */
  readonly followsConsumer: boolean;
  /** Whether its author may take the default transaction to hold, as no attribute is written on the method. */
  readonly expectsTransaction: boolean;
  /** False where the method only handed a generator on, which others may still be reading. */
  readonly ownsGenerator: boolean;
  readonly endReservation: EndReservation | undefined;
}

/** Whether the iteration holds a lock or a transaction throughout, or has a limit. The stop then waits for it. */
export function isGuarded({ method: { lock, transaction, timeLimit } }: IterationTerms): boolean {
  const hasTransaction = transaction === 'REQUIRED' || transaction === 'REQUIRES_NEW' || transaction === 'MANDATORY';
  return lock !== 'NONE' || timeLimit !== undefined || hasTransaction;
}

/** The frame of all steps of one iteration. It stays open where another call would run its method and end. */
export class IterationCall extends Call {
  private readonly terms: IterationTerms;
  private readonly guarded: boolean;
  private readonly onGivenUp: (reason: Error) => void;
  private suspendedAt: number | undefined = undefined;
  private watchdog: Alarm | undefined = undefined;

  constructor(terms: IterationTerms, onGivenUp: (reason: Error) => void) {
    super(terms.host, terms.method, [], currentFrame());
    this.terms = terms;
    this.guarded = isGuarded(terms);
    this.onGivenUp = onGivenUp;
    if (this.guarded) return;
    this.detach();
    this.background = false;
  }

  /** Nothing aborts a call that the gate does not know, so it borrows its consumer's signal or else the container's. */
  override get signal(): AbortSignal {
    return this.guarded ? super.signal : (nearestOpen(this.parent)?.signal ?? this.gate.stopped);
  }

  resume<Result>(step: () => Result): Result {
    const consumer = currentFrame();
    this.suspendedAt = undefined;
    if (!this.isAbove(consumer)) this.serve(consumer);
    return runInFrame(this, step);
  }

  /** The generator has yielded. It may never be resumed, so nothing of its consumer's may keep it. */
  suspend(): void {
    if (!this.guarded) return this.leaveCaller();
    if (this.holderIndex < 0 && !(this.transaction?.owner === this && this.transaction.used)) return;
    this.suspendedAt = this.method.runtime.clock.now();
    if (!this.watchdog) this.watchPause(this.suspendedAt);
  }

  /** Half of what a method does must not commit. A transaction that it only joined is for the consumer to end. */
  rollBackUnfinished(): void {
    const { transaction, label } = this;
    if (transaction?.owner !== this || this.method.transaction === 'BEAN') return;
    transaction.setRollbackOnly();
    if (!transaction.used) return;
    this.method.runtime.log.warnOnce(
      `unfinished generator of ${label}`,
      `A generator of ${label} was left before its end, so its transaction was rolled back. Read it to the end to commit.`,
    );
  }

  endIteration(threw: boolean, error: unknown): unknown {
    this.watchdog?.cancel();
    if (this.terms.followsConsumer) this.transaction = undefined;
    return this.complete(threw, error);
  }

  override interrupt(error: Error): void {
    super.interrupt(error);
    this.onGivenUp(error);
  }

  override abandon(reason: Error): void {
    super.abandon(reason);
    this.onGivenUp(reason);
  }

  override noteAutocommit(): void {
    if (!this.terms.followsConsumer) return super.noteAutocommit();
    if (!this.terms.expectsTransaction) return;
    this.method.runtime.log.warnOnce(
      `generator write of ${this.label}`,
      `${this.label} is a generator that writes with no transaction, so each write commits by itself. Write ` +
        "@TransactionAttribute('REQUIRED') on the method for one transaction, or 'SUPPORTS' if that is meant.",
    );
  }

  protected override invoke(): void {}

  /** A consumer that waits for what its own generator holds cannot be told from a slow one, so this is no DEADLOCK. */
  private watchPause(since: number): void {
    const { clock, log } = this.method.runtime;
    const look = () => {
      this.watchdog = undefined;
      if (this.suspendedAt === undefined) return;
      if (this.suspendedAt !== since) return this.watchPause(this.suspendedAt);
      log.warnOnce(
        `paused generator of ${this.label}`,
        `A generator of ${this.label} holds its lock or transaction, and has not been read for ` +
          `${showDuration(LONGEST_PAUSE)}. If the loop that reads it calls the same singleton, or writes to SQLite, it is ` +
          'waiting for its own generator. Do that after the loop.',
      );
    };
    this.watchdog = detached(() => clock.at(since + LONGEST_PAUSE, look, { background: true }));
  }

  private isAbove(start: Frame | undefined): boolean {
    for (let frame = start; frame; frame = frame.parent) if (frame === this) return true;
    return false;
  }

  private serve(consumer: Frame | undefined): void {
    const { transactions } = this.method.runtime;
    if (this.terms.followsConsumer) {
      this.transaction = transactions.of(consumer) ?? transactions.undecidedIn(consumer);
      this.worked = false;
    }
    if (this.guarded) return;
    this.parent = nearestOpen(consumer);
    this.request = consumer?.request;
  }
}
