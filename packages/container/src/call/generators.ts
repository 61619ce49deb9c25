import type { Readable } from 'node:stream';
import { ignore } from '@beanery/core';
import type { Runtime } from '../deployment/runtime.ts';
import type { MethodDefinition } from '../plan/definitions.ts';
import { drive } from '../steps.ts';
import { type Call, type EndReservation, NO_HOST } from './call.ts';
import { Iteration, type Resumption } from './iteration.ts';
import { Method } from './method.ts';

type Result = IteratorResult<unknown>;

/** A generator that its consumer drops half way gets no `return()`, so only its collection tells of it. */
const dropped = new FinalizationRegistry<{ drop(): void }>((dropping) => dropping.drop());

/** The generators that one method returns. The caller gets an iterator whose every step passes the container. */
export class Generators {
  private readonly definition: MethodDefinition;
  private readonly methods: Record<'sync' | 'async', Method>;

  constructor(runtime: Runtime, definition: MethodDefinition) {
    const { label, lock, accessTimeout, transaction, transactionTimeout, timeLimit, written } = definition;
    // A stream may last for hours, so nothing that is written on the class, or is a default, holds for it.
    const terms = {
      label,
      accessTimeout,
      transactionTimeout,
      lock: written?.lock ? lock : 'NONE',
      transaction: followsConsumer(definition) ? 'NOT_SUPPORTED' : transaction,
      timeLimit: written?.timeLimit ? timeLimit : undefined,
    } as const;
    const method = (async: boolean) => new Method(runtime, { ...terms, async }, ignore, 'business');
    this.definition = definition;
    this.methods = { sync: method(false), async: method(true) };
  }

  /** For an async generator method whose call has to wait: its caller expects an iterator, and no promise of one. */
  static whenMade(making: Promise<unknown>): object {
    const made = making.then((iterable) => delegateTo(iterable as AsyncIterable<unknown>));
    made.catch(ignore);
    return new ManagedAsyncGenerator(async (how, argument) => (await made)(how, argument));
  }

  /** `call` has made `generator`, and still holds its instance. */
  manage(call: Call, generator: Generator | AsyncGenerator): object {
    const isAsync = Symbol.asyncIterator in generator;
    const method = this.methods[isAsync ? 'async' : 'sync'];
    const iteration = new Iteration(generator, {
      method,
      host: method.lock === 'NONE' ? NO_HOST : call.host,
      instance: call.instance!,
      followsConsumer: followsConsumer(this.definition),
      expectsTransaction: !this.definition.written?.transaction,
      ownsGenerator: this.definition.generator !== undefined,
      endReservation: call.host.reserve?.(call),
    });
    const step = (how: Resumption, argument: unknown) => drive(iteration.step(how, argument));
    const queue = isAsync ? new StepQueue(step) : undefined;
    const managed = queue
      ? new ManagedAsyncGenerator((how, argument) => queue.add(how, argument))
      : new ManagedGenerator(step as Step<Result>);
    // A step that is under way holds the queue, though the consumer may have let go of the iterator.
    if (iteration.holdsAnything) dropped.register(queue ?? managed, iteration);
    return forwardMembers(generator, managed);
  }
}

/** A stream with a `read` of its own, as `Readable.from` makes, goes on running the instance's code. */
export function reserveUntilClosed(call: Call, stream: Readable): void {
  if (stream.destroyed || !Object.hasOwn(stream, '_read')) return;
  const drop = endOnce(call.host.reserve!(call));
  dropped.register(stream.once('close', drop), { drop });
}

/** A function of its own, so that the closure holds nothing that would keep the stream from being collected. */
function endOnce(end: EndReservation): () => void {
  let ended = false;
  return () => {
    if (!ended) void end(false);
    ended = true;
  };
}

function followsConsumer({ written, transaction }: MethodDefinition): boolean {
  return transaction === 'SUPPORTS' || (transaction !== 'BEAN' && !written?.transaction);
}

/** A method may have given its generator further members, such as a total. */
function forwardMembers(generator: object, managed: object): object {
  for (const key of Reflect.ownKeys(generator)) {
    if (key in managed) continue;
    const [get, set] = [() => Reflect.get(generator, key), (value: unknown) => void Reflect.set(generator, key, value)];
    Object.defineProperty(managed, key, { get, set, enumerable: true, configurable: true });
  }
  return managed;
}

type Step<Outcome> = (how: Resumption, argument: unknown) => Outcome;

class ManagedIterator<Outcome> {
  readonly #step: Step<Outcome>;

  constructor(step: Step<Outcome>) {
    this.#step = step;
  }

  next(argument?: unknown): Outcome {
    return this.#step('next', argument);
  }

  return(value?: unknown): Outcome {
    return this.#step('return', value);
  }

  throw(error?: unknown): Outcome {
    return this.#step('throw', error);
  }
}

class ManagedGenerator extends ManagedIterator<Result> {}
class ManagedAsyncGenerator extends ManagedIterator<Promise<Result>> {}

/** Lends a class all that this version of Node gives its iterators: `for await`, the helpers, `using` and the tag. */
function resemble({ prototype }: { prototype: object }, generatorFunction: { prototype: object }): void {
  const ofGenerators: object = Object.getPrototypeOf(generatorFunction.prototype);
  const { constructor: _, ...steps } = Object.getOwnPropertyDescriptors(ManagedIterator.prototype);
  Object.setPrototypeOf(Object.defineProperties(prototype, steps), ofGenerators);
}

resemble(ManagedGenerator, function* () {});
resemble(ManagedAsyncGenerator, async function* () {});

/** As in a native generator, a step begins at once unless an earlier one is still under way. */
class StepQueue {
  private readonly step: Step<Result | Promise<Result>>;
  private last: Promise<void> | undefined = undefined;

  constructor(step: Step<Result | Promise<Result>>) {
    this.step = step;
  }

  add(how: Resumption, argument: unknown): Promise<Result> {
    const run = async () => this.step(how, argument);
    const result = this.last ? this.last.then(run) : run();
    const ended = () => {
      if (this.last === mine) this.last = undefined;
    };
    const mine: Promise<void> = (this.last = result.then(ended, ended));
    // A promise of the consumer's own, so that a failure which nobody awaits is still reported as unhandled.
    return result.then();
  }
}

/** An interceptor may have put any iterable in the generator's place. */
function delegateTo(iterable: AsyncIterable<unknown>): Step<Promise<Result>> {
  async function* relay() {
    return yield* iterable;
  }
  const iterator = iterable instanceof ManagedAsyncGenerator ? iterable : relay();
  return (how, argument) => iterator[how](argument);
}
