import assert from 'node:assert/strict';
import { rate } from '../measuring/timing.ts';
import { job, queues } from '../queues/queue.ts';

const senders = { ...queues, bareTable: () => import('../queues/bare-table.ts') };

export default async function send(input: { using: keyof typeof senders; url: string; callers: number; ms: number }) {
  const sender = await (await senders[input.using]()).open(input);
  let sent = 0;
  async function sendOne(): Promise<number> {
    await sender.send(job(sent++));
    return 1;
  }
  const perSecond = await rate(input.ms, sendOne, input.callers);
  assert.equal(await sender.unfinished(), sent, 'not every send was stored');
  await sender.close();
  return { perSecond };
}
