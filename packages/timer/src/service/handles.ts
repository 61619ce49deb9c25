import { checkInteger, checkOptions, InvalidArgumentError, show } from '@beanery/core';
import { isGeneratedId, type Page } from '@beanery/store';
import type { TimerContext } from '../context.ts';
import type { TimerPage } from '../timer.ts';
import { StoredTimer } from './stored-timer.ts';

/** A timer's id is its handle. These characters are safe in a URL and on a command line. */
const ID = /^[\w.:-]{1,128}$/;

export function isTimerId(value: unknown): value is string {
  return typeof value === 'string' && ID.test(value);
}

export function readHandle(handle: unknown, what: string): string {
  if (isTimerId(handle)) return handle;
  throw new InvalidArgumentError(`${what} must be a string that timer.getHandle() gave, not ${show(handle)}.`);
}

/** The nodes that have listed a timer whose id came from another service's `generateId`. */
const listedForeignIds = new WeakSet<TimerContext>();

export function noteListed(context: TimerContext, id: string): void {
  if (!isGeneratedId(id)) listedForeignIds.add(context);
}

/** The timer need not exist any more, so a handle is believed wherever ids of its form are in use. */
export function isDoubtful(context: TimerContext, page: TimerPage | undefined): boolean {
  const after = page?.after;
  return typeof after === 'string' && !isGeneratedId(after) && !context.generateId && !listedForeignIds.has(context);
}

export async function checkCursor({ store }: TimerContext, after: string): Promise<void> {
  if ((await store.count({ kind: 'timer', id: after })) > 0) return;
  throw new InvalidArgumentError(
    `after is ${show(after)}, which no page of timers gave. Pass the last timer of the page before, or its handle.`,
  );
}

export function readPage(page: TimerPage | undefined): Page {
  checkOptions(page, ['limit', 'after'], 'The page');
  const { limit, after } = page ?? {};
  return {
    limit: limit === undefined ? undefined : checkInteger(limit, 'limit', 1),
    after: after === undefined ? undefined : (StoredTimer.idOf(after) ?? readHandle(after, 'after, unless a timer,')),
  };
}
