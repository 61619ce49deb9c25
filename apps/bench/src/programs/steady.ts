import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Container, Messaging } from 'beanery';
import { connect } from '../measuring/database.ts';
import { measured, MEGABYTE, together, until } from '../measuring/timing.ts';
import { handlers, Listener, Reminders, storedWork } from '../queues/beanery.ts';
import { job, QUEUE } from '../queues/queue.ts';

const TICK_MS = 20;
const MESSAGES_A_TICK = 20;
const TIMERS_A_TICK = 4;
const SAMPLES = 60;

/** 1,000 messages and 200 timers a second, all handled as they come. */
export default async function steady({ url, ms }: { url: string; ms: number }) {
  const container = new Container({ store: url, components: [Listener, Reminders] });
  await container.start();
  const [messaging, reminders] = [container.get(Messaging), container.get(Reminders)];
  const db = await connect(url);
  let sent = 0;
  let handled = 0;
  handlers.message = handlers.timer = () => void handled++;
  await messaging.startDelivery(Listener);

  const began = performance.now();
  const sleepUntil = (offset: number) => sleep(Math.max(began + offset - performance.now(), 0));
  const series = { resident: [] as number[], heap: [] as number[], database: [] as number[] };

  async function load(): Promise<void> {
    for (let tick = 1; performance.now() - began < ms; tick++) {
      await Promise.all([
        together(MESSAGES_A_TICK, () => messaging.send(QUEUE, job(sent++))),
        together(TIMERS_A_TICK, () => reminders.set(sent, Date.now() + 1000, `timer:${sent++}`)),
      ]);
      await sleepUntil(tick * TICK_MS);
    }
  }

  async function sample(): Promise<void> {
    for (let index = 1; index <= SAMPLES; index++) {
      await sleepUntil((index * ms) / SAMPLES);
      globalThis.gc!();
      const { rss, heapUsed } = process.memoryUsage();
      series.resident.push(rss / MEGABYTE);
      series.heap.push(heapUsed / MEGABYTE);
      series.database.push((await db.bytes()) / MEGABYTE);
    }
  }

  await measured(() => Promise.all([load(), sample()]));
  const perSecond = (sent * 1000) / (performance.now() - began);
  await until(async () => (await storedWork(db, 1)) === 0, 50);
  assert.equal(handled, sent, 'more or fewer jobs were handled than sent');
  await container.stop();
  await db.close();

  const figures = Object.entries(series).flatMap(([name, samples]) => [
    [name, peak(samples, 2)],
    [`${name}Growth`, peak(samples, 2) / peak(samples, 1)],
    [`${name}Samples`, samples],
  ]);
  return { perSecond, ...Object.fromEntries(figures) };
}

/** The highest sample in one third of the run, counted from 0. Peaks, since vacuum and checkpoints make a sawtooth. */
function peak(samples: number[], third: number): number {
  return Math.max(...samples.slice((third * SAMPLES) / 3, ((third + 1) * SAMPLES) / 3));
}
