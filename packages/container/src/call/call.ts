import { type Alarm, ignore, showDuration } from '@beanery/core';
import { type Delivery, type Frame, runInFrame, type Transaction, TransactionTimeoutError } from '@beanery/transaction';
import type { Instance } from '../components/instance.ts';
import type { Stubs } from '../components/stubs.ts';
import type { Waiter } from '../concurrency/wait-queue.ts';
import { ConcurrentAccessError, TimeLimitError } from '../errors.ts';
import { adopt, isPlainPromise, isThenable, type MaybePromise } from '../steps.ts';
import { conclude, endTransaction, refuseOpenTransaction, refuseSynchronousCommit } from './conclusion.ts';
import { Activity } from './gate.ts';
import type { Method } from './method.ts';

/** Where a call gets its instance, and whatever must be held to use it. */
export interface Host {
  /** Sets `call.instance`, if there is anything to release. If it throws or rejects, nothing is held. */
  acquire(call: Call): MaybePromise<void>;
  /** Never throws or rejects. */
  release(call: Call): MaybePromise<void>;
  /** Whether a delivery that has written nothing may let go before its acknowledgement is stored. */
  readonly releasesEarly?: boolean;
  /** What a test has put in place of methods, through the reference. */
  readonly stubs?: Stubs | undefined;
  /** Whether another caller may be given the instance as soon as a call has ended. */
  readonly pooled?: boolean;
  /** Keeps the instance of `call` for a result that goes on using it, such as a generator, until the returned function is called. */
  reserve?(call: Call): EndReservation;
}

/** `spoilt` says that the generator threw a system exception. It never throws or rejects. */
export type EndReservation = (spoilt: boolean) => MaybePromise<void>;

/** For a call that needs no instance, or has it already. */
export const NO_HOST: Host = { acquire() {}, release() {} };

/** How long a callback may take to heed its aborted signal before it is reported as stuck. */
const TIME_TO_HEED = 1000;

/**
 * One call on its way: gate, lock or instance, transaction, method, and back out in reverse.
 * It is written with callbacks, since each promise is dear under AsyncLocalStorage and every call pays for this path.
 */
export class Call extends Activity {
  readonly host: Host;
  method: Method;
  args: unknown[];
  instance: Instance | undefined = undefined;
  delivery: Delivery | undefined = undefined;
  /** Started by the container and not by a caller: a timer, a message or an @Asynchronous call. */
  background = false;
  /** Accepted earlier, so the gate does not hold it back. */
  admitted = false;
  data: Map<unknown, unknown> | undefined = undefined;
  /** Whether the user's code has run. */
  ran = false;
  /** Whether the user's code threw, as opposed to the container refusing the call or its commit failing. */
  threw = false;
  failed = false;
  /** The result, or the error. */
  outcome: unknown = undefined;
  waiter: Waiter | undefined = undefined;
  heldSince = 0;
  holderIndex = -1;
  gateIndex = -1;
  private caller: Frame | undefined;
  private interruption: Error | undefined = undefined;
  private alarm: Alarm | undefined = undefined;
  private resolve: ((result: unknown) => void) | undefined = undefined;
  private reject: ((error: unknown) => void) | undefined = undefined;

  constructor(host: Host, method: Method, args: unknown[], caller: Frame | undefined) {
    super(method.label, caller, method.runtime.gate);
    this.host = host;
    this.method = method;
    this.args = args;
    this.caller = caller;
  }

  override get isDelivery(): boolean {
    return this.delivery !== undefined;
  }

  /** Cuts the call loose from its caller's locks, transaction and request. */
  detach(): void {
    this.parent = this.caller = this.request = undefined;
    this.background = this.admitted = true;
  }

  run(): unknown {
    let waiting: MaybePromise<void>;
    try {
      const opening = this.admitted ? undefined : this.gate.pass(this);
      waiting = opening ? this.acquireAfter(opening) : this.acquire();
    } catch (refusal) {
      return this.refuse(refusal);
    }
    return waiting ? this.executeAfter(waiting) : this.execute(false);
  }

  /** Sets `thenable` off as the rest of this call, and gives the promise for the caller. */
  continueWith(thenable: PromiseLike<unknown>): Promise<unknown> {
    return this.follow(runInFrame(this, () => adopt(thenable)) as Promise<unknown>);
  }

  /** Ends the call as its method did, and gives the outcome in the form that the caller expects. */
  complete(threw: boolean, value: unknown): unknown {
    return this.settleWith(this.finishNow(threw, value));
  }

  /** Passes on what the call must wait for, or refuses a call that cannot wait. */
  wait<T>(pending: Promise<T>, why: string): Promise<T> {
    if (this.method.returnsPromise) return pending;
    pending.catch(ignore);
    throw this.cannotWait(why);
  }

  cannotWait(why: string): Error {
    const exempt = this.method.lock === 'NONE' ? '' : ", or exempt it from the lock with @Lock('NONE')";
    return new ConcurrentAccessError(
      `${this.label} is synchronous and cannot wait, but ${why}. Make it async${exempt}.`,
    );
  }

