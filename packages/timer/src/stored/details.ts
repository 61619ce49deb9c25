import type { CronSchedule, ScheduleExpression } from '@beanery/calendar';
import { IllegalStateError, show } from '@beanery/core';
import type { NewWork, Retry } from '@beanery/store';
import type { TraceCarrier } from '@beanery/telemetry';

export const MISSED_POLICIES = ['once', 'all', 'skip'] as const;

/** What is stored with a timer beside its info. This is part of the stored format. */
export type TimerDetails = {
  /** The pending expiration. The work's due time is later while a retry waits, and earlier after "run now". */
  scheduledAt: number;
  /** A repeating timer has one of `interval` and `schedule`. */
  interval?: number;
  schedule?: ScheduleExpression | CronSchedule;
  missed?: (typeof MISSED_POLICIES)[number];
  /** The calls left, the pending one included. */
  remaining?: number;
  retry?: Partial<Retry>;
  /** The trace that created the timer, until its first expiration is over. */
  trace?: TraceCarrier;
  /** Of a @Schedule's declaration, to tell at the next start whether it has changed. */
  fingerprint?: string;
  last?: { at: number; outcome: 'succeeded' | 'failed' | 'skipped' };
};

/** Checks what the rest of the package computes with, so that a damaged row cannot make a timer spin. */
export function readDetails(work: NewWork): TimerDetails {
  const details = work.details as TimerDetails | null | undefined;
  if (
    details &&
    Number.isFinite(details.scheduledAt) &&
    isAbsentOrAtLeast(details.interval, 1) &&
    isAbsentOrAtLeast(details.remaining, 1) &&
    Object.values(details.retry ?? {}).every((value) => isAbsentOrAtLeast(value, 0))
  ) {
    return details;
  }
  throw new IllegalStateError(`The stored timer ${show(work.id)} is damaged. Cancel it and create it again.`);
}

function isAbsentOrAtLeast(value: number | undefined, least: number): boolean {
  return value === undefined || (Number.isFinite(value) && value >= least);
}
