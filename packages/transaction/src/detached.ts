import { AsyncResource } from 'node:async_hooks';

/** The descriptions of the symbols under which Node keeps a resource's AsyncLocalStorage values, up to 22 and from 24. */
const CONTEXT_SLOTS = new Set(['kResourceStore', 'context_frame']);

/**
 * An async context with nothing in it. Node has no call that gives one, so this is the context of the import, emptied
 * in case the import was a lazy one inside a request.
 */
const empty = new AsyncResource('beanery');
for (const slot of Object.getOwnPropertySymbols(empty)) {
  if (CONTEXT_SLOTS.has(slot.description!)) Reflect.set(empty, slot, undefined);
}

/**
 * Runs background work, which must inherit nothing from whoever set it off: no lock, no transaction, no span and none
 * of the application's AsyncLocalStorage values.
 */
export function detached<Result>(work: () => Result): Result {
  return empty.runInAsyncScope(inOwnResource<Result>, undefined, work);
}

/** `enterWith` writes to the current resource, so work that shared one would share those values. */
function inOwnResource<Result>(work: () => Result): Result {
  return new AsyncResource('beanery').runInAsyncScope(work);
}
