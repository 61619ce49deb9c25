import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export const MEGABYTE = 2 ** 20;

/** The milliseconds that `work` takes. */
export async function timed(work: () => unknown): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** Marks the part of a program that counts, which is all that `--profile` records. */
export async function measured<T>(work: () => Promise<T>): Promise<T> {
  const file = process.env.BENCH_PROFILE;
  if (!file) return work();
  const { Session } = await import('node:inspector/promises');
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 250 });
  await session.post('Profiler.start');
  const value = await work();
  writeFileSync(file, JSON.stringify((await session.post('Profiler.stop')).profile));
  return value;
}

/** Operations a second, after a warm-up half as long. Each call of `batch` gives how many it did. */
export async function rate(ms: number, batch: () => number | Promise<number>, callers = 1): Promise<number> {
  async function repeatFor(length: number): Promise<number> {
    const began = performance.now();
    let done = 0;
    await together(callers, async () => {
      do {
        const size = await batch();
        done += size;
      } while (performance.now() - began < length);
    });
    return (done * 1000) / (performance.now() - began);
  }
  await repeatFor(ms / 2);
  return measured(() => repeatFor(ms));
}

/** Calls `work` with 0 to `count - 1`, from so many callers at once. */
export function spread(count: number, callers: number, work: (index: number) => Promise<unknown>): Promise<void> {
  let next = 0;
  return together(callers, async () => {
    while (next < count) await work(next++);
  });
}

export async function together(count: number, work: (index: number) => Promise<unknown>): Promise<void> {
  await Promise.all(Array.from({ length: count }, (_, index) => work(index)));
}

export async function until(condition: () => boolean | Promise<boolean>, everyMs = 1): Promise<void> {
  while (!(await condition())) await sleep(everyMs);
}

/** Resident megabytes, once garbage has been collected. */
export async function settledMemory(): Promise<number> {
  globalThis.gc!();
  // Freed pages go back to the system from another thread.
  await sleep(200);
  return process.memoryUsage.rss() / MEGABYTE;
}