  /** The caller learns of it now. A timer or a message waits a lease for the method to end, so as not to overlap. */
  override interrupt(error: Error): void {
    this.alarm?.cancel();
    if (this.background && !this.interruption) this.warnUnlessEndedSoon(error);
    this.interruption ??= error;
    super.interrupt(error);
    const { transaction } = this;
    if (transaction?.owner === this) void transaction.rollback();
    else transaction?.doom(error);
    this.reject?.(error);
    this.delivery?.interrupted?.(this.interruption);
  }

  /** Nothing that the call has written may commit, but a caller still gets whatever else the method makes of it. */
  abandon(reason: Error): void {
    if (this.waiter) return this.waiter.refuse(reason);
    if (this.delivery) return this.interrupt(reason);
    this.alarm?.cancel();
    this.abort(reason);
    const { transaction } = this;
    if (transaction?.owner !== this || transaction.status !== 'active') return;
    if (transaction.used) transaction.doom(reason);
    void transaction.rollback();
  }

  fail(error: unknown): void {
    this.failed = true;
    this.outcome = error;
  }

  checkNotInterrupted(): void {
    if (this.interruption) throw this.interruption;
  }

  override noteAutocommit(): void {
    const { transaction, label } = this;
    if (!this.open || transaction?.status !== 'committed' || transaction.owner === this) return;
    this.method.runtime.log.warnOnce(
      `late write of ${label}`,
      `${label} writes with no transaction: it had joined that of ${transaction.owner.label}, which committed without ` +
        `awaiting it. Await the call, or make ${label} @Asynchronous to give it a transaction of its own.`,
    );
  }

  /** A REQUIRED method begins a transaction only because its caller has none, so for the caller this write stands alone. */
  override noteOwnWrite(): void {
    if (this.method.transaction === 'REQUIRED') this.parent?.noteAutocommit();
  }

  override close(): void {
    super.close();
    this.gate.leave(this);
    // Whatever the method spawned keeps this frame alive.
    this.caller = this.instance = undefined;
    this.args = NO_ARGUMENTS;
  }

  private refuse(refusal: unknown): Promise<never> {
    this.close();
    if (this.method.returnsPromise && !this.method.throwsAtOnce) return Promise.reject(refusal);
    throw refusal;
  }

  private acquireAfter(opening: Promise<void>): Promise<void> {
    return this.wait(opening, 'the container has not started yet').then(() => this.acquire());
  }

  private acquire(): MaybePromise<void> {
    this.gate.enter(this);
    return this.host.acquire(this);
  }

  private executeAfter(waiting: Promise<void>): Promise<unknown> {
    return waiting.then(this.execute.bind(this, true), this.refuse.bind(this));
  }

  private execute(waited: boolean): unknown {
    const { method } = this;
    try {
      this.checkNotInterrupted();
      const begins = this.delivery?.begin() ?? true;
      if (begins !== true) return begins ? this.executeAfter(begins) : this.settleWith(this.release());
      if (this.caller?.transaction?.status === 'committing' && method.mayJoin) return this.executeAfterCommit();
      const attribute = method.transaction === 'BEAN' ? 'NOT_SUPPORTED' : method.transaction;
      method.runtime.transactions.enter(this, this.caller, attribute, method.transactionTimeout);
    } catch (refusal) {
      this.fail(refusal);
      return this.settleWith(this.release());
    }
    if (this.transaction?.status === 'committing') this.beginAfterCommit(this.transaction);
    if (method.timeLimit !== undefined) this.limitTime(method.timeLimit);
    return this.invoke(waited);
  }

  /** The call keeps its turn, unless the commit is waiting for someone who needs this very lock or instance. */
  private executeAfterCommit(): Promise<unknown> {
    const transaction = this.caller!.transaction!;
    const decided = async () => {
      await transaction.whenDecided(this, true);
      if (transaction.status !== 'committing') return;
      const released = this.instance && this.host.release(this);
      this.instance = undefined;
      await Promise.all([released, transaction.whenDecided(this)]);
      return this.host.acquire(this);
    };
    return this.executeAfter(decided());
  }

  /** A call that could not wait for its caller's commit shares it, and so needs a transaction of its own afterwards. */
  private beginAfterCommit(callers: Transaction): void {
    const { runtime, transaction, transactionTimeout } = this.method;
    callers.onDecided(() => {
      if (callers.status !== 'committed' || transaction !== 'REQUIRED' || this.ran) return;
      runtime.transactions.begin(this, transactionTimeout);
    });
  }

  /** Runs the user's method. A caller that has `waited` holds a promise already, so its result cannot stay lazy. */
  protected invoke(waited: boolean): unknown {
    const { method } = this;
    let result: unknown;
    let isLazy: boolean;
    try {
      this.host.stubs?.applyTo(this.instance!.object);
      result = runInFrame(this, method.body);
      isLazy = !isPlainPromise(result) && isThenable(result);
    } catch (error) {
      return this.complete(true, error);
    }
    if (!isLazy) return result instanceof Promise ? this.follow(result) : this.complete(false, result);
    const thenable = result as PromiseLike<unknown>;
    return (waited ? undefined : method.results?.keepLazy(this, thenable)) ?? this.continueWith(thenable);
  }

