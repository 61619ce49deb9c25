import type { CronSchedule, ScheduleExpression } from '@beanery/calendar';
import type { Duration, Instant } from '@beanery/core';
import type { FailedTimer, Timer, TimerConfig, TimerPage } from './timer.ts';

/**
 * Injectable: the timers of the component that it was injected into. Changes are part of the current transaction.
 *
 * @example
 * await timers.createSingleActionTimer('10 minutes', { info: seat, key: `hold:${seat}` });
 */
export abstract class TimerService {
  /** Fires once, after a delay or at an instant. */
  abstract createSingleActionTimer<I>(when: Duration | Instant, config?: TimerConfig<I>): Promise<Timer<I>>;

  /** Fires at `first`, and then at every `interval` counted from there. */
  abstract createIntervalTimer<I>(
    first: Duration | Instant,
    interval: Duration,
    config?: TimerConfig<I>,
  ): Promise<Timer<I>>;

  /** Fires at each instant that the schedule matches. */
  abstract createCalendarTimer<I>(
    schedule: ScheduleExpression | CronSchedule,
    config?: TimerConfig<I>,
  ): Promise<Timer<I>>;

  /** Short for `createSingleActionTimer(when, { info })`. */
  abstract createTimer<I>(when: Duration | Instant, info: I): Promise<Timer<I>>;
  /** Short for `createIntervalTimer(first, interval, { info })`. */
  abstract createTimer<I>(first: Duration | Instant, interval: Duration, info: I): Promise<Timer<I>>;

  /** This component's live timers, those of its `@Schedule` methods included. */
  abstract getTimers(page?: TimerPage): Promise<Timer[]>;

  /** The live timers of every component in the application. */
  abstract getAllTimers(page?: TimerPage): Promise<Timer[]>;

  /** This component's timers that have used up their attempts. */
  abstract getFailedTimers(page?: TimerPage): Promise<FailedTimer[]>;

  /** The timer with this handle. Rejects with NO_SUCH_TIMER once the timer is gone. */
  abstract getTimer(handle: string): Promise<Timer>;

  /** This component's live timer with this key. */
  abstract findTimer(key: string): Promise<Timer | undefined>;

  /** The same service, narrowed to the timers of one entity. Timers created through it belong to that entity. */
  abstract forEntity(id: string): TimerService;

  /** Cancels this component's timers, failed ones too, and gives their number. */
  abstract cancelAll(): Promise<number>;
}
