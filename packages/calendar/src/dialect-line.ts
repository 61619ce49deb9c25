import { didYouMean, show } from '@beanery/core';
import { dateRules, valuesOfItem, weekdayRules } from './dialect-items.ts';
import type { Column, Dialect } from './dialects.ts';
import { InvalidScheduleError } from './errors.ts';
import type { DayRule, FieldSet, Range } from './field-set.ts';
import { DAY_OF_MONTH, type Field, HOUR, MINUTE, MONTH, refusal, SECOND, wordsOf, YEAR } from './field.ts';

type Texts = Record<Column, string>;

const CRON_YEAR: Field = { ...YEAR, min: 1970, max: 2199, allowed: '1970-2199' };

/** As five fields, from minute to dayOfWeek. */
const MACROS = new Map([
  ['@yearly', '0 0 1 1 *'],
  ['@annually', '0 0 1 1 *'],
  ['@monthly', '0 0 1 * *'],
  ['@weekly', '0 0 * * 0'],
  ['@daily', '0 0 * * *'],
  ['@midnight', '0 0 * * *'],
  ['@hourly', '0 * * * *'],
]);

/** Reads a line as another system does. cron-parser has only one reading, so it is of no use here. */
export function compileDialect(line: string, dialect: Dialect): FieldSet {
  try {
    return compileTexts(splitLine(line.trim(), dialect), dialect);
  } catch (error) {
    if (!(error instanceof InvalidScheduleError)) throw error;
    throw new InvalidScheduleError(`cron ${show(line)}, in the dialect '${dialect.name}': ${error.message}`);
  }
}

function splitLine(line: string, dialect: Dialect): Texts {
  const { columns, required, wrapper } = dialect;
  const words = line.startsWith('@') ? expandMacro(line, dialect) : wordsOf(wrapper?.exec(line)?.[1] ?? line);
  if (words.length < required || words.length > columns.length) {
    const layout = columns.map((column, index) => (index < required ? column : `[${column}]`)).join(' ');
    const count = `${words.length} ${words.length === 1 ? 'field' : 'fields'}`;
    throw new InvalidScheduleError(`it has ${count}, but must be "${layout}".`);
  }
  return { second: '0', year: '*', ...Object.fromEntries(words.map((word, index) => [columns[index], word])) };
}

function expandMacro(text: string, { macros, columns }: Dialect): string[] {
  const fields = MACROS.get(text.toLowerCase());
  if (!macros) throw new InvalidScheduleError('that system has no macros. Write the fields, or leave the dialect out.');
  if (fields) return wordsOf(columns[0] === 'second' ? `0 ${fields}` : fields);
  const hint = didYouMean(text, MACROS.keys()) || ` The macros are ${[...MACROS.keys()].join(', ')}.`;
  throw new InvalidScheduleError(`it is no macro.${hint}`);
}

function compileTexts(texts: Texts, dialect: Dialect): FieldSet {
  const ranges = (field: Field): Range[] =>
    itemsOf(field, texts[field.name as Column])
      .flatMap((item) => valuesOfItem(dialect, field, item))
      .map((value) => [value, value]);
  return {
    second: ranges(SECOND),
    minute: ranges(MINUTE),
    hour: ranges(HOUR),
    dayOfMonth: [compileDays(texts, dialect)],
    month: ranges(MONTH),
    dayOfWeek: undefined,
    year: texts.year === '*' ? [[YEAR.min, YEAR.max]] : ranges(CRON_YEAR),
  };
}

/** One rule for the two day fields together. */
function compileDays(texts: Texts, dialect: Dialect): DayRule {
  const dateText = texts.dayOfMonth === '?' ? '*' : texts.dayOfMonth;
  const weekdayText = texts.dayOfWeek === '?' ? '*' : texts.dayOfWeek;
  const dates = anyOf(itemsOf(DAY_OF_MONTH, dateText).flatMap((item) => dateRules(dialect, item)));
  const weekdays = anyOf(itemsOf(dialect.dayOfWeek, weekdayText).flatMap((item) => weekdayRules(dialect, item)));
  if (dialect.days === 'one') checkOneDayField(texts, dialect);
  if (dialect.days === 'either' && !dateText.startsWith('*') && !weekdayText.startsWith('*')) {
    return anyOf([dates, weekdays]);
  }
  return (month) => dates(month) & weekdays(month);
}

function checkOneDayField({ dayOfMonth, dayOfWeek }: Texts, dialect: Dialect): void {
  if (dayOfWeek.includes(',') && /[L#]/i.test(dayOfWeek)) {
    throw refusal(dialect.dayOfWeek, dayOfWeek, 'has L or # in a list. Use one schedule for each item.');
  }
  if ((dayOfMonth === '?') !== (dayOfWeek === '?')) return;
  let remedy = 'For days that match either field, use two schedules.';
  if (dayOfMonth === '?') remedy = 'Write * for dayOfMonth.';
  else if (dayOfWeek === '*') remedy = 'Write ? for dayOfWeek.';
  else if (dayOfMonth === '*') remedy = 'Write ? for dayOfMonth.';
  throw new InvalidScheduleError(`exactly one of dayOfMonth and dayOfWeek must be ?. ${remedy}`);
}

function itemsOf(field: Field, text: string): string[] {
  const items = new Set(text.split(','));
  if (items.has('')) throw refusal(field, text, 'has an empty item. Remove the extra comma.');
  return [...items];
}

function anyOf(rules: DayRule[]): DayRule {
  return (month) => rules.reduce((days, rule) => days | rule(month), 0);
}
