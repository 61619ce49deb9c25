import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../measuring/database.ts';
import { median } from '../measuring/statistics.ts';
import { Tally } from '../measuring/tally.ts';
import { together, until } from '../measuring/timing.ts';
import { open } from '../queues/beanery.ts';
import { fill, job, type Queue } from '../queues/queue.ts';

const TICK_MS = 20;
const MESSAGES_A_TICK = 40;
/** Single drains differ by a third from one to the next. */
const ROUNDS = 41;

/** Loads a queue while another transaction holds a snapshot, then drains it in turns with one in a fresh database. */
export default async function snapshot({ url, ms, count }: { url: string; ms: number; count: number }) {
  const held = await open({ url });
  const report = await connect(url);
  const freshUrl = new URL(url);
  freshUrl.pathname += '_fresh';
  await report.run(`create database ${freshUrl.pathname.slice(1)}`);
  await report.run('begin isolation level repeatable read; select 1');
  const finished = await load(held, ms);

  const fresh = await open({ url: freshUrl.href });
  const rates = { held: [] as number[], fresh: [] as number[] };
  for (let round = 0; round < ROUNDS; round++) {
    // Each goes first in turn, since a drain pays for the clean-up after the one before.
    const turns = [
      async () => rates.fresh.push(await drainRate(fresh, count)),
      async () => rates.held.push(await drainRate(held, count)),
    ];
    for (const turn of round % 2 === 0 ? turns : turns.toReversed()) await turn();
  }
  for (const queue of [held, fresh]) await until(async () => (await queue.unfinished(1)) === 0, 50);
  await Promise.all([held.close(), fresh.close(), report.close()]);
  return {
    finished,
    held: median(rates.held),
    fresh: median(rates.fresh),
    kept: median(rates.held.map((rate, round) => rate / rates.fresh[round]!)),
    rates,
  };
}

/** 2,000 messages a second, handled as they come. Gives how many. */
async function load(queue: Queue, ms: number): Promise<number> {
  let [sent, handled] = [0, 0];
  const stop = await queue.consume(() => handled++);
  const began = performance.now();
  for (let tick = 1; performance.now() - began < ms; tick++) {
    await together(MESSAGES_A_TICK, async () => queue.send(job(sent++)));
    await sleep(Math.max(began + tick * TICK_MS - performance.now(), 0));
  }
  await until(() => handled >= sent);
  await stop();
  assert.equal(handled, sent, 'more jobs were handled than sent');
  return sent;
}

/** The clock stops at the last handler, since counting what is left would itself read all the finished rows. */
async function drainRate(queue: Queue, count: number): Promise<number> {
  await fill(queue, count);
  const tally = new Tally(count);
  const stop = await queue.consume(tally.add);
  await tally.complete;
  const elapsed = performance.now() - tally.beganAt;
  await stop();
  tally.check();
  return (count * 1000) / elapsed;
}
