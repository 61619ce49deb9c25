import { type Alarm, type Clock, type Log, messageOf, showDuration } from '@beanery/core';
import {
  DeadlockError,
  TransactionEndedError,
  TransactionInDoubtError,
  TransactionRolledBackError,
  TransactionTimeoutError,
} from './errors.ts';
import { currentFrame, Frame, runInFrame } from './frame.ts';
import { beginWait } from './waits.ts';

/** What one store holds for one transaction. */
export interface Participant {
  /** At most one participant is durable. It commits first and decides the outcome. */
  readonly durable: boolean;
  /**
   * Runs in the owner's frame. Rejecting with TransactionInDoubtError means that the outcome is unknown;
   * any other rejection, that the participant has rolled back.
   */
  commit(): Promise<void>;
  /** Frees whatever is held, also while a statement is running. Never rejects. */
  rollback(): Promise<void> | void;
}

interface Joined {
  readonly key: object;
  readonly participant: Participant;
}

export interface TransactionSettings {
  clock: Clock;
  log: Log;
  /** The limit of a transaction that has none of its own, counted from its first SQL statement. */
  defaultTimeout: number;
}

export type TransactionStatus = 'active' | 'committing' | 'committed' | 'rolled-back' | 'in-doubt';
type CompletionCallback = (committed: boolean | undefined) => unknown;

/** A transaction holds nothing and arms nothing until something joins it. */
export class Transaction {
  readonly settings: TransactionSettings;
  /** The call that began this transaction and will end it. */
  readonly owner: Frame;
  status: TransactionStatus = 'active';
  /** Set once it has run out of time. */
  timeout: Error | undefined = undefined;
  private rollbackAsked = false;
  private failure: { cause: unknown } | undefined = undefined;
  private participants: Joined[] | undefined = undefined;
  private callbacks: CompletionCallback[] | undefined = undefined;
  private delays: Promise<unknown>[] | undefined = undefined;
  private limited = false;
  private alarm: Alarm | undefined = undefined;
  private rollingBack: Promise<void> | undefined = undefined;
  /** Exists while work waits for the outcome of the commit. */
  private listeners: (() => void)[] | undefined = undefined;

  constructor(settings: TransactionSettings, owner: Frame) {
    this.settings = settings;
    this.owner = owner;
  }

  get used(): boolean {
    return this.participants !== undefined || this.delays !== undefined;
  }

  /** Nothing of its owner's depends on how it ends. */
  get untouched(): boolean {
    return !this.used && this.callbacks === undefined;
  }

  get rollbackOnly(): boolean {
    return this.rollbackAsked || this.failure !== undefined || this.status === 'rolled-back';
  }

  /** Whether work that comes now must wait for `whenDecided`, as the commit is under way or earlier work still waits. */
  get undecided(): boolean {
    return this.status === 'committing' || this.listeners !== undefined;
  }

  /**
   * Resolves once the commit has succeeded or failed. Where the commit itself waits for what `frame` holds, that is a
   * DEADLOCK, unless the waiter `mayGiveWay`: then it resolves at once.
   */
  whenDecided(frame: Frame, mayGiveWay = false): Promise<void> {
    let gaveWay = false;
    let resolve!: () => void;
    const decided = new Promise<void>((done) => (resolve = done));
    const giveWay = () => {
      gaveWay = true;
      resolve();
    };
    const endWait = beginWait({
      frame,
      what: `the commit of ${this.owner.label}`,
      needs: 'all',
      forCommit: true,
      holders: () => (gaveWay ? [] : [this.commitAsFrame()]),
      giveWay: mayGiveWay ? giveWay : undefined,
    });
    void decided.then(endWait);
    if (this.status === 'committing') this.onDecided(resolve);
    else resolve();
    return decided;
  }

  /** For a transaction that is committing. The listeners are called in order, before any other code sees the outcome. */
  onDecided(listener: () => void): void {
    (this.listeners ??= []).push(listener);
  }

  /** The participant under `key`, made on first use. Call it for each piece of transactional work. */
  join<P extends Participant>(key: object, create: (transaction: Transaction) => P): P {
    this.noteWork();
    const known = this.joined<P>(key);
    if (known) return known;
    const participant = create(this);
    this.participants = this.participants?.concat({ key, participant }) ?? [{ key, participant }];
    return participant;
  }

  /** For work that joins only after a wait: the commit waits for it, awaited or not. It must not reject. */
  delayCommit(work: Promise<unknown>): void {
    this.noteWork();
    (this.delays ??= []).push(work);
  }

  /** The participant under `key`, if it has joined. For reading what the transaction has written so far. */
  joined<P extends Participant>(key: object): P | undefined {
    return this.participants?.find((each) => each.key === key)?.participant as P | undefined;
  }

  endedError(): TransactionEndedError {
    return new TransactionEndedError(
      `The transaction of ${this.owner.label} has rolled back, so work that outlived it is refused. ` +
        'Await that work, or give it a transaction of its own with REQUIRES_NEW or container.transaction().',
    );
  }

