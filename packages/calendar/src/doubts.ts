import { show } from '@beanery/core';
import { DateTime } from 'luxon';
import { parseSchedule } from './calendar.ts';
import type { CronDialect } from './dialects.ts';
import { InvalidScheduleError } from './errors.ts';
import { DAY_OF_MONTH, DAY_OF_WEEK, HOUR, MINUTE, MONTH, SECOND, sizeOf, wordsOf } from './field.ts';
import { isLine, readLine } from './line.ts';
import { copySchedule, type CronSchedule, onlyUnsetFields, type ScheduleExpression } from './schedule.ts';
import { WallClock } from './wall-clock.ts';
import { findZone } from './zone-names.ts';

/** Why a valid schedule may not mean what its author thinks. */
export interface Doubt {
  /** One of a few fixed words, so that warnings can be counted by it. */
  readonly kind: string;
  /** How the schedule was read, its next two instants after `now`, and the remedy. */
  describe(now: Date): string;
}

/** How the reader of a warning would give a dialect. */
type Spell = (dialect: CronDialect) => string;
type Finding = { kind: string; reading: string; remedy: string };

const FIELDS = [SECOND, MINUTE, HOUR, DAY_OF_MONTH, MONTH, DAY_OF_WEEK];
const EITHER_DAY = 'matches the days that fit either dayOfMonth or dayOfWeek';

/** The weightiest doubt about a schedule that `parseSchedule` accepts, if there is any. */
export function doubtAbout(
  given: ScheduleExpression | CronSchedule,
  spell: Spell = (dialect) => `dialect: '${dialect}'`,
): Doubt | undefined {
  const { cron, dialect } = (typeof given === 'string' ? { cron: given } : given) as Exclude<CronSchedule, string>;
  if (dialect !== undefined) return undefined;
  const finding = cron === undefined ? unsetFields(given as ScheduleExpression) : doubtLine(cron, spell);
  if (!finding) return undefined;
  const subject = cron === undefined ? 'The schedule' : `The cron line ${show(cron)}`;
  return {
    kind: finding.kind,
    describe: (now) => `${subject} ${finding.reading}. ${nextTwo(given, now)} ${finding.remedy}`,
  };
}

function unsetFields(expression: ScheduleExpression): Finding | undefined {
  const unset = onlyUnsetFields(expression);
  if (unset.length === 0) return undefined;
  return {
    kind: 'unset',
    reading: `has no value for ${unset.join(', ')}, and is read as every midnight`,
    remedy: 'Give the value, or write { hour: 0 } if midnight is meant.',
  };
}

function doubtLine(line: string, spell: Spell): Finding | undefined {
  const words = wordsOf(line);
  if (words.length < 5) return undefined;
  return words.length === 5
    ? (crontabDays(line, words, spell) ?? longStep(['0', ...words], 'crontab', line, spell))
    : (otherSixFields(line, words, spell) ?? longStep(words, 'spring', line, spell));
}

function crontabDays(line: string, [, , dates, , weekdays]: string[], spell: Spell): Finding | undefined {
  if (isOpen(dates) || isOpen(weekdays)) return undefined;
  if (readsOtherwise(line, 'crontab')) {
    return {
      kind: 'days',
      reading: EITHER_DAY,
      remedy:
        `In a crontab a day must fit both, because one of them begins with *. For that, add ${spell('crontab')}. ` +
        'To keep this reading, write a range in place of the *.',
    };
  }
  // Seven dates in a row hold each weekday once: the usual attempt at "the first Monday".
  const [, from, to] = /^(\d+)-(\d+)$/.exec(dates!) ?? [];
  if (Number(to) - Number(from) !== 6 || !isLine(line, 'crontab')) return undefined;
  return {
    kind: 'days',
    reading: EITHER_DAY,
    remedy: `For one weekday of the month, write * and a dayOfWeek such as MON#1. To keep this reading, add ${spell('crontab')}.`,
  };
}

function otherSixFields(line: string, words: string[], spell: Spell): Finding | undefined {
  const [, , hours, dates, months, weekdays] = words;
  if ((hours === '?' || months === '?') && readsOtherwise(line, 'aws')) {
    return {
      kind: 'aws',
      reading: 'is read with the second first, though its ? stands where AWS has a day field',
      remedy: `If the minute comes first and the year last, add ${spell('aws')}. To keep this reading, write * for the ?.`,
    };
  }
  if (isOpen(weekdays)) return undefined;
  // Every system reads named weekdays alike, and a comparison costs more than the timer that it is for.
  if (isOpen(dates) && !/\d|sun-sun/i.test(weekdays!)) return undefined;
  if (dates === '?' && readsOtherwise(line, 'quartz')) {
    return {
      kind: 'weekdays',
      reading: 'is read with 0 as Sunday and 1 as Monday',
      remedy: `In Quartz 1 is Sunday. Add ${spell('quartz')} or ${spell('spring')}, or write the days by name.`,
    };
  }
  if (!readsOtherwise(line, 'spring')) return undefined;
  if (isOpen(dates)) {
    return {
      kind: 'weekdays',
      reading: 'counts its weekdays from Sunday',
      remedy: `Spring counts them from Monday. Add ${spell('spring')}, or list the days by name.`,
    };
  }
  return {
    kind: 'days',
    reading: EITHER_DAY,
    remedy: `In Spring a day must fit both. For that, add ${spell('spring')}. To keep this reading, use two schedules.`,
  };
}

function longStep(words: string[], dialect: CronDialect, line: string, spell: Spell): Finding | undefined {
  for (const [index, field] of FIELDS.entries()) {
    const item = words[index]!.split(',').find((each) => Number(each.split('/')[1]) > sizeOf(field));
    if (item === undefined) continue;
    const keep = isLine(line, dialect) ? `add ${spell(dialect)}` : 'write that value alone';
    return {
      kind: 'step',
      reading: `has a step that is longer than its field, so ${field.name} ${show(item)} matches only its first value`,
      remedy: `No cron line counts across the end of a field: use an interval timer. To keep this reading, ${keep}.`,
    };
  }
  return undefined;
}

function isOpen(dayField: string | undefined): boolean {
  return dayField === '*' || dayField === '?';
}

/** Whether that system takes the line, and fires it at other times. */
function readsOtherwise(line: string, dialect: CronDialect): boolean {
  const theirs = readLine(line, dialect);
  if (theirs instanceof InvalidScheduleError) return false;
  const ours = readLine(line, undefined);
  return !(ours instanceof InvalidScheduleError) && !new WallClock(ours).equals(new WallClock(theirs));
}

function nextTwo(given: ScheduleExpression | CronSchedule, now: Date): string {
  const schedule = copySchedule(given);
  const calendar = parseSchedule(schedule);
  const first = calendar.next(now);
  if (!first) return 'It never fires.';
  const second = calendar.next(first);
  const zone = findZone(schedule.timezone).rules;
  const written = (instant: Date) => DateTime.fromJSDate(instant, { zone }).toISO({ suppressMilliseconds: true });
  const then = second ? written(second) : 'never again';
  return `It fires next at ${written(first)} and then ${second ? 'at ' : ''}${then}.`;
}
