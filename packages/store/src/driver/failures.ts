import { hidePasswords, messageOf, printable } from '@beanery/core';
import { LeaseLostError, SqlError, StoreFormatError, StoreUnavailableError } from '../errors.ts';

const SHOWN_SQL = 200;

/** The values are left out: they may be secret. */
export function sqlFailed(cause: unknown, text?: string): SqlError {
  const hidden = hidePasswords(text ?? '');
  const sql = hidden.slice(0, SHOWN_SQL).replace(/\s+/g, ' ').trim();
  const where = text === undefined ? '' : `, in: ${sql}${hidden.length > SHOWN_SQL ? '…' : ''}`;
  return new SqlError(printable(`${messageOf(cause)}${where}`), { cause });
}

const unconnected = new WeakSet<object>();
const LOCK_NOT_AVAILABLE = '55P03';
const DEEPEST_CAUSE = 10;

/** No usable connection could be had, which is no fault of the work that needed one. */
export function noConnection(message: string, options?: { cause?: unknown }): StoreUnavailableError {
  const error = new StoreUnavailableError(message, options);
  unconnected.add(error);
  return error;
}

/** For an error of another kind that came of waiting for a connection, such as a transaction's timeout. */
export function blameLackOfConnection(error: Error): void {
  unconnected.add(error);
}

/** Whether the error, or one of its causes, came of having no connection. */
export function lacksConnection(error: unknown): boolean {
  try {
    for (let depth = 0; error instanceof Error && depth < DEEPEST_CAUSE; error = error.cause, depth++) {
      if (unconnected.has(error)) return true;
    }
  } catch {
    // The application's error may have a getter that throws.
  }
  return false;
}

export function isLockTimeout(error: unknown): boolean {
  return error instanceof SqlError && (error.cause as { code?: unknown } | undefined)?.code === LOCK_NOT_AVAILABLE;
}

export function storeClosed(): StoreUnavailableError {
  return new StoreUnavailableError('The store has been closed, since its container or timer service has stopped.');
}

export function leaseLost(): LeaseLostError {
  return new LeaseLostError(
    'This node has lost its lease on the work, which is now for another attempt to finish. ' +
      'That happens when a node is frozen or cut off from the database for longer than `lease`.',
  );
}

export function foreignStore(where: string, problem: string): StoreFormatError {
  return new StoreFormatError(
    `${where} is no Beanery store: ${problem}. It was left untouched. Point \`store\` at another database.`,
  );
}

/** Refuses a format that cannot be used. `found` is 0 where there is no store yet. */
export function checkFormat(where: string, found: number, latest: number, migrate: boolean): void {
  if (found > latest) {
    throw new StoreFormatError(
      `${where} has store format ${found}, but this release of Beanery knows formats up to ${latest}. ` +
        'It was left untouched. Upgrade Beanery.',
    );
  }
  if (found === latest || migrate) return;
  const problem = found === 0 ? 'holds no Beanery store' : `has the older store format ${found}`;
  throw new StoreFormatError(`${where} ${problem}. Start the application on it, or run: beanery migrate`);
}
