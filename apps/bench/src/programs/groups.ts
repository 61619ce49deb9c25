import assert from 'node:assert/strict';
import { Tally } from '../measuring/tally.ts';
import { measured, spread, timed, until } from '../measuring/timing.ts';
import { open } from '../queues/beanery.ts';
import { CALLERS, job, QUEUE } from '../queues/queue.ts';

/** The time to send two messages to each of `count` groups, and then to handle them. */
export default async function groups({ url, count, warmUp }: { url: string; count: number; warmUp: number }) {
  const queue = await open({ url });

  async function sendAndDrain(size: number) {
    const sendToEach = (first: number) =>
      spread(size, CALLERS, (group) => queue.messaging.send(QUEUE, job(first + group), { group: `group-${group}` }));
    const sendMs = await timed(() => sendToEach(0).then(() => sendToEach(size)));

    const tally = new Tally(2 * size);
    const begun = new Set<number>();
    let overtaken = 0;
    const stop = await queue.consume((n) => {
      if (n < size) begun.add(n);
      else if (!begun.has(n - size)) overtaken++;
      tally.add(n);
    });
    await tally.complete;
    await until(async () => (await queue.unfinished(1)) === 0);
    const drainMs = performance.now() - tally.beganAt;
    await stop();
    tally.check();
    assert.equal(overtaken, 0, 'a group was handled out of order');
    return { sendMs, drainMs };
  }

  await sendAndDrain(warmUp);
  const result = await measured(() => sendAndDrain(count));
  await queue.close();
  return result;
}
