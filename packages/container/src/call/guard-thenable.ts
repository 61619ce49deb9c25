import { AWAITING, GUARDED, isLazy, type Thenable } from './thenables.ts';

/** What a guarded thenable does when its holder uses it. */
interface Uses {
  awaited(thenable: Thenable): Promise<unknown>;
  narrowed(): void;
}

/** Stands for `thenable`, and tells of its uses. Most builders give a new one at each step, which is guarded too. */
export function guard(thenable: Thenable, uses: Uses): object {
  const get = (_: object, key: string | symbol): unknown => {
    if (AWAITING.has(key)) return awaitingMethod(key, () => uses.awaited(thenable));
    const member: unknown = Reflect.get(thenable, key);
    if (typeof member !== 'function' || key === 'constructor') return member;
    return (...args: unknown[]) => {
      const result: unknown = member.apply(thenable, args);
      if (!isLazy(result)) return result;
      uses.narrowed();
      return result === thenable ? guarded : guard(result, uses);
    };
  };
  const set = (_: object, key: string | symbol, value: unknown) => Reflect.set(thenable, key, value);
  const has = (_: object, key: string | symbol) => key === GUARDED || key in thenable;
  // A proxy may not give other members than its frozen target has.
  const guarded: object = new Proxy(Object.isFrozen(thenable) ? Object.create(thenable) : thenable, {
    get,
    set,
    has,
  });
  return guarded;
}

export function awaitingMethod(key: string | symbol, run: () => Promise<unknown>) {
  return (...args: unknown[]) => Reflect.apply(Promise.prototype[key as 'then'], run(), args);
}
