import { eventually, freshStore, onEnd, signal, startProxy } from '@beanery/test-support';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { MAIL, openNode, PAUSE, range, stopPolling, valueOf } from './harness.ts';

// Only PostgreSQL answers while other things happen: SQLite's statements are synchronous.

const DONE = { type: 'done' };

let url, proxy, node, store;

beforeEach(async () => {
  url = await freshStore('postgres');
  proxy = await startProxy(url);
  ({ store } = node = await openNode(proxy.url));
});

const job = (n, fields) => node.add(n, { id: `job ${n}`, dueAt: 0, ...fields });
const jobs = (count) => range(count).map((n) => job(n));
const claimed = async () => (await node.db.sql`select 1 from beanery.work where state = 'claimed'`).length;
const drained = () => eventually(async () => expect(await store.count(MAIL)).toBe(0));

/** A node looks at its lanes once more when its listener has connected. */
async function listening() {
  const listeners = "select 1 from pg_stat_activity where query = 'listen beanery' and datname = current_database()";
  await eventually(async () => expect((await node.db.query(listeners)).rows).toHaveLength(1));
  await store.rest();
}

describe('a node that claims five at a time for one handler', () => {
  let seen, stall;

  beforeEach(async () => {
    // With no time passing, every handler counts as quick, however busy the machine is.
    const stopwatch = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
    onEnd(() => stopwatch.mockRestore());
    seen = [];
    stall = undefined;
    node.consume(async (claim) => {
      const value = valueOf(claim.work);
      if (value !== 'warm-up') seen.push(value);
      await stall?.promise;
      await claim.settle(DONE);
    });
    for (const n of range(10)) {
      await store.write([node.add('warm-up', { id: `${n}`, dueAt: 0 })]);
      await drained();
      await store.rest();
    }
  });

  test('hands back the rest of a short batch when the first turns out slow', async () => {
    stall = signal();
    const answer = proxy.delayAnswer('job 0');
    await store.write(jobs(4));
    const deliver = await answer;
    expect(await claimed()).toBe(4);
    deliver();
    await eventually(async () => expect(await claimed()).toBe(1));
    expect(seen).toEqual([0]);
  });

  test('begins with higher priority that was committed while its claim was under way', async () => {
    const answer = proxy.delayAnswer('job 0');
    await store.write(jobs(5));
    const deliver = await answer;
    await store.write([job('urgent', { priority: 9 })]);
    deliver();
    await drained();
    expect(seen).toEqual(['urgent', ...range(5)]);
  });

  test('keeps the order where it hands back one batch while the next is under way', async () => {
    stall = signal();
    const answer = proxy.delayAnswer('job 5');
    await store.write(jobs(10));
    const deliver = await answer;
    await eventually(async () => expect(await claimed()).toBe(6));
    stall.resolve();
    deliver();
    await drained();
    expect(seen).toEqual(range(10));
  });
});

test.for(['ready', 'suspect'])('%s work that is removed while its claim is under way never begins', async (state) => {
  await store.write(jobs(2));
  await node.db.sql`update beanery.work set state = ${state}`;
  const answer = proxy.delayAnswer('job 0');
  const seen = node.collect({ concurrency: 2 });
  const deliver = await answer;
  await store.write([{ type: 'remove', filter: { id: 'job 0' } }]);
  deliver();
  await drained();
  expect(seen).toEqual([1]);
});

test('a lane that is resumed while a look at it is under way goes on, with no poll to help', async () => {
  stopPolling();
  await store.write([PAUSE, job(0)]);
  const seen = node.collect();
  await listening();
  const answer = proxy.delayAnswer('next_due');
  void store.rest();
  const deliver = await answer;
  await store.write([{ type: 'delete', kind: PAUSE.entry.kind, name: PAUSE.entry.name }]);
  deliver();
  await eventually(() => expect(seen).toEqual([0]));
});

test('work whose commit got no answer is not reported as unfinished', async () => {
  await store.write([job(0)]);
  const cut = proxy.cutAfter('beanery.finish');
  node.consume((claim) => node.inTransaction(() => claim.settle(DONE)));
  await cut;
  await drained();
  await eventually(async () => expect(await store.rest()).toBe(0));
  expect(node.logger.lines.filter(({ level }) => level === 'error')).toEqual([]);
});

test.for([-3_600_000, 3_600_000])("work begins on time though the node's clock is off by %i ms", async (skew) => {
  const { now } = Date;
  const wallClock = vi.spyOn(Date, 'now').mockImplementation(() => now() + skew);
  onEnd(() => wallClock.mockRestore());
  stopPolling();
  const skewed = await openNode(url);
  const lateness = signal();
  const dueAt = skewed.store.now() + 300;
  skewed.consume((claim) => (lateness.resolve(now() - dueAt), claim.settle(DONE)));
  await skewed.store.write([skewed.add('x', { dueAt })]);
  expect(await lateness.promise).toBeGreaterThanOrEqual(0);
});

test('an exclusive consumer that stops as it takes its lane again keeps it while an old handler runs', async () => {
  const slots = () => node.db.sql`select 1 from beanery.entries where kind = 'slot:lane:queue:mail'`;
  stopPolling();
  await store.write([job(0)]);
  const held = node.hold({ exclusive: true });
  await eventually(() => expect(held).toHaveLength(1));
  await listening();
  store.abortClaims();
  await eventually(async () => expect(await slots()).toHaveLength(0));
  const answer = proxy.delayAnswer('total');
  void store.rest();
  const deliver = await answer;
  await held.consumption.stop();
  deliver();
  await store.rest();
  expect(await slots()).toHaveLength(1);
  await held[0].end();
  await eventually(async () => expect(await slots()).toHaveLength(0));
});
