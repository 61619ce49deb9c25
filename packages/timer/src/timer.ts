import type { CronSchedule, ScheduleExpression } from '@beanery/calendar';
import type { RetryPolicy } from '@beanery/store';

/** How a timer is created. */
export interface TimerConfig<Info = unknown> {
  /** Copied when the timer is created, and handed back by `getInfo()`. At most 1 MiB and 100 levels. */
  info?: Info;
  /** Whether the timer is stored, and so outlives this process. Default true. */
  persistent?: boolean;
  /** Creating a timer with the key of a live one of this component replaces it, whatever its entity. */
  key?: string;
  /** What a repeating timer does about expirations that it missed. Default `'once'`. */
  missed?: 'once' | 'all' | 'skip';
  /** A repeating timer ends after this many calls. Retries do not count. */
  repetitions?: number;
  /** Overrides the default policy, field by field. */
  retry?: RetryPolicy;
}

/** The options of a `@Schedule`. */
export type ScheduleOptions = Pick<TimerConfig, 'info' | 'persistent' | 'missed' | 'retry'>;

/** A timer as it stood when it was created, looked up or delivered. Look it up again to see later changes. */
export interface Timer<Info = unknown> {
  /** Stops further expirations, as part of the current transaction. Rejects with NO_SUCH_TIMER once it is gone. */
  cancel(): Promise<void>;
  /** A string that `getTimer` turns back into this timer, in any process. A non-persistent timer has none. */
  getHandle(): string;
  getInfo(): Info;
  /** When the callback is next due; in a callback, the following expiration. NO_MORE_TIMEOUTS if there is none. */
  getNextTimeout(): Date;
  /** The milliseconds until `getNextTimeout()`, or 0 if that has passed. */
  getTimeRemaining(): number;
  /** A calendar timer's schedule, with its time zone, and its dialect if it has one. */
  getSchedule(): ScheduleExpression | CronSchedule;
  isCalendarTimer(): boolean;
  isPersistent(): boolean;
  getKey(): string | undefined;
  getEntityId(): string | undefined;
  /** The calls still to come, not counting one in progress. Undefined without `repetitions`. */
  getRemainingRepetitions(): number | undefined;
  /** In a callback: the instant that this expiration was due. It is the same on every try. */
  getScheduledTime(): Date;
  /** In a callback: which try this is, from 1. Elsewhere: the tries made so far. */
  getAttempt(): number;
}

/** A timer whose last expiration used up its attempts. It is kept until `retry()` or `cancel()`. */
export interface FailedTimer<Info = unknown> extends Timer<Info> {
  /** Why the last attempt failed. */
  getError(): string;
  /** Makes it due now, with a fresh set of attempts. */
  retry(): Promise<void>;
}

/** The alternative to `@Timeout`. */
export interface TimedObject {
  ejbTimeout(timer: Timer): unknown;
}

/** One page of a listing. */
export interface TimerPage {
  /** Default: no limit. */
  limit?: number;
  /** The last timer of the page before, or its handle. It need not exist any more. */
  after?: Timer | string;
}
