import { LONGEST_DURATION_TEXT, toLimit, toMillis } from '@beanery/core';
import { InvalidConfigError, showKey } from './errors.ts';
import type { Found } from './layer.ts';

/** `duration` gives milliseconds, and `limit` milliseconds or -1. */
export type ValueType = 'string' | 'number' | 'boolean' | 'duration' | 'limit' | 'json';

const DURATION = 'a duration from 0 to 1,000 years, such as 500 (milliseconds), 30s, 5 minutes or PT5M';
const BOOLEANS = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

/** `read` gives undefined for a value that is not of the type. */
const TYPES: Record<ValueType, { expected: string; read(found: Found): unknown }> = {
  string: { expected: 'text', read: textOf },
  number: { expected: 'a number such as 12 or 0.5', read: readNumber },
  boolean: {
    expected: 'true or false (or yes, no, on, off, 1, 0)',
    read: (found) => BOOLEANS.get(textOf(found)?.trim().toLowerCase() ?? ''),
  },
  duration: { expected: DURATION, read: (found) => attempt(() => toMillis(durationOf(found), '')) },
  limit: { expected: `${DURATION}, or -1 for no limit`, read: readLimit },
  json: { expected: 'an object, a list or JSON text', read: parseIfText },
};

export function convert(key: string, found: Found, type: ValueType | undefined): unknown {
  if (type === undefined) return found.value;
  const value = TYPES[type].read(found);
  if (value !== undefined) return value;
  const { expected } = TYPES[type];
  throw new InvalidConfigError(
    `The key ${showKey(key)}, set in ${found.place}, must be ${expected}${flawOf(found, type)}.`,
  );
}

/** The type that text must be read as to take the place of this value. */
export function typeOf(value: unknown): ValueType | undefined {
  if (typeof value === 'number') return 'number';
  if (typeof value === 'boolean') return 'boolean';
  return typeof value === 'object' && value !== null ? 'json' : undefined;
}

function textOf({ value, text }: Found): string | undefined {
  if (typeof value === 'string') return value;
  const isPlain = ['number', 'boolean', 'bigint'].includes(typeof value) || value instanceof URL;
  return isPlain ? (text ?? String(value)) : undefined;
}

function readNumber(found: Found): number | undefined {
  if (typeof found.value === 'number') return Number.isNaN(found.value) ? undefined : found.value;
  const text = textOf(found)?.trim() ?? '';
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) || isInexact(text)) return undefined;
  return Number.isFinite(Number(text)) ? Number(text) : undefined;
}

function isInexact(text: string): boolean {
  return /^[+-]?\d+$/.test(text) && !Number.isSafeInteger(Number(text));
}

function readLimit(found: Found): number | undefined {
  const millis = attempt(() => toLimit(durationOf(found), ''));
  return millis === Infinity ? -1 : millis;
}

function durationOf(found: Found): unknown {
  if (typeof found.value !== 'string') return found.value;
  const text = found.value.trim();
  return text.startsWith('{') ? parseIfText(found) : text;
}

function parseIfText({ value }: Found): unknown {
  return typeof value === 'string' ? attempt(() => JSON.parse(value)) : value;
}

/** The error is dropped, not kept as a cause, because it quotes the value. */
function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Says what is wrong with a value without showing it. */
function flawOf(found: Found, type: ValueType): string {
  const text = textOf(found)?.trim();
  if (text === undefined) return Array.isArray(found.value) ? ', but is a list' : ', but is an object';
  if (text === '') return ', but is empty';
  if (/\$\{.*\}|\{\{.*\}\}/.test(text.slice(0, 1000))) return ', but holds a placeholder, which is not expanded';
  if (type === 'json' || type === 'boolean') return '';
  if (type !== 'number' && text.length > LONGEST_DURATION_TEXT) {
    return `, but has more than ${LONGEST_DURATION_TEXT} characters, which is the limit`;
  }
  if (/\d,\d/.test(text)) return ', but has a comma. Write a decimal point, and nothing between thousands';
  return type === 'number' && isInexact(text) ? ', but has too many digits to be exact. Read it as a string' : '';
}
