import { InvalidArgumentError, show } from '@beanery/core';
import { InvalidScheduleError } from './errors.ts';
import { compileExpression } from './expression.ts';
import { type FieldSet, FIRST_YEAR, LAST_YEAR } from './field-set.ts';
import { explainRefusal } from './line-refusals.ts';
import { readLine } from './line.ts';
import { copySchedule, type CronSchedule, type ScheduleExpression, type ScheduleSnapshot } from './schedule.ts';
import { DAY, WallClock } from './wall-clock.ts';
import { findZone } from './zone-names.ts';
import type { Span, Zone } from './zone.ts';

/** The fixed set of instants that a schedule stands for. */
export interface Calendar {
  /** The first match strictly after `after`, or null when none is left. */
  next(after: Date): Date | null;
}

/**
 * Reads a calendar expression or a cron line. Throws an InvalidScheduleError that names the field, the value and what
 * is allowed.
 *
 * @example
 * parseSchedule({ hour: 9, dayOfWeek: 'Mon-Fri', timezone: 'Europe/Berlin' }).next(new Date());
 */
export function parseSchedule(schedule: ScheduleExpression | CronSchedule): Calendar {
  return new ZonedCalendar(copySchedule(schedule));
}

/** A checked copy for storing: plain JSON in object form, with its zone resolved and its bounds as ISO text. */
export function snapshotSchedule(schedule: ScheduleExpression | CronSchedule): ScheduleSnapshot {
  const snapshot = copySchedule(schedule);
  parseSchedule(snapshot);
  return snapshot;
}

function compile(schedule: ScheduleSnapshot): FieldSet {
  if (!('cron' in schedule)) return compileExpression(schedule);
  const fields = readLine(schedule.cron, schedule.dialect);
  if (fields instanceof InvalidScheduleError) throw explainRefusal(schedule.cron, schedule.dialect, fields);
  return fields;
}

/** More than any two offsets of a zone are apart. */
const MARGIN = 2 * DAY;
const EARLIEST = Date.UTC(FIRST_YEAR, 0) / 1000 - MARGIN;
const LATEST = Date.UTC(LAST_YEAR + 1, 0) / 1000 + MARGIN;

/** Lays the matches of the wall clock over a zone's changes of offset. Instants are whole seconds. */
class ZonedCalendar implements Calendar {
  readonly #wallClock: WallClock;
  readonly #zone: Zone;
  readonly #start: number;
  readonly #end: number;

  constructor(schedule: ScheduleSnapshot) {
    const { timezone, start, end } = schedule;
    this.#wallClock = new WallClock(compile(schedule));
    this.#zone = findZone(timezone);
    this.#start = start ? Math.max(EARLIEST, Math.ceil(Date.parse(start) / 1000)) : EARLIEST;
    this.#end = end ? Math.min(LATEST, Math.floor(Date.parse(end) / 1000)) : LATEST;
  }

  next(after: Date): Date | null {
    const millis = after instanceof Date ? after.getTime() : NaN;
    if (Number.isNaN(millis)) throw new InvalidArgumentError(`next() takes a valid Date, not ${show(after)}.`);
    let from = Math.max(this.#start, Math.floor(millis / 1000) + 1);
    while (from <= this.#end) {
      const span = this.#zone.spanAt(from);
      const match = this.#matchAtOffset(span, from);
      if (match < span.until) return match <= this.#end ? new Date(match * 1000) : null;
      // Leap to a distant match, unless clocks set back just ahead could bring round a time that has passed.
      from = span.until - from > MARGIN ? Math.max(span.until, match - MARGIN) : span.until;
    }
    return null;
  }

  /** The first match at or after `from`, were the span's offset to last for ever. */
  #matchAtOffset({ offset, changedAt, shift }: Span, from: number): number {
    const settledAt = changedAt + Math.abs(shift);
    if (from >= settledAt) return this.#match(from, offset);
    if (shift < 0) return this.#match(this.#wallClock.matchesEveryHour ? from : settledAt, offset);
    // A skipped time falls where the old offset would have put it, unless a regular match since the gap stands for it.
    const skipped = this.#match(from, offset - shift);
    return skipped < settledAt && skipped < this.#match(changedAt, offset) ? skipped : this.#match(from, offset);
  }

  #match(from: number, offset: number): number {
    return this.#wallClock.matchFrom(from + offset) - offset;
  }
}
