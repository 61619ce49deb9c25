import { daysOfMonth } from './day-of-month.ts';
import { type DayRule, type FieldSet, onWeekday, type Range } from './field-set.ts';
import {
  DAY_OF_MONTH,
  DAY_OF_WEEK,
  type Field,
  HOUR,
  MINUTE,
  MONTH,
  readValue,
  refusal,
  SECOND,
  YEAR,
} from './field.ts';
import type { ScheduleExpression } from './schedule.ts';

/** The two ends of a range as they were written. A single value is both. */
type Item = readonly [from: string, to: string];

export function compileExpression(expression: ScheduleExpression): FieldSet {
  const text = (value: string | number = '*') => String(value).trim();
  return {
    second: readTime(SECOND, text(expression.second ?? 0)),
    minute: readTime(MINUTE, text(expression.minute ?? 0)),
    hour: readTime(HOUR, text(expression.hour ?? 0)),
    dayOfMonth: readItems(DAY_OF_MONTH, text(expression.dayOfMonth))?.map(([from, to]) => daysOfMonth(from, to)),
    month: readRanges(MONTH, text(expression.month)),
    dayOfWeek: readWeekdays(text(expression.dayOfWeek)),
    year: readRanges(YEAR, text(expression.year)),
  };
}

function readTime(field: Field, text: string): Range[] {
  if (!text.includes('/')) return readRanges(field, text);
  const [, start, step] = /^(\*|\d+)\s*\/\s*(\d+)$/.exec(text) ?? [];
  if (start === undefined) {
    throw refusal(
      field,
      text,
      'is no increment. Write a start or *, then a step, as in "5/15", with no list or range.',
    );
  }
  if (Number(step) > field.max)
    throw refusal(field, text, `has a step that is out of range (${field.allowed}). Use an interval timer.`);
  const first = start === '*' ? 0 : readValue(field, start);
  return valuesOf([first, field.max], Number(step) || Infinity).map((value) => [value, value]);
}

function readRanges(field: Field, text: string): Range[] {
  return readItems(field, text)?.flatMap((item) => unwrap(field, item)) ?? [[field.min, field.max]];
}

function readWeekdays(text: string): DayRule[] | undefined {
  const ranges = readRanges(DAY_OF_WEEK, text);
  if (ranges.length === 1 && ranges[0]![0] === 0 && ranges[0]![1] === 7) return undefined;
  return ranges.flatMap((range) => valuesOf(range)).map((weekday) => onWeekday(weekday % 7));
}

/** The items of a list, or undefined for `*`. */
function readItems(field: Field, text: string): Item[] | undefined {
  if (text === '*') return undefined;
  const respelling = fromCron(field, text);
  if (respelling) throw refusal(field, text, `is written as in a cron line. ${respelling}`);
  if (text === '') throw refusal(field, text, `is empty. Leave it out, or write * or a value (${field.allowed}).`);
  if (text.includes('/')) throw refusal(field, text, 'has an increment, which only second, minute and hour take.');
  if (text.includes('*'))
    throw refusal(field, text, 'has a * that does not stand alone. Write only *, or only values.');
  return text.split(',').map((spaced) => {
    const item = spaced.trim();
    if (item === '') throw refusal(field, text, 'has an empty item. Remove the extra comma.');
    // A dash that comes first is a minus sign.
    const dash = item.indexOf('-', 1);
    if (dash === item.length - 1) throw refusal(field, item, 'has a range with no end.');
    return dash < 0 ? [item, item] : [item.slice(0, dash).trim(), item.slice(dash + 1).trim()];
  });
}

/** What to write in place of a form that only cron lines have. */
function fromCron(field: Field, text: string): string | undefined {
  if (text === '?') return 'Write *.';
  if (field === DAY_OF_WEEK && /^(?:\d|[a-z]{3})(?:L|#\d)$/i.test(text)) {
    return 'Leave it out, and give a dayOfMonth such as "Last Fri" or "2nd Fri".';
  }
  if (field !== DAY_OF_MONTH) return undefined;
  if (/^L(?:-[1-7])?$/i.test(text)) return `Write "${text.slice(1) || 'Last'}".`;
  return /^(?:L|\d+)W$|^L-\d+$/i.test(text) ? "Use a cron line with dialect: 'quartz'." : undefined;
}

/** A range that wraps, such as `Fri-Mon`, is two. */
function unwrap(field: Field, item: Item): Range[] {
  const from = readValue(field, item[0]);
  const to = readValue(field, item[1]);
  if (from <= to) return [[from, to]];
  return [
    [from, field.max],
    [field.min, to],
  ];
}

function valuesOf([from, to]: Range, step = 1): number[] {
  const values = [];
  for (let value = from; value <= to; value += step) values.push(value);
  return values;
}
