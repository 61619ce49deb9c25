import { inspect } from 'node:util';
import type { CronSchedule, ScheduleExpression } from '@beanery/calendar';
import { hidePasswords, messageOf, printable, showDuration } from '@beanery/core';
import { decodeValue, NEVER, type Work } from '@beanery/store';
import { readDetails, type TimerDetails } from './details.ts';
import { methodOfLane, ownerOfLane } from './lanes.ts';

/** A stored timer as plain JSON, with instants in ISO form. `when` and `info` are safe to print; other texts are as given. */
export interface TimerDescription {
  /** Also the timer's handle. */
  id: string;
  /** Or the `owner` of a standalone service. */
  component: string;
  /** The method of a @Schedule. */
  method?: string;
  kind: 'single-action' | 'interval' | 'calendar' | 'damaged';
  state: 'waiting' | 'retrying' | 'running' | 'paused' | 'failed';
  /** `once`, `every 5 s`, or the schedule. */
  when: string;
  key?: string;
  entity?: string;
  info?: string;
  createdAt?: string;
  /** When the callback is next tried. Absent if it never will be. */
  dueAt?: string;
  /** The expiration that the try is for. */
  scheduledAt?: string;
  attempts: number;
  remainingRepetitions?: number;
  missed?: string;
  /** How a repeating timer's last expiration ended. */
  last?: { at?: string; outcome: string };
  error?: string;
}

/** Never throws, whatever the row holds. */
export function describeTimer(work: Work): TimerDescription {
  return {
    id: work.id,
    component: ownerOfLane(work.lane),
    method: methodOfLane(work.lane),
    state: stateOf(work),
    key: work.key,
    entity: work.entity,
    info: describeInfo(work.payload),
    createdAt: iso(work.createdAt),
    dueAt: work.state === 'failed' ? undefined : iso(work.dueAt),
    attempts: work.attempts,
    error: work.error && hidePasswords(String(work.error)),
    ...describeDetails(work),
  };
}

function describeDetails(work: Work): Pick<TimerDescription, 'kind' | 'when'> & Partial<TimerDescription> {
  try {
    const details = readDetails(work);
    const timing = describeTiming(details);
    return {
      ...timing,
      scheduledAt: iso(details.scheduledAt),
      remainingRepetitions: details.remaining,
      missed: timing.kind === 'single-action' ? undefined : printable(details.missed ?? 'once'),
      last: details.last && { at: iso(details.last.at), outcome: printable(details.last.outcome) },
    };
  } catch {
    return { kind: 'damaged', when: 'unknown' };
  }
}

function describeTiming({ interval, schedule }: TimerDetails): Pick<TimerDescription, 'kind' | 'when'> {
  if (schedule !== undefined) return { kind: 'calendar', when: describeSchedule(schedule) };
  if (interval !== undefined) return { kind: 'interval', when: `every ${showDuration(interval)}` };
  return { kind: 'single-action', when: 'once' };
}

/** `0 9 * * * timezone=UTC`, `hour=9 dayOfWeek=Mon-Fri`. */
export function describeSchedule(schedule: ScheduleExpression | CronSchedule): string {
  const words = Object.entries(typeof schedule === 'string' ? { cron: schedule } : schedule)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) =>
      name === 'cron' ? value : `${name}=${value instanceof Date ? value.toISOString() : value}`,
    );
  return printable(words.join(' '));
}

function describeInfo(payload: Uint8Array): string | undefined {
  try {
    const info = decodeValue(payload);
    const options = { depth: 6, maxStringLength: 2000, breakLength: Infinity, compact: true };
    return info === undefined ? undefined : printable(inspect(info, options));
  } catch (error) {
    return printable(`(unreadable: ${messageOf(error)})`);
  }
}

function stateOf({ state, attempts }: Work): TimerDescription['state'] {
  if (state === 'claimed') return 'running';
  if (state === 'paused' || state === 'failed') return state;
  return attempts > 0 ? 'retrying' : 'waiting';
}

function iso(instant: number): string | undefined {
  return Math.abs(instant) < NEVER ? new Date(instant).toISOString() : undefined;
}

/** The warning that both a start and `beanery check` give. */
export function describeNeverDue(label: string, schedule: ScheduleExpression | CronSchedule): string {
  return `A timer of ${label} will never fire: no instant from now on matches its schedule (${describeSchedule(schedule)}).`;
}
