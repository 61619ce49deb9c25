import { show } from '@beanery/core';
import { InvalidScheduleError } from './errors.ts';
import { FIRST_YEAR, LAST_YEAR } from './field-set.ts';

/** A field of a schedule and the values that it takes. */
export interface Field {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  /** The names of the values, from `min` on. */
  readonly names?: readonly string[];
  readonly allowed: string;
}

export const SECOND: Field = { name: 'second', min: 0, max: 59, allowed: '0-59' };
export const MINUTE: Field = { name: 'minute', min: 0, max: 59, allowed: '0-59' };
export const HOUR: Field = { name: 'hour', min: 0, max: 23, allowed: '0-23' };
export const YEAR: Field = { name: 'year', min: FIRST_YEAR, max: LAST_YEAR, allowed: `${FIRST_YEAR}-${LAST_YEAR}` };
export const DAY_OF_MONTH: Field = {
  name: 'dayOfMonth',
  min: 1,
  max: 31,
  allowed: '1-31, Last, -7 to -1, or 1st to 5th or Last before a weekday, as in "2nd Tue"',
};
export const MONTH: Field = {
  name: 'month',
  min: 1,
  max: 12,
  names: ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'],
  allowed: '1-12 or Jan-Dec',
};
export const DAY_OF_WEEK: Field = {
  name: 'dayOfWeek',
  min: 0,
  max: 7,
  names: ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'],
  allowed: '0-7 or Sun-Sat',
};

/** How many values the field goes through before it starts again. */
export function sizeOf({ names, min, max }: Field): number {
  return names?.length ?? max - min + 1;
}

/** A range that runs past the end of its field, as a list of two that do not: `22-2` is `22-23,0-2`. */
export function splitRange(field: Field, from: number, to: number): string {
  const written = (value: number) => field.names?.[(value - field.min) % field.names.length] ?? value;
  const range = (first: number, last: number) =>
    first >= last ? written(first) : `${written(first)}-${written(last)}`;
  const end = field.min + sizeOf(field) - 1;
  return from > end ? `${range(field.min, to)}` : `${range(from, end)},${range(field.min, to)}`;
}

export function wordsOf(line: string): string[] {
  return line.split(/\s+/).filter(Boolean);
}

export function refusal(field: Field, text: string, problem: string): InvalidScheduleError {
  return new InvalidScheduleError(`${field.name} ${show(text)} ${problem}`);
}

/** Refuses `text` as a value of the field. Where it is a name written out, the message gives the short one. */
export function badValue(field: Field, text: string, names = field.names): InvalidScheduleError {
  if (/^-?\d+$/.test(text)) return refusal(field, text, `is out of range (${field.allowed}).`);
  const written = names?.map((name) => ({ name, word: new RegExp(`\\b${name}[a-z]+`, 'gi') })) ?? [];
  const shortened = written.reduce((result, { name, word }) => result.replace(word, name), text);
  const hint = shortened === text ? '' : ` Did you mean ${show(shortened)}?`;
  return refusal(field, text, `is not an allowed value (${field.allowed}).${hint}`);
}

/** The value that a name such as `Mon` stands for. */
export function valueOfName({ names, min }: Field, text: string): number | undefined {
  const index = names?.findIndex((name) => name.toLowerCase() === text.toLowerCase()) ?? -1;
  return index < 0 ? undefined : min + index;
}

/** The value that a number or a name stands for, if the field has it. */
export function findValue(field: Field, text: string): number | undefined {
  const value = /^\d+$/.test(text) ? Number(text) : valueOfName(field, text);
  return value !== undefined && value >= field.min && value <= field.max ? value : undefined;
}

export function readValue(field: Field, text: string): number {
  const value = findValue(field, text);
  if (value === undefined) throw badValue(field, text);
  return value;
}
