import { type Calendar, type CronSchedule, parseSchedule, type ScheduleExpression } from '@beanery/calendar';
import { NEVER } from '@beanery/store';
import type { TimerDetails } from './details.ts';

const CACHED_CALENDARS = 1000;
const calendars = new Map<string, Calendar>();

export function repeats(details: TimerDetails): boolean {
  return details.interval !== undefined || details.schedule !== undefined;
}

/** The first expiration after both the pending one and `instant`, or NEVER. */
export function following(details: TimerDetails, instant: number): number {
  const { scheduledAt, interval, schedule } = details;
  const after = Math.max(scheduledAt, instant);
  if (after >= NEVER) return NEVER;
  if (schedule !== undefined) return nextMatch(schedule, after);
  if (interval === undefined) return NEVER;
  return Math.min(scheduledAt + (Math.floor((after - scheduledAt) / interval) + 1) * interval, NEVER);
}

/** The expiration that comes after a call made at `now`. Unless all are wanted, it stands for those due by then. */
export function afterCall(details: TimerDetails, now: number): number {
  if (details.remaining === 1) return NEVER;
  return following(details, details.missed === 'all' ? details.scheduledAt : now);
}

export function nextMatch(schedule: ScheduleExpression | CronSchedule, after: number): number {
  const text = JSON.stringify(schedule);
  let calendar = calendars.get(text);
  if (!calendar) {
    if (calendars.size === CACHED_CALENDARS) calendars.clear();
    calendars.set(text, (calendar = parseSchedule(schedule)));
  }
  return calendar.next(new Date(after))?.getTime() ?? NEVER;
}
