// An async interceptor awaits the builder that its method returns, and leaves the caller a promise. A caller who meant
// to narrow that builder fails, and the statement must not then run without its filter.
import { ignore, IllegalStateError } from '@beanery/core';
import type { Call } from './call.ts';
import { guard } from './guard-thenable.ts';
import { isBuilder, isLazy } from './thenables.ts';

/** The members that a caller has looked for on its promise, and that no promise has. */
const asked = new WeakMap<Call, string[]>();

export function watchForNarrowing(call: Call, promise: Promise<unknown>): Promise<unknown> {
  const get = (prototype: object, key: string | symbol, receiver: unknown): unknown => {
    if (typeof key === 'string' && !(key in prototype)) asked.set(call, [...(asked.get(call) ?? []), key]);
    return Reflect.get(prototype, key, receiver);
  };
  const watched: Promise<unknown> = promise.catch((error: unknown) => {
    // The caller has had a TypeError, and holds this promise no more.
    if (error instanceof NotNarrowedError) watched.catch(ignore);
    throw error;
  });
  return Object.setPrototypeOf(watched, new Proxy(Object.create(Promise.prototype), { get }));
}

/** Keeps a builder from running if the caller has looked for one of its methods. */
export function holdBackBuilder(call: Call, result: unknown): unknown {
  if (!isLazy(result) || !isBuilder(result)) return result;
  return guard(result, {
    narrowed: ignore,
    async awaited(builder) {
      // The caller gets its turn first.
      await Promise.resolve();
      const key = asked.get(call)?.find((each) => typeof Reflect.get(builder, each) === 'function');
      if (key === undefined) return builder;
      const message =
        `${call.label} returns a builder that was not run: an async interceptor awaits it, so its caller cannot use ` +
        `${key}(). Narrow it inside the method, or make the interceptor synchronous.`;
      call.method.runtime.log.error(message);
      throw new NotNarrowedError(message);
    },
  });
}

class NotNarrowedError extends IllegalStateError {}
