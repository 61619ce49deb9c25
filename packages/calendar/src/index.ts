export { type Calendar, parseSchedule, snapshotSchedule } from './calendar.ts';
export { InvalidScheduleError } from './errors.ts';
export { type CronSchedule, SCHEDULE_KEYS, type ScheduleExpression, type ScheduleSnapshot } from './schedule.ts';
