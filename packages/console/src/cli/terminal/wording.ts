import { showDuration } from '@beanery/core';
import { DateTime } from 'luxon';
import type { Count } from '../../operations/index.ts';

export const showNumber = (value: number) => value.toLocaleString('en-US');

export const showCount = ({ value, capped }: Count) => `${showNumber(value)}${capped ? '+' : ''}`;

/** `1 timer`, `2,000 timers`, `100,000+ timers`. */
export function counted(amount: number | Count, noun: string): string {
  const count = typeof amount === 'number' ? { value: amount, capped: false } : amount;
  return `${showCount(count)} ${noun}${count.value === 1 ? '' : 's'}`;
}

/** `in 5 min`, `2 h ago`. */
export function relative(instant: string, now: string): string {
  const ahead = Date.parse(instant) - Date.parse(now);
  if (Math.abs(ahead) < 1000) return 'now';
  return ahead > 0 ? `in ${showDuration(ahead)}` : `${showDuration(-ahead)} ago`;
}

/** In the process's time zone, with the distance from now. */
export function showInstant(instant: string | undefined, now: string): string | undefined {
  return instant && `${DateTime.fromISO(instant).toFormat('yyyy-MM-dd HH:mm:ss ZZ')} (${relative(instant, now)})`;
}

export const firstLine = (text: string) => text.split(/\r?\n/, 1)[0]!;

/** As a shell would need it. */
export function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}
