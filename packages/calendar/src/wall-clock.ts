import { type DayRule, daysBetween, type FieldSet, type MonthShape, type Range } from './field-set.ts';

export const DAY = 86_400;

const NONE = -1;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
/** Four lengths by seven first weekdays. */
const MONTH_SHAPES: MonthShape[] = Array.from({ length: 28 }, (_, index) => ({
  length: 28 + Math.floor(index / 7),
  firstWeekday: index % 7,
}));

/** Finds matches on a clock that is never reset. A wall time is the seconds since that clock showed 1970-01-01. */
export class WallClock {
  readonly matchesEveryHour: boolean;
  readonly #seconds: Int8Array;
  readonly #minutes: Int8Array;
  readonly #hours: Int8Array;
  readonly #months: Int8Array;
  readonly #years: readonly Range[];
  /** The matching days for each of MONTH_SHAPES. */
  readonly #days: Int32Array;
  readonly #firstTime: number;

  constructor(fields: FieldSet) {
    this.#seconds = successors(fields.second, 59);
    this.#minutes = successors(fields.minute, 59);
    this.#hours = successors(fields.hour, 23);
    this.#months = successors(fields.month, 12);
    const rules = [...(fields.dayOfMonth ?? []), ...(fields.dayOfWeek ?? [])];
    this.#days = new Int32Array(MONTH_SHAPES.map((month) => matchingDays(rules, month)));
    // Without this, 30 February would be looked for in every year up to the last.
    this.#years = this.#hasAnyDay() ? fields.year.toSorted(([a], [b]) => a - b) : [];
    this.#firstTime = this.#timeFrom(0);
    this.matchesEveryHour = this.#hours.subarray(0, 24).every((next, hour) => next === hour);
  }

  /** The first match at or after a wall time, or Infinity. */
  matchFrom(wallTime: number): number {
    const today = Math.floor(wallTime / DAY);
    const time = this.#timeFrom(wallTime - today * DAY);
    const day = this.#dayFrom(time === NONE ? today + 1 : today);
    return day * DAY + (day === today ? time : this.#firstTime);
  }

  /** Whether both match the same times, given that they match in the same years. */
  equals(other: WallClock): boolean {
    const tables = (clock: WallClock) =>
      [clock.#seconds, clock.#minutes, clock.#hours, clock.#months, clock.#days].join(';');
    return tables(this) === tables(other);
  }

  #timeFrom(time: number): number {
    const hour = (time / 3600) | 0;
    const minute = ((time / 60) | 0) % 60;
    if (this.#hours[hour] === hour) {
      const second = this.#minutes[minute] === minute ? this.#seconds[time % 60]! : NONE;
      if (second !== NONE) return hour * 3600 + minute * 60 + second;
      const laterMinute = this.#minutes[minute + 1]!;
      if (laterMinute !== NONE) return hour * 3600 + laterMinute * 60 + this.#seconds[0]!;
    }
    const laterHour = this.#hours[hour + 1]!;
    return laterHour === NONE ? NONE : laterHour * 3600 + this.#minutes[0]! * 60 + this.#seconds[0]!;
  }

  /** Days count from 1970-01-01. */
  #dayFrom(day: number): number {
    const thisYear = yearOf(day);
    for (const range of this.#years) {
      for (let year = Math.max(range[0], thisYear); year <= range[1]; year++) {
        const found = this.#dayInYear(year, day);
        if (found !== Infinity) return found;
      }
    }
    return Infinity;
  }

  #dayInYear(year: number, from: number): number {
    const newYear = firstDayOf(year);
    const leapDays = firstDayOf(year + 1) - newYear - 365;
    const earliest = 1 + (Math.max(0, from - newYear) >> 5);
    for (let month = this.#months[earliest]!; month !== NONE; month = this.#months[month + 1]!) {
      const first = newYear + DAYS_BEFORE_MONTH[month - 1]! + (month > 2 ? leapDays : 0);
      const length = commonLength(month) + (month === 2 ? leapDays : 0);
      const passed = Math.max(0, from - first);
      if (passed >= length) continue;
      const days = this.#days[(length - 28) * 7 + weekdayOf(first)]! >> passed;
      if (days !== 0) return first + passed + lowestBit(days);
    }
    return Infinity;
  }

  #hasAnyDay(): boolean {
    for (let month = this.#months[1]!; month !== NONE; month = this.#months[month + 1]!) {
      const fits = ({ length }: MonthShape) => (month === 2 ? length <= 29 : length === commonLength(month));
      if (MONTH_SHAPES.some((shape, index) => fits(shape) && this.#days[index] !== 0)) return true;
    }
    return false;
  }
}

/** For each value up to `max + 1`, the least member that is not below it. */
function successors(ranges: readonly Range[], max: number): Int8Array {
  const table = new Int8Array(max + 2).fill(NONE);
  for (const [from, to] of ranges) for (let value = from; value <= to; value++) table[value] = value;
  for (let value = max; value >= 0; value--) if (table[value] === NONE) table[value] = table[value + 1]!;
  return table;
}

function matchingDays(rules: readonly DayRule[], month: MonthShape): number {
  return rules.length === 0 ? daysBetween(1, 31, month) : rules.reduce((days, rule) => days | rule(month), 0);
}

function commonLength(month: number): number {
  return DAYS_BEFORE_MONTH[month]! - DAYS_BEFORE_MONTH[month - 1]!;
}

function firstDayOf(year: number): number {
  const past = year - 1;
  return past * 365 + (past >> 2) - ((past / 100) | 0) + ((past / 400) | 0) - 719_162;
}

function yearOf(day: number): number {
  const guess = 1970 + Math.floor(day / 365.2425);
  if (day < firstDayOf(guess)) return guess - 1;
  return day < firstDayOf(guess + 1) ? guess : guess + 1;
}

function weekdayOf(day: number): number {
  // 1970-01-01 was a Thursday.
  return ((day % 7) + 11) % 7;
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
