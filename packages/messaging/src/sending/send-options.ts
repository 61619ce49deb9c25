import {
  checkInteger,
  checkOptions,
  isTimestamp,
  type Log,
  PASS_A_DATE,
  PASS_A_LENGTH,
  toInstant,
  toMillis,
  warnOfTimestamp,
} from '@beanery/core';
import { DEFAULT_PRIORITY } from '@beanery/store';
import { checkName, checkShortText } from '../destination.ts';
import { type Draft, dueByExpiry, type Envelope } from '../envelope.ts';
import type { SendOptions } from '../messaging.ts';
import { readProperties } from '../properties.ts';

export const SEND_OPTION_KEYS: readonly (keyof SendOptions)[] = [
  'delay',
  'timeToLive',
  'priority',
  'group',
  'dedupeKey',
  'properties',
  'correlationId',
  'replyTo',
];

/** What the messages of one send share. */
export type Terms = Omit<Draft, 'id' | 'payload'>;

export function readSendOptions(options: SendOptions | undefined, now: number, log: Log): Terms {
  if (options === undefined) {
    return { dueAt: now, priority: DEFAULT_PRIORITY, key: undefined, group: undefined, details: {} };
  }
  checkOptions(options, SEND_OPTION_KEYS, "A message's options object");
  const { delay, timeToLive, priority, group, dedupeKey, properties, correlationId, replyTo } = options;
  const details: Envelope = {};
  if (properties !== undefined) details.properties = readProperties(properties);
  if (correlationId !== undefined) details.correlationId = checkShortText(correlationId, 'correlationId');
  if (replyTo !== undefined) details.replyTo = checkName(replyTo, 'replyTo');
  if (isTimestamp(delay, now)) warnOfTimestamp(log, delay, "A message's `delay`", PASS_A_DATE);
  if (isTimestamp(timeToLive, now)) warnOfTimestamp(log, timeToLive, "A message's `timeToLive`", PASS_A_LENGTH);
  const lifetime = timeToLive === undefined ? 0 : toMillis(timeToLive, 'timeToLive');
  if (lifetime > 0) details.expiresAt = now + lifetime;
  return {
    // A date in the past must not jump the queue.
    dueAt: dueByExpiry(delay === undefined ? now : Math.max(now, toInstant(delay, now, 'delay')), details),
    priority: priority === undefined ? DEFAULT_PRIORITY : checkInteger(priority, 'priority', 0, 9),
    key: dedupeKey === undefined ? undefined : checkShortText(dedupeKey, 'dedupeKey'),
    group: group === undefined ? undefined : checkShortText(group, 'group'),
    details,
  };
}
