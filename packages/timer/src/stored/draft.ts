import { type CronSchedule, type ScheduleExpression, snapshotSchedule } from '@beanery/calendar';
import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkOptions,
  checkText,
  InvalidArgumentError,
  show,
  toInstant,
  toMillis,
} from '@beanery/core';
import { encodeValue, readRetry } from '@beanery/store';
import type { TimerConfig } from '../timer.ts';
import { MISSED_POLICIES, type TimerDetails } from './details.ts';
import { nextMatch, repeats } from './recurrence.ts';

export const LONGEST_KEY = 512;
export const SCHEDULE_OPTIONS = ['info', 'persistent', 'missed', 'retry'];
export const CONFIG_OPTIONS = [...SCHEDULE_OPTIONS, 'key', 'repetitions'];

/** A checked timer that is not stored yet. It shares nothing with the arguments that it was made from. */
export interface Draft {
  readonly key: string | undefined;
  readonly details: TimerDetails;
  readonly payload: Uint8Array;
}

export function once(when: unknown, now: number): TimerDetails {
  return { scheduledAt: toInstant(when, now, "The timer's `when`") };
}

export function every(first: unknown, interval: unknown, now: number): TimerDetails {
  const scheduledAt = toInstant(first, now, "The timer's `first`");
  const millis = toMillis(interval, "The timer's `interval`");
  if (millis === 0) throw new InvalidArgumentError(`The timer's \`interval\` must be above 0, not ${show(interval)}.`);
  return { scheduledAt, interval: millis };
}

export function onCalendar(given: ScheduleExpression | CronSchedule, now: number): TimerDetails {
  const schedule = snapshotSchedule(given);
  return { scheduledAt: nextMatch(schedule, now), schedule };
}

/** Checks the config's shape and tells which store, and so which clock, the timer is for. */
export function isPersistent(config: TimerConfig | undefined, options: readonly string[]): boolean {
  checkOptions(config, options, "The timer's config");
  return config?.persistent === undefined || checkBoolean(config.persistent, 'persistent');
}

/** Adds the config to `details`, which one of the functions above has just made. */
export function draft(details: TimerDetails, { info, key, missed, repetitions, retry }: TimerConfig = {}): Draft {
  if (missed !== undefined) details.missed = checkChoice(missed, MISSED_POLICIES, 'missed');
  if (retry !== undefined) details.retry = readRetry(retry, 'retry');
  if (repetitions !== undefined) details.remaining = checkInteger(repetitions, 'repetitions', 1);
  if (repetitions !== undefined && repetitions > 1 && !repeats(details)) {
    throw new InvalidArgumentError(
      `repetitions is ${repetitions}, but a single-action timer fires once. Use createIntervalTimer.`,
    );
  }
  return {
    key: key === undefined ? undefined : checkText(key, 'key', LONGEST_KEY),
    details,
    payload: encodeValue(info, 'info'),
  };
}