  private follow(result: Promise<unknown>): Promise<unknown> {
    this.method.returnsPromise = true;
    const returned = this.returned.bind(this);
    const rejected = this.rejected.bind(this);
    return this.mayBeCutShort ? this.followInOwnPromise(result, returned, rejected) : result.then(returned, rejected);
  }

  private followInOwnPromise(result: Promise<unknown>, returned: Settle, rejected: Settle): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
      result.then(returned, rejected);
    });
  }

  /** Whether a limit could reject the caller while the method still runs, which takes a promise of the call's own. */
  private get mayBeCutShort(): boolean {
    const { method, delivery, transaction } = this;
    return !delivery && (transaction?.owner === this || method.isLimited || method.transaction === 'BEAN');
  }

  private returned(value: unknown): unknown {
    return this.answerAfter(this.finish(false, value));
  }

  private rejected(error: unknown): unknown {
    return this.answerAfter(this.finish(true, error));
  }

  private answerAfter(pending: MaybePromise<void>): unknown {
    if (!this.resolve) return this.settleWith(pending);
    if (pending) return void pending.then(() => this.answerAfter(undefined));
    const answer = this.failed ? this.reject! : this.resolve;
    this.resolve = this.reject = undefined;
    return answer(this.takeOutcome());
  }

  private limitTime(limit: number): void {
    const { clock } = this.method.runtime;
    this.alarm = clock.at(clock.now() + limit, () => {
      this.interrupt(new TimeLimitError(`${this.label} ran past its @TimeLimit of ${showDuration(limit)}.`));
    });
  }

  /** Nobody awaits a timer or a message, so nothing else would tell of one that hangs and holds its lock. */
  private warnUnlessEndedSoon(reason: Error): void {
    const { clock, log } = this.method.runtime;
    if (this.ran || !(reason instanceof TimeLimitError || reason instanceof TransactionTimeoutError)) return;
    const warn = () =>
      log.warn(
        `${this.label} has not ended, though its signal was aborted: ${reason.message} Until it ends, it keeps its lock ` +
          'or instance, and it is not retried for a lease. Pass ComponentContext.signal to what it awaits.',
      );
    this.alarm = clock.at(clock.now() + TIME_TO_HEED, warn, { background: true });
  }

  private finishNow(threw: boolean, value: unknown): MaybePromise<void> {
    if (this.method.returnsPromise) return this.finish(threw, value);
    this.record(threw, value);
    if (!this.interruption) refuseSynchronousCommit(this);
    endTransaction(this)?.catch(ignore);
    void this.release();
  }

  private finish(threw: boolean, value: unknown): MaybePromise<void> {
    this.record(threw, value);
    const isOver = this.transaction?.untouched ?? true;
    const ending = this.delivery || !isOver ? runInFrame(this, conclude) : endTransaction(this);
    if (!ending) return this.release();
    if (this.delivery && isOver && !this.failed && this.host.releasesEarly) this.releaseEarly();
    return ending.then(
      () => this.release(),
      (error: unknown) => {
        this.fail(error);
        return this.release();
      },
    );
  }

  private record(threw: boolean, value: unknown): void {
    this.alarm?.cancel();
    this.ran = true;
    this.threw = this.failed = threw;
    this.outcome = value;
    if (this.interruption) this.fail(this.interruption);
    else if (this.method.transaction === 'BEAN' && this.transaction) refuseOpenTransaction(this);
    else if (!threw && typeof value === 'object' && value !== null && this.method.results) {
      this.outcome = this.method.results.handOut(this, value);
    }
  }

  /** The next delivery has nothing to wait for, and its acknowledgement can share this one's commit. */
  private releaseEarly(): void {
    void this.host.release(this);
    this.instance = undefined;
    this.delivery!.makeRoom?.();
  }

  private release(): MaybePromise<void> {
    if (this.failed) this.method.runtime.metrics?.countFailure(this.label);
    const releasing = this.instance && this.host.release(this);
    if (releasing && this.method.returnsPromise) return releasing.then(() => this.close());
    this.close();
  }

  /** Gives the outcome in the form that the caller expects. */
  private settleWith(pending: MaybePromise<void>): unknown {
    if (pending) return pending.then(() => this.settleWith(undefined));
    if (!this.failed) return this.takeOutcome();
    if (this.method.returnsPromise && !this.method.throwsAtOnce) return Promise.reject(this.takeOutcome());
    throw this.takeOutcome();
  }

  private takeOutcome(): unknown {
    const { outcome } = this;
    this.outcome = undefined;
    return outcome;
  }
}

type Settle = (outcome: unknown) => unknown;

const NO_ARGUMENTS: unknown[] = [];
