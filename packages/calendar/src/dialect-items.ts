import type { Dialect } from './dialects.ts';
import {
  type DayRule,
  lastWeekday,
  type MonthShape,
  nearestWorkday,
  nthWeekday,
  onDate,
  onWeekday,
} from './field-set.ts';
import { badValue, DAY_OF_MONTH, type Field, readValue, refusal, sizeOf, splitRange } from './field.ts';

const DATE: Field = { ...DAY_OF_MONTH, allowed: '1-31' };
const RELATIVE_DATE: Field = { ...DAY_OF_MONTH, allowed: '1-31, L, L-1 to L-30, LW or 1W to 31W' };
const STEPPED_RANGE = /^(?:\*|(?<from>[a-z\d]+)(?:-(?<to>[a-z\d]+))?|(?=\/))(?:\/(?<step>\d+))?$/i;

/** The values of one item of a list: `*`, a value or a range, each with or without a step. */
export function valuesOfItem(dialect: Dialect, field: Field, item: string): number[] {
  const parts = STEPPED_RANGE.exec(item)?.groups;
  if (!parts) throw badValue(field, item);
  const step = readStep(dialect, field, item, parts.step);
  const [from, to] = endsOf(dialect, field, parts);
  if (from > to && (!dialect.wraps || field.name === 'year')) {
    const remedy = parts.step === undefined ? ` Write "${splitRange(field, from, to)}".` : '';
    throw refusal(field, item, `is no range from a lower value to a higher one (${field.allowed}).${remedy}`);
  }
  const values = [];
  const last = from > to ? to + sizeOf(field) : to;
  for (let value = from; value <= last; value += step) values.push(value > field.max ? value - sizeOf(field) : value);
  return values;
}

function readStep(dialect: Dialect, field: Field, item: string, text = '1'): number {
  const step = Number(text);
  if (step === 0) throw refusal(field, item, 'has a step of 0. A step is 1 or more.');
  if (step <= sizeOf(field) || dialect.longSteps) return step;
  throw refusal(field, item, `has a step that is longer than its field (${field.allowed}). Use an interval timer.`);
}

function endsOf(dialect: Dialect, field: Field, { from, to, step }: Partial<Record<string, string>>): [number, number] {
  const hasTwoSundays = field.name === 'dayOfWeek' && field.min === 0;
  const fromMonday = hasTwoSundays && dialect.weekStartsOnMonday;
  if (from === undefined) return [fromMonday ? 1 : field.min, field.max];
  const read = (text: string) => (fromMonday && /^sun$/i.test(text) ? 7 : readValue(field, text));
  const first = read(from);
  if (to === undefined) return [first, step === undefined ? first : field.max];
  const last = read(to);
  if (fromMonday) return [first % 7, last];
  return [first, hasTwoSundays && first > 0 && last === 0 ? 7 : last];
}

/** One item of dayOfMonth. */
export function dateRules(dialect: Dialect, item: string): DayRule[] {
  const field = dialect.relativeDays ? RELATIVE_DATE : DATE;
  const parts = dialect.relativeDays && /^(?:L(?:-(?<back>\d+))?|(?<date>\d+)(?=W))(?<workday>W)?$/i.exec(item)?.groups;
  if (!parts) return valuesOfItem(dialect, field, item).map((date) => onDate(() => date));
  const back = Number(parts.back ?? 0);
  if (back > 30) throw badValue(field, item);
  const date = parts.date === undefined ? undefined : readValue(field, parts.date);
  const dateIn = (month: MonthShape) => date ?? month.length - back;
  const rule = onDate(parts.workday ? (month) => nearestWorkday(dateIn(month), month) : dateIn);
  return [(month) => (dateIn(month) >= 1 && dateIn(month) <= month.length ? rule(month) : 0)];
}

/** One item of dayOfWeek. */
export function weekdayRules(dialect: Dialect, item: string): DayRule[] {
  const field = dialect.dayOfWeek;
  const weekdayOf = (value: number) => (value - field.min) % 7;
  // Where the week runs from 1 to 7, L alone is its last day.
  if (field.min === 1 && /^L$/i.test(item)) return [onWeekday(weekdayOf(field.max))];
  const parts = dialect.relativeDays && /^(?<day>\d+|[a-z]{3})(?:L|#(?<nth>\d+))$/i.exec(item)?.groups;
  if (!parts) return valuesOfItem(dialect, field, item).map((value) => onWeekday(weekdayOf(value)));
  const weekday = weekdayOf(readValue(field, parts.day!));
  if (parts.nth === undefined) return [onDate((month) => lastWeekday(weekday, month))];
  const nth = Number(parts.nth);
  if (nth < 1 || nth > 5) throw refusal(field, item, 'counts a weekday that no month has. After # comes 1 to 5.');
  return [onDate((month) => nthWeekday(nth, weekday, month))];
}
