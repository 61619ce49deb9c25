import { AsyncLocalStorage } from 'node:async_hooks';
import { types } from 'node:util';
import { isThenable } from '../steps.ts';
import { CANCEL } from './executor.ts';

export type Thenable = PromiseLike<unknown>;

/** The members through which a thenable is awaited. */
export const AWAITING = new Set<unknown>(['then', 'catch', 'finally']);

/** Marks a lazy thenable that another method has returned, and that its caller hands on. */
export const GUARDED = Symbol('guarded');

/** Whether a thenable is known to be under way: a promise of any realm or library, or something that can be cancelled. */
export function isEager(thenable: Thenable): boolean {
  if (types.isPromise(thenable) && thenable instanceof Promise) {
    return thenable.then === Promise.prototype.then || CANCEL in thenable;
  }
  if (GUARDED in thenable) return false;
  return 'cancel' in thenable || 'kill' in thenable || libraryOf(thenable) !== undefined;
}

export function isLazy(value: unknown): value is Thenable {
  return isThenable(value) && !isEager(value);
}

/** Whether it is no promise, and has methods besides those of one. */
export function isBuilder(thenable: Thenable): boolean {
  if (thenable instanceof Promise) return false;
  for (let layer: object = thenable; layer && layer !== Object.prototype; layer = Object.getPrototypeOf(layer)) {
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(layer))) {
      if (typeof value === 'function' && key !== 'constructor' && !AWAITING.has(key)) return true;
    }
  }
  return false;
}

const tried = new WeakSet<object>();

/**
 * Calls `report` if the thenable's library runs one caller's callbacks in another's async context, and so in its
 * transaction, as Bluebird does by default. Each library is tried once.
 */
export function checkAsyncContext(thenable: Thenable, report: () => void): void {
  const library = types.isPromise(thenable) || thenable instanceof Promise ? undefined : libraryOf(thenable);
  if (!library || tried.has(library)) return;
  tried.add(library);
  const storage = new AsyncLocalStorage<number>();
  const keeps = (mark: number) => storage.run(mark, () => library.resolve().then(() => storage.getStore() === mark));
  void Promise.all([keeps(1), keeps(2)]).then((kept) => {
    storage.disable();
    if (kept.includes(false)) report();
  }, report);
}

function libraryOf(thenable: Thenable): PromiseConstructor | undefined {
  const library = Object(thenable.constructor) as PromiseConstructor;
  return typeof library.resolve === 'function' && typeof library.all === 'function' ? library : undefined;
}
