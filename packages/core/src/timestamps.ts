import type { Log } from './logger.ts';

const YEAR = 365 * 86_400_000;

export const PASS_A_DATE = 'For a point in time, pass new Date(timestamp).';
export const PASS_A_LENGTH = 'Pass the length of time itself, without Date.now().';

/** Whether a duration is a number such as `Date.now() + 5000`. A test may have set `now` far from the real time. */
export function isTimestamp(duration: unknown, now: number): boolean {
  const millis = typeof duration === 'string' ? Number(duration) : duration;
  // A test's clock may stand near 1970, where every duration is a timestamp too.
  if (typeof millis !== 'number' || !(millis > 20 * YEAR)) return false;
  return [now, Date.now()].some((instant) => millis > instant - YEAR && millis < instant + 10 * YEAR);
}

/** Warns once for each `what`. */
export function warnOfTimestamp(log: Log, duration: unknown, what: string, remedy: string): void {
  const millis = Number(duration);
  log.warnOnce(
    `timestamp as ${what}`,
    `${what} is ${millis}, which looks like the timestamp of ${new Date(millis).toJSON()}. ` +
      `A number is a duration, so it is read as ${Math.round(millis / YEAR)} years. ${remedy}`,
  );
}
