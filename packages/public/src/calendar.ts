export {
  type Calendar,
  type CronSchedule,
  InvalidScheduleError,
  parseSchedule,
  type ScheduleExpression,
} from '@beanery/calendar';
