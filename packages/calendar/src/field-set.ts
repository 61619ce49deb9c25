export const FIRST_YEAR = 1000;
export const LAST_YEAR = 9999;

/** From one value to another, both included. */
export type Range = readonly [from: number, to: number];

/** All that a rule about days needs to know of a month. Weekdays count from Sunday, 0. */
export interface MonthShape {
  readonly length: number;
  readonly firstWeekday: number;
}

/** The days that match in a month, as bits: the lowest is the 1st. */
export type DayRule = (month: MonthShape) => number;

/** What both syntaxes compile to. A day field that restricts nothing is undefined. */
export interface FieldSet {
  readonly second: readonly Range[];
  readonly minute: readonly Range[];
  readonly hour: readonly Range[];
  readonly dayOfMonth: readonly DayRule[] | undefined;
  readonly month: readonly Range[];
  readonly dayOfWeek: readonly DayRule[] | undefined;
  readonly year: readonly Range[];
}

/** The days from `from` to `to` that the month has. */
export function daysBetween(from: number, to: number, month: MonthShape): number {
  const last = Math.min(to, month.length);
  return from > last ? 0 : (-1 >>> (32 - last)) & (-1 << (from - 1));
}

/** The date of the `nth` such weekday, which for the 5th may lie past the month's end. */
export function nthWeekday(nth: number, weekday: number, month: MonthShape): number {
  return 1 + ((weekday - month.firstWeekday + 7) % 7) + 7 * (nth - 1);
}

export function lastWeekday(weekday: number, month: MonthShape): number {
  const fifth = nthWeekday(5, weekday, month);
  return fifth > month.length ? fifth - 7 : fifth;
}

/** The Monday to Friday that is nearest to a date, within its month. */
export function nearestWorkday(date: number, month: MonthShape): number {
  const weekday = (month.firstWeekday + date - 1) % 7;
  if (weekday === 6) return date === 1 ? 3 : date - 1;
  if (weekday === 0) return date === month.length ? date - 2 : date + 1;
  return date;
}

export function onDate(dateIn: (month: MonthShape) => number): DayRule {
  return (month) => daysBetween(dateIn(month), dateIn(month), month);
}

const EVERY_SEVENTH_DAY = 0b1_0000001_0000001_0000001_0000001;

export function onWeekday(weekday: number): DayRule {
  return (month) => (EVERY_SEVENTH_DAY << (nthWeekday(1, weekday, month) - 1)) & daysBetween(1, 31, month);
}
