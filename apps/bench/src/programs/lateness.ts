import assert from 'node:assert/strict';
import { median, percentile } from '../measuring/statistics.ts';
import { Tally } from '../measuring/tally.ts';
import { measured, spread, until } from '../measuring/timing.ts';
import { CALLERS, queues } from '../queues/queue.ts';

/** Its multiples fall evenly, and in no order, between whole numbers. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export default async function lateness(input: { using: 'beanery' | 'bullmq'; url: string; count: number; ms: number }) {
  let onFire: (n: number) => void;
  const timers = await (await queues[input.using]()).openTimers(input.url, (n) => onFire(n));

  /** Sets timers for one to three times `shortest` from now, and gives how late each fired. */
  async function fire(count: number, shortest: number): Promise<number[]> {
    const tally = new Tally(count);
    const dueAt: number[] = [];
    const late: number[] = [];
    onFire = (n) => {
      late.push(performance.timeOrigin + performance.now() - dueAt[n]!);
      tally.add(n);
    };
    await spread(count, CALLERS, (n) => {
      dueAt[n] = Date.now() + Math.round(shortest * (1 + 2 * ((n * GOLDEN_RATIO) % 1)));
      return timers.schedule(n, dueAt[n]);
    });
    await tally.complete;
    await until(async () => (await timers.unfinished(1)) === 0);
    tally.check();
    // Due times are whole milliseconds of the wall clock, which the finer clock follows only nearly.
    assert.ok(Math.min(...late) > -1, 'a timer fired early');
    return late;
  }

  await fire(input.count, input.ms / 10);
  const late = await measured(() => fire(input.count, input.ms));
  await timers.close();
  return { p99: percentile(late, 99), p50: median(late) };
}
