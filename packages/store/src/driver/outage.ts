import { TransactionInDoubtError } from '@beanery/transaction';
import { SqlError, StoreUnavailableError } from '../errors.ts';

/** SQLite's codes and PostgreSQL's for a full or failing disk. */
const OUT_OF_ORDER = /^(SQLITE_(FULL|IOERR|READONLY|CORRUPT)|53100|58030)/;

/** Whether the database could not be reached, so that the same statement is worth repeating. */
export function isOutage(error: unknown): boolean {
  return error instanceof StoreUnavailableError || error instanceof TransactionInDoubtError;
}

/** Whether the database answered, but would have refused other writes too. */
export function refusesWrites(error: unknown): boolean {
  return error instanceof SqlError && OUT_OF_ORDER.test(String((error.cause as { code?: unknown } | undefined)?.code));
}
