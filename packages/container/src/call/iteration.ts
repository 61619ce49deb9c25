import { detached, isSystemException, runInFrame } from '@beanery/transaction';
import { drive, type Steps } from '../steps.ts';
import { isGuarded, IterationCall, type IterationTerms } from './iteration-call.ts';

export type Resumption = 'next' | 'return' | 'throw';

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
    return this.terms.endReservation !== undefined || !this.terms.followsConsumer || isGuarded(this.terms);
  }

  /** It yields promises only for an async generator. */
  *step(how: Resumption, argument: unknown): Steps<IteratorResult<unknown>> {
    const { generator, untold } = this;
    this.untold = undefined;
    if (untold && how === 'next') throw untold;
    if (this.ended || (!this.call && how !== 'next')) {
      if (!this.ended) yield generator.return(undefined);
      yield* this.end(false, undefined);
      if (how === 'throw') throw argument;
      return { value: how === 'return' ? yield* this.settled(argument) : undefined, done: true };
    }
    try {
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
      // A destroyed Readable throws its reason into the generator. That is the consumer leaving, and no fault here.
      const isConsumers = how === 'throw' && error === argument;
      this.leftEarly ||= isConsumers;
      yield* this.end(!isConsumers, error);
      throw error;
    } finally {
      this.rejectStep = undefined;
    }
    if (result.done) yield* this.end(false, undefined);
    else if (!this.ended) this.call!.suspend();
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
    void detached(() => drive(this.giveUp(this.terms.ownsGenerator)));
  }

  private *begin(): Steps {
    const call = new IterationCall(this.terms, (reason) => this.interrupt(reason));
    yield call.run();
    this.call = call;
    // The stop does not wait for a stream that holds nothing, which may never end.
    if (!isGuarded(this.terms)) call.gate.leave(call);
  }

  private unlessGivenUp(result: unknown): unknown {
    if (!(result instanceof Promise) || (this.terms.followsConsumer && !isGuarded(this.terms))) return result;
    return new Promise((resolve, reject) => result.then(resolve, (this.rejectStep = reject)));
  }

  private interrupt(reason: Error): void {
    if (this.ended || !this.call) return;
    if (this.rejectStep) this.rejectStep(reason);
    else this.untold = reason;
    void drive(this.giveUp());
  }

  /** Runs the generator's `finally` blocks, after any step that is under way, and only then lets go. Never fails. */
  private *giveUp(closes = true): Steps {
    if (this.ended) return;
    this.ended = true;
    const { call, generator, terms } = this;
    if (call?.transaction?.owner === call) call?.transaction?.setRollbackOnly();
    try {
      if (call && closes) yield runInFrame(call, () => generator.return(undefined));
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
      yield call?.endIteration(threw, threw ? error : undefined);
    } finally {
      yield* this.settled(terms.endReservation?.(threw && isSystemException(error)));
    }
  }

  /** A synchronous generator waits for nothing. */
  private *settled(value: unknown): Steps<unknown> {
    return this.terms.method.returnsPromise ? yield value : value;
  }
}
