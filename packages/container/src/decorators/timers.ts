import type { CronDialect, CronSchedule, ScheduleExpression } from '@beanery/calendar';
import type { ScheduleOptions } from '@beanery/timer';
import { type Bare, type Decorator, decorator } from './annotations.ts';

/**
 * Calls this method on a schedule, and may be repeated. `${key}` and `${key:default}` are read from the
 * configuration at start, and `'off'` disables the schedule.
 *
 * @example
 * \@Schedule({ hour: 2, dayOfWeek: 'Mon-Fri', timezone: 'Europe/Berlin' })
 * \@Schedule('${reports.cron:0 2 * * *}')
 * \@Schedule('0 10 ? * 2-6 *', { dialect: 'aws' })
 */
export const Schedule: {
  (schedule: (ScheduleExpression | Exclude<CronSchedule, string>) & ScheduleOptions): Decorator;
  (cron: string, options?: ScheduleOptions & { timezone?: string; dialect?: CronDialect }): Decorator;
} = decorator('Schedule');

/** Several schedules for one method. */
export const Schedules: (
  ...schedules: ((ScheduleExpression | Exclude<CronSchedule, string>) & ScheduleOptions)[]
) => Decorator = decorator('Schedules');

/** The one method that receives the timers which this component creates. It takes the `Timer`, or nothing. */
export const Timeout: Bare<[]> = decorator('Timeout');
