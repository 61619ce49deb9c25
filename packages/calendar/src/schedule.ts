import { didYouMean, show } from '@beanery/core';
import { DateTime } from 'luxon';
import { type CronDialect, DIALECT_NAMES, DIALECTS } from './dialects.ts';
import { InvalidScheduleError } from './errors.ts';
import { findZone, processZoneName } from './zone-names.ts';

/** An EJB calendar expression. A field is `*`, a value, a range, a list or, for the time of day, an increment. */
export interface ScheduleExpression {
  /** 0-59. Default 0. */
  second?: string | number;
  /** 0-59. Default 0. */
  minute?: string | number;
  /** 0-23. Default 0. */
  hour?: string | number;
  /** 1-31, `Last`, -7 to -1 (days before the last), or a weekday such as `2nd Tue` or `Last Fri`. Default `*`. */
  dayOfMonth?: string | number;
  /** 1-12 or `Jan`-`Dec`. Default `*`. */
  month?: string | number;
  /** 0-7 (both are Sunday) or `Sun`-`Sat`. Default `*`. */
  dayOfWeek?: string | number;
  /** Four digits. Default `*`. */
  year?: string | number;
  /** An IANA name, an abbreviation such as `CET`, or an offset such as `UTC+2`. Default: the process's zone. */
  timezone?: string;
  /** The earliest instant that may match. ISO 8601 text with no offset is read in the schedule's zone. */
  start?: Date | string;
  /** The latest instant that may match. A date with no time includes that whole day. */
  end?: Date | string;
}

/** A cron line of 5 or 6 fields or a macro such as `@daily`, alone or with a dialect, a zone and bounds. */
export type CronSchedule =
  | string
  | ({
      cron: string;
      /** The system that the line was written for. With `'aws'`, the default zone is UTC. */
      dialect?: CronDialect;
    } & Pick<ScheduleExpression, 'timezone' | 'start' | 'end'>);

/** A schedule as plain JSON that means the same in every process. */
export type ScheduleSnapshot = (Fields | Line) & {
  timezone: string;
  start?: string;
  end?: string;
};

type Fields = Omit<ScheduleExpression, 'timezone' | 'start' | 'end'>;
type Line = { cron: string; dialect?: CronDialect };

const FIELDS = ['second', 'minute', 'hour', 'dayOfMonth', 'month', 'dayOfWeek', 'year'] as const;
const LONGEST_TEXT = 1000;

/** The keys that say when a schedule matches. */
export const FIELD_KEYS: readonly string[] = Object.freeze([...FIELDS, 'cron']);

/** Every key that a schedule object may have. */
export const SCHEDULE_KEYS: readonly string[] = Object.freeze([...FIELD_KEYS, 'dialect', 'timezone', 'start', 'end']);

/** Checks all but the grammar of the fields. The copy's keys have a fixed order, so equal schedules give equal JSON. */
export function copySchedule(schedule: unknown): ScheduleSnapshot {
  const given = checkKeys(typeof schedule === 'string' ? { cron: schedule } : schedule);
  const fields = given.cron === undefined ? copyFields(given) : copyCron(given);
  const timezone = given.timezone === undefined ? defaultZone(fields) : checkString('timezone', given.timezone).trim();
  const copy: ScheduleSnapshot = { ...fields, timezone };
  if (given.start !== undefined) copy.start = copyBound('start', given.start, timezone);
  if (given.end !== undefined) copy.end = copyBound('end', given.end, timezone);
  return copy;
}

/** The fields that an expression names with the value undefined, if it gives a value to none. */
export function onlyUnsetFields(expression: ScheduleExpression): string[] {
  return FIELDS.some((name) => expression[name] !== undefined) ? [] : FIELDS.filter((name) => name in expression);
}

function defaultZone(fields: Fields | Line): string {
  return ('cron' in fields && fields.dialect && DIALECTS[fields.dialect].timezone) || processZoneName();
}

