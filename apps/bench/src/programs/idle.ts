import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Container, Messaging } from 'beanery';
import { Tally } from '../measuring/tally.ts';
import { measured, timed } from '../measuring/timing.ts';
import { farFuture } from '../queues/backlog.ts';
import { handlers, Listener, Reminders } from '../queues/beanery.ts';
import { job, QUEUE } from '../queues/queue.ts';

/** The processor time of a node that listens on an empty queue and has a timer far ahead. */
export default async function idle({ url, ms }: { url: string; ms: number }) {
  const container = new Container({ store: url, components: [Listener, Reminders] });
  await container.start();
  const tally = new Tally(1);
  handlers.message = tally.add;
  await container.get(Messaging).startDelivery(Listener);
  await container.get(Reminders).set(0, farFuture());
  await sleep(ms / 10);

  const before = process.cpuUsage();
  const elapsed = await measured(() => timed(() => sleep(ms)));
  const { user, system } = process.cpuUsage(before);

  // It must have been listening all along.
  await container.get(Messaging).send(QUEUE, job(0));
  await tally.complete;
  assert.equal(container.state, 'running');
  await container.stop();
  return { percent: ((user + system) / 1000 / elapsed) * 100 };
}