  /** The transaction will roll back, as its user wishes: the owner's result stands. */
  setRollbackOnly(): void {
    this.rollbackAsked = true;
  }

  /** The transaction will roll back because something failed: an owner that returns normally is told so. */
  doom(cause: unknown): void {
    this.failure ??= { cause };
  }

  afterCompletion(callback: CompletionCallback): void {
    if (this.status !== 'active') throw this.endedError();
    (this.callbacks ??= []).push(callback);
  }

  /** Starts the time limit, unless one is running. The store calls this at each SQL statement. */
  limit(millis = this.settings.defaultTimeout): void {
    if (this.limited) return;
    this.limited = true;
    if (millis === Infinity) return;
    const { clock } = this.settings;
    this.alarm = clock.at(clock.now() + millis, () => this.timeOut(millis));
  }

  /** Commits if it may. There is a promise only where there is something to wait for. */
  commit(): Promise<void> | undefined {
    if (this.timeout) return this.rollBackWith(this.timeout);
    if (this.rollbackAsked) return this.rollback();
    if (this.failure) return this.rollBackWith(this.rolledBackError(this.failure.cause));
    if (this.status !== 'active') return this.rollingBack;
    if (this.delays?.length) return Promise.all(this.delays.splice(0)).then(() => this.commit());
    this.alarm?.cancel();
    if (this.participants) return this.commitParticipants(this.participants);
    return this.complete('committed');
  }

  rollback(): Promise<void> | undefined {
    if (this.status !== 'active') return this.rollingBack;
    this.alarm?.cancel();
    this.status = 'rolled-back';
    const complete = () => this.complete('rolled-back');
    this.rollingBack = this.participants ? rollBackAll(this.participants).then(complete) : complete();
    return this.rollingBack;
  }

  /** The owner is taken to wait for all the work beneath it. The commit waits only for what the owner itself does. */
  private commitAsFrame(): Frame {
    const { owner } = this;
    const commit = new Frame(owner.label, undefined);
    commit.waits = new Set([...(owner.waits ?? [])].filter((wait) => wait.frame === owner && !wait.forCommit));
    return commit;
  }

  private noteWork(): void {
    if (this.status !== 'active') throw this.endedError();
    for (let frame = currentFrame(); frame?.transaction === this && !frame.worked; frame = frame.parent) {
      frame.worked = true;
    }
  }

  private async rollBackWith(error: Error): Promise<never> {
    await this.rollback();
    throw error;
  }

  private async commitParticipants(joined: Joined[]): Promise<void> {
    this.status = 'committing';
    const first = joined.find(({ participant }) => participant.durable) ?? joined[0]!;
    const waiting = joined.filter((each) => each !== first);
    try {
      await first.participant.commit();
    } catch (cause) {
      const inDoubt = cause instanceof TransactionInDoubtError;
      await rollBackAll(waiting);
      await this.complete(inDoubt ? 'in-doubt' : 'rolled-back');
      throw inDoubt || cause instanceof DeadlockError ? cause : this.rolledBackError(cause);
    }
    for (const { participant } of waiting) {
      await participant.commit().catch((error: unknown) => {
        this.settings.log.error(`${this.owner.label} committed, but its non-persistent timers were lost.`, error);
      });
    }
    return this.complete('committed');
  }

  private timeOut(millis: number): void {
    const error = new TransactionTimeoutError(
      `The transaction of ${this.owner.label} was still open after ${showDuration(millis)} and has been rolled back. ` +
        'Do the slow work outside it, or allow more time with @TransactionTimeout.',
    );
    this.timeout = error;
    void this.rollback();
    this.owner.interrupt(error);
  }

  private rolledBackError(cause: unknown): Error {
    const message = `The transaction of ${this.owner.label} was rolled back: ${messageOf(cause)}`;
    return new TransactionRolledBackError(message, { cause });
  }

  private complete(status: 'committed' | 'rolled-back' | 'in-doubt'): Promise<void> | undefined {
    this.status = status;
    const { callbacks, listeners } = this;
    if (listeners) {
      for (const listener of listeners) listener();
      // Cleared behind the work that has waited, so that later work does not overtake it.
      void Promise.resolve().then(() => (this.listeners = undefined));
    }
    // Whatever the call spawned keeps its frame, and so this object, alive.
    this.participants = this.callbacks = this.delays = undefined;
    return callbacks && this.runCallbacks(callbacks, status === 'in-doubt' ? undefined : status === 'committed');
  }

  private async runCallbacks(callbacks: CompletionCallback[], committed: boolean | undefined): Promise<void> {
    const frame = new Frame(`afterCompletion of ${this.owner.label}`, this.owner);
    for (const callback of callbacks) {
      try {
        const result = runInFrame(frame, () => callback(committed));
        if (result !== undefined) await result;
      } catch (error) {
        this.settings.log.error(`An ${frame.label} failed.`, error);
      }
    }
    frame.close();
  }
}

async function rollBackAll(participants: Joined[]): Promise<void> {
  await Promise.all(participants.map(async ({ participant }) => participant.rollback()));
}
