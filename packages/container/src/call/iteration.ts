import { currentFrame, detached, type Frame, isSystemException, nearestOpen, runInFrame } from '@beanery/transaction';
import type { Instance } from '../components/instance.ts';
import { drive, type Steps } from '../steps.ts';
import { Call, type EndReservation, type Host } from './call.ts';
import type { Method } from './method.ts';

export type Resumption = 'next' | 'return' | 'throw';

export interface IterationTerms {
  /** The lock, transaction and limits that hold from the first step to the last. */
  readonly method: Method;
  readonly host: Host;
  readonly instance: Instance;
  /** Whether each step runs in the transaction of whoever asks for it, as none is written on the method. */
  readonly followsConsumer: boolean;
  readonly endReservation: EndReservation | undefined;
}

/**
 * One run of a generator. Its call begins at the first step and ends with the last: at the generator's end, at its
 * consumer's `return()`, or when it is given up by a limit, the stop or the garbage collector.
 */
export class Iteration {
  private readonly generator: Generator | AsyncGenerator;
  private readonly terms: IterationTerms;
  private call: IterationCall | undefined = undefined;
  private ended = false;
  private leftEarly = false;
  /** Why it was given up between two steps. The next one throws it. */
  private untold: Error | undefined = undefined;
  private rejectStep: ((error: Error) => void) | undefined = undefined;

  constructor(generator: Generator | AsyncGenerator, terms: IterationTerms) {
    this.generator = generator;
    this.terms = terms;
  }

  get holdsAnything(): boolean {
    return this.terms.endReservation !== undefined || isGuarded(this.terms);
  }

  /** It yields promises only for an async generator. */
  *step(how: Resumption, argument: unknown): Steps<IteratorResult<unknown>> {
    const { generator, untold } = this;
    this.untold = undefined;
    if (untold && how === 'next') throw untold;
    if (this.ended || (!this.call && how !== 'next')) {
      yield* this.end(false, undefined);
      if (how === 'throw') throw argument;
      return { value: how === 'return' ? yield* this.settled(argument) : undefined, done: true };
    }
    try {
      if (how === 'next') this.checkRunning();
      if (!this.call) yield* this.begin();
    } catch (refusal) {
      yield* this.giveUp();
      throw refusal;
    }
    this.leftEarly ||= how === 'return';
    let result: IteratorResult<unknown>;
    try {
      result = yield this.unlessGivenUp(this.call!.resume(() => generator[how](argument)));
    } catch (error) {
      yield* this.end(true, error);
      throw error;
    } finally {
      this.rejectStep = undefined;
    }
    if (result.done) yield* this.end(false, undefined);
    const { object, reference } = this.terms.instance;
    return result.value === object ? { ...result, value: reference } : result;
  }

  /** Nobody can ask for another step. */
  drop(): void {
    if (this.ended) return;
    const { label, runtime } = this.terms.method;
    if (this.call && isGuarded(this.terms)) {
      runtime.log.warnOnce(
        `dropped generator of ${label}`,
        `A generator of ${label} was dropped half way, and held its lock or transaction until it was collected. ` +
          'Read it with a for loop, or call its return().',
      );
    }
    void detached(() => drive(this.giveUp()));
  }

  private *begin(): Steps {
    const call = new IterationCall(this.terms, (reason) => this.interrupt(reason));
    yield call.run();
    this.call = call;
    // The stop does not wait for a stream that holds nothing, which may never end.
    if (!isGuarded(this.terms)) call.gate.leave(call);
  }

  /** Once the stop has aborted what was running, only @PreDestroy methods may still use an instance. */
  private checkRunning(): void {
    const { label, runtime } = this.terms.method;
    const { gate } = runtime;
    if (gate.state === 'shut' || (gate.stopped.aborted && !gate.isInside(currentFrame()))) throw gate.refuse(label);
  }

