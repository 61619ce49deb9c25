import type { UserStatement } from '../driver/driver.ts';
import type { Command } from './exchange.ts';

/** The store's statements run in the application's transaction, but with the rights of the role that connected. */
export const LEAVE_ROLE: Command = {
  text: "select set_config('beanery.role', current_setting('role'), true), set_config('role', null, true)",
  frequent: true,
};

/** Deferred triggers run at the commit, and must not gain those rights. */
export const RESUME_ROLE: Command = {
  text: "select set_config('role', current_setting('beanery.role'), true)",
  frequent: true,
};

/** Backends belong to the role that logged in. One that the URL or ALTER ROLE has set can neither see nor end them. */
export const AS_LOGIN_ROLE: Command = { text: "select set_config('role', 'none', true)" };

const PLAIN_WRITES = new Set(['insert', 'update', 'delete', 'merge']);

/** Errs towards yes, since any function that a select calls may set the role. */
export function mayChangeRole({ verb, text }: UserStatement): boolean {
  if (PLAIN_WRITES.has(verb)) return /set_config/i.test(text);
  return verb !== 'select' || text.includes('(');
}
