import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { Tally } from '../measuring/tally.ts';
import { timed, until } from '../measuring/timing.ts';
import { open } from '../queues/beanery.ts';
import { fill } from '../queues/queue.ts';

/** Drains one queue with so many processes. This one only sends and watches. */
export default async function nodes(input: { url: string; nodes: number; count: number; warmUp: number }) {
  const queue = await open(input);
  const children = Array.from({ length: input.nodes }, () => fork(process.argv[1]!, ['node', JSON.stringify(input)]));
  const replies = () => Promise.all(children.map(replyOf));
  function tellAll(order: 'start' | 'stop' | 'close'): Promise<number[][]> {
    for (const child of children) child.send(order);
    return replies();
  }

  async function drain(count: number) {
    await fill(queue, count);
    const ms = await timed(async () => {
      await tellAll('start');
      await until(async () => (await queue.unfinished(1)) === 0, 10);
    });
    const shares = await tellAll('stop');
    const tally = new Tally(count);
    for (const n of shares.flat()) tally.add(n);
    tally.check();
    return { perSecond: (count * 1000) / ms, shares: shares.map(({ length }) => length) };
  }

  await replies();
  await drain(input.warmUp * input.nodes);
  const result = await drain(input.count);
  await tellAll('close');
  await queue.close();
  return result;
}

async function replyOf(child: ChildProcess): Promise<number[]> {
  const [handled] = await once(child, 'message');
  return handled;
}
