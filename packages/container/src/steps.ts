export type MaybePromise<T> = T | Promise<T>;

/** Work written like an async function, with `yield` for `await`. */
export type Steps<Result = void> = Generator<unknown, Result, any>;

/**
 * Runs steps synchronously until one yields a promise. A synchronous method can then be served by an instance that
 * is made on the spot, as long as nothing in the making is asynchronous.
 */
export function drive<Result>(steps: Steps<Result>, step = steps.next()): MaybePromise<Result> {
  while (!step.done) {
    if (step.value instanceof Promise) {
      return step.value.then(
        (value) => drive(steps, steps.next(value)),
        (error) => drive(steps, steps.throw(error)),
      );
    }
    step = steps.next(step.value);
  }
  return step.value;
}

/** `await` for one step that may not need it. */
export function andThen<Value, Result>(
  value: MaybePromise<Value>,
  next: (value: Value) => MaybePromise<Result>,
): MaybePromise<Result> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** A promise whose `then` is the built-in one, so that calling it sets nothing off. */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise && value.then === Promise.prototype.then;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  const isObject = (typeof value === 'object' && value !== null) || typeof value === 'function';
  return isObject && typeof (value as PromiseLike<unknown>).then === 'function';
}

/** Sets any other thenable off, such as a query builder, and gives a plain promise. Everything else stays as it is. */
export function adopt(value: unknown): unknown {
  return isPlainPromise(value) || !isThenable(value) ? value : new Promise((resolve) => resolve(value));
}
