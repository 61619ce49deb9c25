import { describeError, printable, showDuration } from '@beanery/core';
import { backoff, type Claim, lacksConnection, NEVER, type Outcome, POSTPONEMENT, type Store } from '@beanery/store';
import type { Delivery, Receiver } from '@beanery/transaction';
import type { TimerContext } from '../context.ts';
import { type Call, StoredTimer } from '../service/stored-timer.ts';
import { readDetails, type TimerDetails } from '../stored/details.ts';
import { nameOfTimer } from '../stored/lanes.ts';
import { afterCall, following, repeats } from '../stored/recurrence.ts';
import type { Timer } from '../timer.ts';

/** How late an expiration may be on a running node before it counts as missed. */
const GRACE = 60_000;
/** The same once the next one is due. Without it, a busy store could make a short interval skip every call. */
const SHORT_GRACE = 1000;

type Ending = NonNullable<TimerDetails['last']>['outcome'];

/** Handles one claimed timer, from the decision to call it to the decision of what comes next. */
export function deliver(context: TimerContext, store: Store, claim: Claim, receiver: Receiver<Timer>): Promise<void> {
  let expiration: Expiration;
  try {
    expiration = new Expiration(context, store, claim);
  } catch (error) {
    return setAside(context, claim, error);
  }
  const cancelling = context.cancels.outcomeFor(claim.work);
  return cancelling ? cancelling.then(() => expiration.run(receiver)) : expiration.run(receiver);
}

async function setAside({ log, telemetry }: TimerContext, claim: Claim, error: unknown): Promise<void> {
  log.error(`${nameOfTimer(claim.work)} cannot be read, and is kept as failed.`, error);
  telemetry.failed(claim.work, true);
  await claim.settle({ type: 'fail', error: describeError(error) });
}

class Expiration implements Delivery, Call {
  readonly scheduledAt: number;
  readonly remaining: number | undefined;
  nextAt: number;
  private readonly context: TimerContext;
  private readonly store: Store;
  private readonly claim: Claim;
  private readonly details: TimerDetails;
  private readonly timer: StoredTimer;
  /** "Run now" has brought a repeating timer forward: this call comes on top of its schedule. */
  private readonly extra: boolean;
  /** Acknowledged outside a transaction. If that fails the store repeats it, which is better than a second call. */
  private workStands = false;
  private calledOff = false;
  /** The callback did not end when it was told to, and its attempt has been counted as failed. */
  private stuck = false;

  /** Throws if anything in the row cannot be read. */
  constructor(context: TimerContext, store: Store, claim: Claim) {
    const { work } = claim;
    const details = readDetails(work);
    this.context = context;
    this.store = store;
    this.claim = claim;
    this.details = details;
    this.extra = work.dueAt < details.scheduledAt && repeats(details);
    this.scheduledAt = Math.min(work.dueAt, details.scheduledAt);
    this.remaining = this.extra || details.remaining === undefined ? details.remaining : details.remaining - 1;
    this.nextAt = this.nextAfter(store.now());
    this.timer = new StoredTimer(context, store, work, this);
    this.timer.getInfo();
  }

  async run(receiver: Receiver<Timer>): Promise<void> {
    const { claim, context, details } = this;
    if (this.isToBeSkipped()) return claim.settle(this.moveOn('skipped', following(details, this.store.now())));
    if (claim.isPoison(this.attempts)) return this.fail('The process ended while the callback was running.');
    try {
      claim.awaitTurn();
      await context.telemetry.trace(claim.work, details.trace, () => receiver(this.timer, this));
    } catch (error) {
      if (this.stuck || claim.withdrawn) return;
      if (!claim.settled && !claim.aborted) return this.workStands ? undefined : this.afterError(error);
      const fate = claim.settled ? 'its transaction committed all the same' : 'this node had already given it up';
      return context.log.warn(`${nameOfTimer(claim.work)} threw, but ${fate}.`, error);
    }
    if (claim.settled || claim.aborted) return;
    if (claim.removed) return claim.settle({ type: 'done' });
    return this.calledOff ? claim.settle({ type: 'release' }) : this.fail('The transaction was marked for rollback.');
  }

