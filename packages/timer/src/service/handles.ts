import { checkInteger, checkOptions, InvalidArgumentError, show } from '@beanery/core';
import type { Page } from '@beanery/store';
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

export function readPage(page: TimerPage | undefined): Page {
  checkOptions(page, ['limit', 'after'], 'The page');
  const { limit, after } = page ?? {};
  return {
    limit: limit === undefined ? undefined : checkInteger(limit, 'limit', 1),
    after: after === undefined ? undefined : (StoredTimer.idOf(after) ?? readHandle(after, 'after, unless a timer,')),
  };
}