  private unlessGivenUp(result: unknown): unknown {
    if (!(result instanceof Promise) || !isGuarded(this.terms)) return result;
    return new Promise((resolve, reject) => result.then(resolve, (this.rejectStep = reject)));
  }

  private interrupt(reason: Error): void {
    if (this.ended || !this.call) return;
    if (this.rejectStep) this.rejectStep(reason);
    else this.untold = reason;
    void drive(this.giveUp());
  }

  /** Runs the generator's `finally` blocks, after any step that is under way, and only then lets go. Never fails. */
  private *giveUp(): Steps {
    if (this.ended) return;
    this.ended = true;
    const { call, generator, terms } = this;
    if (call?.transaction?.owner === call) call?.transaction?.setRollbackOnly();
    try {
      if (call) yield runInFrame(call, () => generator.return(undefined));
    } catch (error) {
      terms.method.runtime.log.error(`A generator of ${terms.method.label} failed as it was closed.`, error);
    }
    try {
      yield* this.letGo(false, undefined);
    } catch {
      // This is why it was given up, which the consumer hears from its step.
    }
  }

  private *end(threw: boolean, error: unknown): Steps {
    if (this.ended) return;
    this.ended = true;
    this.rejectStep = undefined;
    if (this.leftEarly) this.call!.rollBackUnfinished();
    yield* this.letGo(threw, error);
  }

  private *letGo(threw: boolean, error: unknown): Steps {
    const { call, terms } = this;
    this.call = undefined;
    try {
      yield call?.endIteration(threw, error);
    } finally {
      yield* this.settled(terms.endReservation?.(threw && isSystemException(error)));
    }
  }

  /** A synchronous generator waits for nothing. */
  private *settled(value: unknown): Steps<unknown> {
    return this.terms.method.returnsPromise ? yield value : value;
  }
}

/** Whether the iteration holds a lock or a transaction, or has a limit. The stop then waits for it. */
function isGuarded({ method: { lock, transaction, timeLimit } }: IterationTerms): boolean {
  return lock !== 'NONE' || timeLimit !== undefined || (transaction !== 'NOT_SUPPORTED' && transaction !== 'NEVER');
}

/** The frame of all steps of one iteration. It stays open where another call would run its method and end. */
class IterationCall extends Call {
  private readonly terms: IterationTerms;
  private readonly onGivenUp: (reason: Error) => void;

  constructor(terms: IterationTerms, onGivenUp: (reason: Error) => void) {
    super(terms.host, terms.method, [], currentFrame());
    this.terms = terms;
    this.onGivenUp = onGivenUp;
    this.admitted = !isGuarded(terms);
  }

  /** Nothing aborts a call that the gate does not know, so it borrows its consumer's signal or else the container's. */
  override get signal(): AbortSignal {
    return isGuarded(this.terms) ? super.signal : (nearestOpen(this.parent)?.signal ?? this.gate.stopped);
  }

  resume<Result>(step: () => Result): Result {
    const consumer = currentFrame();
    if (!this.isAbove(consumer)) this.serve(consumer);
    return runInFrame(this, step);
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
    this.method.runtime.log.warnOnce(
      `generator write of ${this.label}`,
      `${this.label} is a generator that writes with no transaction, so each write commits by itself. Write ` +
        "@TransactionAttribute('REQUIRED') on the method for one transaction, or 'SUPPORTS' if that is meant.",
    );
  }

  protected override invoke(): void {}

  private isAbove(start: Frame | undefined): boolean {
    for (let frame = start; frame; frame = frame.parent) if (frame === this) return true;
    return false;
  }

  private serve(consumer: Frame | undefined): void {
    const { transactions } = this.method.runtime;
    if (this.terms.followsConsumer) this.transaction = transactions.of(consumer) ?? transactions.undecidedIn(consumer);
    if (isGuarded(this.terms)) return;
    this.parent = nearestOpen(consumer);
    this.request = consumer?.request;
  }
}
