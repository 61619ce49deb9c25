import { type DateTime, type DurationLike, Duration as LuxonDuration } from 'luxon';
import { InvalidArgumentError } from './errors.ts';
import { show } from './wording.ts';

/** Milliseconds, `'30s'`, `'5 minutes'`, `'1h 30m'`, `'PT5M'`, `{ days: 30 }` or a luxon Duration. */
export type Duration = number | string | DurationLike;

/** A point in time: a Date or a luxon DateTime. */
export type Instant = Date | DateTime;

const DAY = 86_400_000;
/** 1,000 years: sums of durations and instants then stay valid dates. */
const LONGEST = 365_250 * DAY;
export const LONGEST_DURATION_TEXT = 100;

const UNITS = new Map(
  (
    [
      [1, 'ms msec msecs millis millisecond milliseconds'],
      [1000, 's sec secs second seconds'],
      [60_000, 'm min mins minute minutes'],
      [3_600_000, 'h hr hrs hour hours'],
      [DAY, 'd day days'],
      [7 * DAY, 'w week weeks'],
      [30 * DAY, 'month months'],
      [365 * DAY, 'y year years'],
    ] as const
  ).flatMap(([millis, names]) => names.split(' ').map((name) => [name, millis] as const)),
);

/** Whole milliseconds, rounded up so that nothing happens early. `what` names the argument in an error. */
export function toMillis(duration: unknown, what: string): number {
  const millis = read(duration);
  if (millis >= 0 && millis <= LONGEST) return roundUp(millis);
  if (millis < 0) throw new InvalidArgumentError(`${what} must not be negative, but is ${show(duration)}.`);
  if (millis > LONGEST) throw new InvalidArgumentError(`${what} is ${show(duration)}; the limit is 1,000 years.`);
  const isLong = typeof duration === 'string' && duration.length > LONGEST_DURATION_TEXT;
  const limit = isLong ? ` The text has ${duration.length} characters; the limit is ${LONGEST_DURATION_TEXT}.` : '';
  throw new InvalidArgumentError(
    `${what} is ${show(duration)}, which is no duration. Write milliseconds, '30s', '5 minutes', 'PT5M' or { days: 30 }.${limit}`,
  );
}

/** As `toMillis`, but -1 means no limit and gives Infinity. */
export function toLimit(duration: unknown, what: string): number {
  return duration === -1 || duration === '-1' ? Infinity : toMillis(duration, what);
}

/** The instant itself, or the one that lies a duration after `now`. */
export function toInstant(when: unknown, now: number, what: string): number {
  if (!isInstant(when)) return now + toMillis(when, what);
  const instant = when.valueOf();
  if (Number.isNaN(instant)) throw new InvalidArgumentError(`${what} is an invalid date.`);
  return instant;
}

/** A length of time as people read it: `250 ms`, `1.5 s`, `10 min`. */
export function showDuration(millis: number): string {
  const [size, unit] = SHOWN_UNITS.find(([least]) => millis >= least) ?? [1, 'ms'];
  return `${Number((millis / size).toFixed(1))} ${unit}`;
}

const SHOWN_UNITS = [
  [DAY, 'd'],
  [3_600_000, 'h'],
  [60_000, 'min'],
  [1000, 's'],
] as const;

/** 1.1 hours is 3960000.0000000005 ms in floating point, which must not gain a millisecond. */
function roundUp(millis: number): number {
  return Number.isInteger(millis) ? millis : Math.ceil(Number(millis.toPrecision(15)));
}

function isInstant(value: unknown): value is Instant {
  return value instanceof Date || (value as { isLuxonDateTime?: boolean } | undefined)?.isLuxonDateTime === true;
}

function read(duration: unknown): number {
  if (typeof duration === 'number') return duration;
  try {
    if (typeof duration === 'string') return duration.length > LONGEST_DURATION_TEXT ? NaN : readText(duration.trim());
    // luxon skips units that are not set, and would read { days: undefined } as no time at all.
    if (Object.values(duration ?? {}).every((amount) => amount === undefined || amount === null)) return NaN;
    return LuxonDuration.fromDurationLike(duration as DurationLike).toMillis();
  } catch {
    // luxon throws for what it cannot read, for text too if the application has set its throwOnInvalid.
    return NaN;
  }
}

function readText(text: string): number {
  if (/^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  if (/^-?P.*\d/i.test(text)) return LuxonDuration.fromISO(text.toUpperCase()).toMillis();
  if (/^-\d/.test(text)) return -readText(text.slice(1));
  let total = 0;
  let length = 0;
  for (const [part, amount, unit] of text.matchAll(/(\d+(?:\.\d+)?)\s*([a-z]+)\s*/giy)) {
    // A lone M is minutes to some and months to others.
    total += Number(amount) * (unit === 'M' ? NaN : (UNITS.get(unit!.toLowerCase()) ?? NaN));
    length += part.length;
  }
  return length > 0 && length === text.length ? total : NaN;
}
