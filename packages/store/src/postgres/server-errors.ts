import { SqlError } from '../errors.ts';

export const INSUFFICIENT_PRIVILEGE = '42501';
export const READ_ONLY_TRANSACTION = '25006';
export const SERIALIZATION_FAILURE = '40001';
const DEADLOCK_DETECTED = '40P01';

/** The SQLSTATE of an error as pg gives it, or of the cause of a SqlError. */
export function codeOf(error: unknown): string {
  const { code } = Object(error instanceof SqlError ? error.cause : error) as { code?: unknown };
  return typeof code === 'string' ? code : '';
}

export function isDeadlock(error: unknown): boolean {
  return codeOf(error) === DEADLOCK_DETECTED;
}

/** A proxy that outlives its own connection to the server says so with these codes. */
export function tellsOfLoss(error: unknown): boolean {
  return /^(08(?!P01)|40003)/.test(codeOf(error));
}

/** The server itself ends a session with these codes: at a shutdown, at an operator's word or after a timeout. */
export function endsSession(error: unknown): boolean {
  return /^(57P0|25P0[34])/.test(codeOf(error));
}

/** PgBouncer found no backend for the statement. It has one code for all of its errors. */
export function foundNoBackend(error: unknown): boolean {
  const words = /query_wait_timeout|cannot connect to server|server login has been failing/;
  return codeOf(error) === '08P01' && words.test((error as Error).message);
}
