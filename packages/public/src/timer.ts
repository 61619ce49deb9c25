export { type CronSchedule, InvalidScheduleError, type ScheduleExpression } from '@beanery/calendar';
export {
  BeaneryError,
  type Duration,
  IllegalStateError,
  type Instant,
  InvalidArgumentError,
  type Logger,
} from '@beanery/core';
export {
  HeapLimitError,
  LeaseLostError,
  MissingPeerError,
  type RetryPolicy,
  StoreFormatError,
  StoreUnavailableError,
} from '@beanery/store';
export {
  type FailedTimer,
  NoMoreTimeoutsError,
  NoSuchTimerError,
  type StandaloneTimerService,
  startTimerService,
  type TimeoutContext,
  type Timer,
  type TimerClock,
  type TimerConfig,
  type TimerPage,
  TimerService,
  type TimerServiceOptions,
} from '@beanery/timer';
