import type { CronSchedule, ScheduleExpression } from '@beanery/calendar';
import type { ScheduleOptions } from '@beanery/timer';
import { type Bare, type Decorator, decorator } from './annotations.ts';

/**
 * Calls this method on a schedule, and may be repeated. `${key}` and `${key:default}` are read from the
 * configuration at start, and `'off'` disables the schedule.
 *
 * @example
 * \@Schedule({ hour: 2, dayOfWeek: 'Mon-Fri', timezone: 'Europe/Berlin' })
 * \@Schedule('${reports.cron:0 2 * * *}')
 */
export const Schedule: {
  (schedule: (ScheduleExpression | Exclude<CronSchedule, string>) & ScheduleOptions): Decorator;
  (cron: string, options?: ScheduleOptions & { timezone?: string }): Decorator;
} = decorator('Schedule');

/** Several schedules for one method. */
export const Schedules: (...schedules: (ScheduleExpression & ScheduleOptions)[]) => Decorator = decorator('Schedules');

/** The one method that receives the timers which this component creates. It takes the `Timer`, or nothing. */
export const Timeout: Bare<[]> = decorator('Timeout');
