export { type Calendar, parseSchedule, snapshotSchedule } from './calendar.ts';
export { type CronDialect, DIALECT_NAMES } from './dialects.ts';
export { doubtAbout } from './doubts.ts';
export { InvalidScheduleError } from './errors.ts';
export {
  type CronSchedule,
  FIELD_KEYS,
  SCHEDULE_KEYS,
  type ScheduleExpression,
  type ScheduleSnapshot,
} from './schedule.ts';
