import assert from 'node:assert/strict';
import { connect } from '../measuring/database.ts';
import { Tally } from '../measuring/tally.ts';
import { measured, until } from '../measuring/timing.ts';
import { fill, type Queue, queues } from '../queues/queue.ts';

interface Input {
  using: keyof typeof queues;
  url: string;
  count: number;
  warmUp: number;
  /** Gives a slow side fewer jobs: as many as it would do in this time at the pace of its warm-up. */
  ms?: number;
  inserts?: boolean;
  /** A SQLite file for the rows of a side whose own store takes no SQL. */
  scratchUrl: string;
}

export default async function drain({ using, url, count, warmUp, ms = Infinity, inserts, scratchUrl }: Input) {
  const resultsUrl = inserts ? (url.startsWith('redis:') ? scratchUrl : url) : undefined;
  const results = resultsUrl ? await connect(resultsUrl) : undefined;
  await results?.run('create table results (n integer not null)');
  const queue = await (await queues[using]()).open({ url, resultsUrl });

  await fill(queue, warmUp);
  const pace = await drainRate(queue, warmUp);
  const jobs = Math.min(count, Math.ceil((pace * ms) / 1000));
  await fill(queue, jobs);
  if (url.startsWith('postgres:')) await analyze(url);
  const perSecond = await measured(() => drainRate(queue, jobs));

  if (results) assert.equal(await results.number('select count(*) from results'), warmUp + jobs, 'rows are missing');
  await queue.close();
  await results?.close();
  return { perSecond, jobs };
}

/** The clock runs from the first handler, so that no side pays for connecting, to the last stored acknowledgement. */
async function drainRate(queue: Queue, count: number): Promise<number> {
  const tally = new Tally(count);
  const stop = await queue.consume(tally.add);
  await tally.complete;
  await until(async () => (await queue.unfinished(1)) === 0);
  const elapsed = performance.now() - tally.beganAt;
  await stop();
  tally.check();
  return (count * 1000) / elapsed;
}

/** Gives the planner the statistics that autovacuum would have gathered on a queue older than a few seconds. */
async function analyze(url: string): Promise<void> {
  const db = await connect(url);
  await db.run('analyze').finally(db.close);
}