function checkKeys(schedule: unknown): Record<string, unknown> {
  if (Object.prototype.toString.call(schedule) !== '[object Object]') {
    throw new InvalidScheduleError(
      `A schedule is a cron line or an object such as { hour: 2, dayOfWeek: 'Mon-Fri' }, not ${show(schedule)}.`,
    );
  }
  const given = schedule as Record<string, unknown>;
  const unknown = Object.keys(given).find((key) => !SCHEDULE_KEYS.includes(key));
  if (unknown === undefined) return given;
  const hint = didYouMean(unknown, SCHEDULE_KEYS) || ` The fields are ${SCHEDULE_KEYS.join(', ')}.`;
  throw new InvalidScheduleError(`A schedule has no field ${show(unknown)}.${hint}`);
}

function copyFields(given: Record<string, unknown>): Fields {
  const fields: Fields = {};
  for (const name of FIELDS) {
    const value = given[name];
    if (value === undefined) continue;
    fields[name] = typeof value === 'number' ? value : checkString(name, value, 'a string or a number');
  }
  // Beside other fields, an undefined cron only says that the other syntax is used.
  if ('cron' in given && Object.keys(fields).length === 0) {
    throw new InvalidScheduleError(
      "cron is undefined, so the schedule names no time. Give it a line such as '0 2 * * *'. " +
        'If the line comes from a variable, check that the variable is set.',
    );
  }
  if (given.dialect !== undefined) {
    throw new InvalidScheduleError(
      'dialect says how to read a cron line, but this schedule has no cron. Leave it out.',
    );
  }
  return fields;
}

function copyCron(given: Record<string, unknown>): Line {
  const clash = FIELDS.find((name) => given[name] !== undefined);
  if (clash) throw new InvalidScheduleError(`A schedule has both cron and ${clash}. Use one syntax or the other.`);
  const cron = checkString('cron', given.cron);
  return given.dialect === undefined ? { cron } : { cron, dialect: checkDialect(given.dialect) };
}

function checkDialect(given: unknown): CronDialect {
  const dialect = DIALECT_NAMES.find((name) => name === given);
  if (dialect) return dialect;
  throw new InvalidScheduleError(`dialect must be one of ${DIALECT_NAMES.join(', ')}, not ${show(given)}.`);
}

function checkString(name: string, value: unknown, expected = 'a string'): string {
  if (typeof value !== 'string') throw new InvalidScheduleError(`${name} must be ${expected}, not ${show(value)}.`);
  if (value.length <= LONGEST_TEXT) return value;
  throw new InvalidScheduleError(`${name} has ${value.length} characters; the limit is ${LONGEST_TEXT}.`);
}

function copyBound(name: 'start' | 'end', bound: unknown, timezone: string): string {
  let instant = NaN;
  if (typeof bound === 'string') instant = readBound(name, checkString(name, bound).trim(), timezone);
  else if (bound instanceof Date || DateTime.isDateTime(bound)) instant = bound.valueOf();
  if (!Number.isNaN(new Date(instant).getTime())) return new Date(instant).toISOString();
  throw new InvalidScheduleError(
    `${name} is ${show(bound)}, but must be a valid Date or ISO 8601 text such as "2030-01-31" or "2030-01-31T09:00:00Z".`,
  );
}

function readBound(name: 'start' | 'end', text: string, timezone: string): number {
  // A snapshot's own text, which may lie where luxon's dates end.
  if (new Date(text).toJSON() === text) return Date.parse(text);
  // luxon would also take a time alone, and mean today.
  const parts = /^(\d{4}-\d\d-\d\d)(?:[T ](.+))?$/i.exec(text);
  if (!parts) return NaN;
  const [, date, time = name === 'end' ? '23:59:59.999' : '00:00'] = parts;
  const zone = findZone(timezone).rules;
  try {
    return DateTime.fromISO(`${date}T${time}`, { zone }).toMillis();
  } catch {
    // The application may have told luxon to throw on invalid dates.
    return NaN;
  }
}