  onAbort(listener: (reason: Error) => void): void {
    this.claim.onAbort(listener);
  }

  interrupted(error: Error): void {
    this.claim.ifStuck(() => {
      this.stuck = true;
      return this.afterError(error);
    });
  }

  begin(): boolean | Promise<void> {
    const begins = this.claim.begin();
    this.calledOff = begins === false;
    if (begins !== true) return begins;
    const now = this.store.now();
    // The wait for the lock may have outlasted further expirations.
    if (now >= this.nextAt) this.nextAt = this.nextAfter(now);
    this.context.telemetry.began(this.claim.work, now);
    return true;
  }

  acknowledge(): Promise<void> | undefined {
    const commit = this.claim.settle(this.moveOn('succeeded', this.nextAtEnd()));
    this.workStands = commit !== undefined;
    return commit;
  }

  private get attempts(): number {
    return this.details.retry?.attempts ?? this.context.retry.attempts;
  }

  private nextAfter(now: number): number {
    return this.extra ? this.details.scheduledAt : afterCall(this.details, now);
  }

  private nextAtEnd(): number {
    if (this.details.missed !== 'skip') return this.nextAt;
    const now = this.store.now();
    return this.nextAt < now ? following(this.details, now) : this.nextAt;
  }

  private isToBeSkipped(): boolean {
    const { dueAt, attempts } = this.claim.work;
    if (this.details.missed !== 'skip' || !repeats(this.details) || this.extra || attempts > 1) return false;
    const now = this.store.now();
    const wasDown = this.store === this.context.store && dueAt < this.context.startedAt;
    return wasDown || now - dueAt > (following(this.details, dueAt) <= now ? SHORT_GRACE : GRACE);
  }

  private moveOn(outcome: Ending, dueAt: number, error?: string): Outcome {
    if (dueAt === NEVER && !this.extra) return error === undefined ? { type: 'done' } : { type: 'fail', error };
    // Without the trace, or a repeating timer would extend the one that created it for ever.
    const { trace: _trace, ...details } = this.details;
    details.scheduledAt = dueAt;
    details.last = { at: this.store.now(), outcome };
    if (outcome !== 'skipped' && this.remaining !== undefined) details.remaining = this.remaining;
    return { type: 'repeat', dueAt, details, error };
  }

  private async afterError(error: unknown): Promise<void> {
    if (!lacksConnection(error)) return this.fail(describeError(error), error);
    this.context.log.debug(`${nameOfTimer(this.claim.work)} found no connection, and is tried again.`, error);
    await this.claim.settle({ type: 'postpone', dueAt: this.store.now() + POSTPONEMENT });
  }

  private async fail(error: string, thrown?: unknown): Promise<void> {
    const { claim, context, details } = this;
    const { attempt } = claim;
    const wait = backoff({ ...context.retry, ...details.retry }, attempt);
    const dueAt = this.store.now() + wait;
    const retry =
      attempt < this.attempts && !claim.isPoison(this.attempts) && !(this.extra && dueAt >= details.scheduledAt);
    const outcome: Outcome = retry ? { type: 'retry', dueAt, error } : this.moveOn('failed', this.nextAtEnd(), error);
    const reason = thrown === undefined ? ` ${printable(error)}` : '';
    const sequel = claim.removed ? 'It has been cancelled.' : describeSequel(outcome, wait);
    context.log.error(
      `${nameOfTimer(claim.work)} failed on attempt ${attempt} of ${this.attempts}.${reason} ${sequel}`,
      thrown,
    );
    context.telemetry.failed(claim.work, !retry);
    await claim.settle(outcome);
  }
}

function describeSequel({ type }: Outcome, wait: number): string {
  if (type === 'retry') return `It is tried again in ${showDuration(wait)}.`;
  if (type === 'repeat') return 'It carries on with its next expiration.';
  return 'It is kept as failed: see getFailedTimers() or `beanery timers`.';
}
