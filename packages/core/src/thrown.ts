import { inspect, types } from 'node:util';
import { hidePasswords } from './passwords.ts';

const UNPRINTABLE = 'a value that cannot be printed';
const JOINED_MEMBERS = 100;
const BRIEFLY = { depth: 2, breakLength: Infinity, compact: true, maxArrayLength: 10, maxStringLength: 500 };
const SECRET_FIELD =
  /((?:password|passwd|pwd|secret|token|authorization|cookie|api[-_]?key)'?: )(['"`])(?:\\.|(?!\2)[^\\\n])*\2/gi;
/** `inspect` may cut a string short of the @ that marks a URL's password. */
const CUT_PASSWORD = /(:\/\/[^\s:/]*:)[^\s/]{1,500}(?=['"`]\.\.\. \d+ more character)/g;

/** The message of anything that was thrown, with passwords in URLs hidden. It never throws. */
export function messageOf(thrown: unknown): string {
  const members = propertyOf(thrown, 'message') ? [] : membersOf(thrown).slice(0, JOINED_MEMBERS);
  return hidePasswords(members.length > 0 ? members.map(ownMessageOf).join('; ') : ownMessageOf(thrown));
}

/** The name of an error of any realm. Under Jest, Node's own errors are no instances of the test's `Error`. */
export function nameOfError(thrown: unknown): string | undefined {
  if (!types.isNativeError(thrown) && !isInstance(thrown, Error)) return undefined;
  const name = propertyOf(thrown, 'name');
  return typeof name === 'string' ? name : 'Error';
}

/** VError and its like have a method where other errors have the cause itself. */
export function causeOf(thrown: unknown): unknown {
  const cause = propertyOf(thrown, 'cause');
  if (typeof cause !== 'function') return cause;
  return unlessItThrows(() => (Object.hasOwn(thrown as object, 'cause') ? undefined : cause.call(thrown)));
}

/** The errors that an AggregateError or a thrown array gathers, or the two that a `using` block threw. */
export function membersOf(thrown: unknown): unknown[] {
  const elements = unlessItThrows(() => Array.isArray(thrown) && thrown.some((each) => propertyOf(each, 'message')));
  if (elements) return thrown as unknown[];
  const name = nameOfError(thrown);
  if (name === 'SuppressedError') return [propertyOf(thrown, 'error'), propertyOf(thrown, 'suppressed')];
  if (name !== 'AggregateError' && !isInstance(thrown, AggregateError)) return [];
  return unlessItThrows(() => Array.prototype.slice.call(propertyOf(thrown, 'errors'))) ?? [];
}

export function propertyOf(thrown: unknown, key: string): unknown {
  return unlessItThrows(() => (thrown as Record<string, unknown> | null | undefined)?.[key]);
}

function ownMessageOf(thrown: unknown): string {
  const message = propertyOf(thrown, 'message');
  if (typeof message === 'string' && message !== '') return message;
  const name = nameOfError(thrown);
  return name === undefined ? textOf(thrown) : message ? textOf(message) : name;
}

/** An object with no text of its own is shown by its fields. */
function textOf(value: unknown): string {
  const text = unlessItThrows(() => String(value));
  if (typeof value !== 'object' || (text !== undefined && !text.includes('[object '))) return text ?? UNPRINTABLE;
  const fields = () => inspect(value, BRIEFLY).replace(SECRET_FIELD, '$1$2***$2').replace(CUT_PASSWORD, '$1***');
  return unlessItThrows(fields) ?? UNPRINTABLE;
}

function isInstance(value: unknown, type: new (...args: never[]) => unknown): boolean {
  return unlessItThrows(() => value instanceof type) ?? false;
}

/** A getter, a `toString` or a revoked proxy may throw, and must not hide the failure that is being reported. */
function unlessItThrows<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
