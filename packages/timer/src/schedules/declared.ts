import { createHash } from 'node:crypto';
import type { CronSchedule, ScheduleExpression } from '@beanery/calendar';
import { type Draft, draft, every, isPersistent, onCalendar, SCHEDULE_OPTIONS } from '../stored/draft.ts';
import type { ScheduleOptions } from '../timer.ts';

/** One @Schedule, with its placeholders filled in. */
export interface DeclaredSchedule {
  method: string;
  /** Among the schedules of its method. */
  position: number;
  when: { calendar: ScheduleExpression | CronSchedule } | { interval: number };
  options: ScheduleOptions;
}

/** Throws a BeaneryError on a bad schedule or option. */
export function checkDeclaredSchedule(declared: DeclaredSchedule): void {
  isPersistent(declared.options, SCHEDULE_OPTIONS);
  draftSchedule(declared, Date.now());
}

export function draftSchedule({ when, options }: DeclaredSchedule, now: number): Draft {
  const timing = 'calendar' in when ? onCalendar(when.calendar, now) : every(when.interval, when.interval, now);
  const drafted = draft(timing, options);
  const { missed = 'once', retry = {} } = drafted.details;
  // As declared, not as resolved: a node in another default time zone must not take the schedule for changed.
  const declaration = JSON.stringify(['calendar' in when ? fieldsOf(when.calendar) : when.interval, missed, retry]);
  drafted.details.fingerprint = createHash('sha256').update(declaration).update(drafted.payload).digest('base64url');
  return drafted;
}

/** The same whatever the order of the fields, and whether a value is written as a number or as text. */
function fieldsOf(schedule: ScheduleExpression | CronSchedule): string[] {
  return Object.entries(typeof schedule === 'string' ? { cron: schedule } : schedule)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${value.valueOf()}`)
    .sort();
}
