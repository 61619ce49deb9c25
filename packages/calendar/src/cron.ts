import { createRequire } from 'node:module';
import { didYouMean, show } from '@beanery/core';
import type { CronExpressionParser, CronFieldCollection } from 'cron-parser';
import { InvalidScheduleError } from './errors.ts';
import { type DayRule, type FieldSet, lastWeekday, nthWeekday, onDate, onWeekday, type Range } from './field-set.ts';
import {
  badValue,
  DAY_OF_MONTH,
  DAY_OF_WEEK,
  type Field,
  findValue,
  HOUR,
  MINUTE,
  MONTH,
  refusal,
  SECOND,
  splitRange,
  wordsOf,
  YEAR,
} from './field.ts';

const MACROS = [
  '@yearly',
  '@annually',
  '@monthly',
  '@weekly',
  '@weekdays',
  '@weekends',
  '@daily',
  '@midnight',
  '@hourly',
  '@minutely',
  '@secondly',
];

/** The fields in the order of a line. */
const COLUMNS: readonly Field[] = [
  SECOND,
  MINUTE,
  HOUR,
  { ...DAY_OF_MONTH, allowed: '1-31 or L' },
  MONTH,
  { ...DAY_OF_WEEK, allowed: '0-7, Sun-Sat, 5L for the last Friday or 5#2 for the second' },
];

let loadedParser: typeof CronExpressionParser | undefined;

/** Loaded on first use, since it brings a second copy of luxon with it. */
function cronParser(): typeof CronExpressionParser {
  return (loadedParser ??= (createRequire(import.meta.url)('cron-parser') as typeof import('cron-parser'))
    .CronExpressionParser);
}

/** Beanery's own reading, of a line with no dialect. */
export function compileCron(line: string): FieldSet {
  const texts = splitLine(line.trim());
  const items = (column: number) => readItems(column, texts[column]!, line);
  const ranges = (column: number, name: 'second' | 'minute' | 'hour' | 'month'): Range[] =>
    items(column)?.flatMap((item) => item[name].values.map((value): Range => [value, value])) ?? [
      [COLUMNS[column]!.min, COLUMNS[column]!.max],
    ];
  return {
    second: ranges(0, 'second'),
    minute: ranges(1, 'minute'),
    hour: ranges(2, 'hour'),
    dayOfMonth: items(3)?.flatMap(dateRules),
    month: ranges(4, 'month'),
    dayOfWeek: items(5)?.flatMap(weekdayRules),
    year: [[YEAR.min, YEAR.max]],
  };
}

/** The texts of the six fields. cron-parser would fill in any number of missing ones, and so hide a mistake. */
function splitLine(line: string): string[] {
  const texts = wordsOf(line.startsWith('@') ? expandMacro(line) : line);
  if (texts.length === 6) return texts;
  if (texts.length === 5) return ['0', ...texts];
  throw new InvalidScheduleError(
    `cron ${show(line)} has ${texts.length} ${texts.length === 1 ? 'field' : 'fields'}. ` +
      'Write 5 (minute hour dayOfMonth month dayOfWeek), 6 (with second first) or a macro such as @daily. ' +
      "Every five minutes is '*/5 * * * *'.",
  );
}

function expandMacro(text: string): string {
  const macro = text.toLowerCase();
  if (MACROS.includes(macro))
    return cronParser()
      .parse(macro === '@midnight' ? '@daily' : macro)
      .stringify(true);
  const hint = didYouMean(macro, MACROS) || ` The macros are ${MACROS.join(', ')}.`;
  throw new InvalidScheduleError(`cron ${show(text)} is no macro.${hint}`);
}

/**
 * Each item of a list is parsed in a line of its own. An error then names its field, and cron-parser has no cause to
 * refuse lists that overlap (`0,7`) or days that never come (30 February). Undefined stands for every value.
 */
function readItems(column: number, text: string, line: string): CronFieldCollection[] | undefined {
  if (text === '*' || text === '?') return undefined;
  return [...new Set(text.split(','))].map((item) => {
    const alone = ['0', '0', '0', '1', '1', '0'].with(column, endingOnSunday(column, item.toUpperCase()));
    // Any H but that of THU would be given a random value.
    const parsed = item === '' || /(?<!t)h/i.test(item) ? undefined : tryParse(alone.join(' '));
    if (parsed) return parsed;
    throw new InvalidScheduleError(`cron ${show(line)}: ${faultOf(COLUMNS[column]!, item, text).message}`);
  });
}

/** To cron-parser SUN is always 0, so it would refuse `SAT-SUN` as running backwards. */
function endingOnSunday(column: number, item: string): string {
  return column === 5 ? item.replace(/^(?!SUN|0)(\w+)-SUN\b/, '$1-7') : item;
}

function tryParse(line: string): CronFieldCollection | undefined {
  const parser = cronParser();
  try {
    return parser.parse(line).fields;
  } catch {
    return undefined;
  }
}

function faultOf(field: Field, item: string, text: string): InvalidScheduleError {
  if (item === '') return refusal(field, text, 'has an empty item. Remove the extra comma.');
  if (/^h\b|~/i.test(item))
    return refusal(field, item, 'asks for a random value, on which nodes would not agree. Choose one.');
  if (/\/0+$/.test(item)) return refusal(field, item, 'has a step of 0. A step is 1 or more.');
  if (/^\/\d+$/.test(item)) return refusal(field, item, `has a step with no start. Write ${show(`*${item}`)}.`);
  if (/^(\d+-\d+|[a-z]{3}-[a-z]{3})(\/\d+)?$/i.test(item)) {
    const [from, to] = item.split('-').map((end) => findValue(field, end));
    const remedy =
      from !== undefined && to !== undefined && from > to ? ` Write "${splitRange(field, from, to)}".` : '';
    return refusal(field, item, `is no range from a lower value to a higher one (${field.allowed}).${remedy}`);
  }
  return badValue(field, item);
}

function dateRules({ dayOfMonth }: CronFieldCollection): DayRule[] {
  return dayOfMonth.values.map((date) => onDate((month) => (date === 'L' ? month.length : date)));
}

function weekdayRules({ dayOfWeek: { values, nthDay } }: CronFieldCollection): DayRule[] {
  return values.map((value) => {
    const weekday = Number.parseInt(String(value), 10) % 7;
    if (typeof value === 'string') return onDate((month) => lastWeekday(weekday, month));
    return nthDay ? onDate((month) => nthWeekday(nthDay, weekday, month)) : onWeekday(weekday);
  });
}
