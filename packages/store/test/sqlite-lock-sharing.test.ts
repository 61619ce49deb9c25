import { eventually, freshStore, onEnd, spawnProgram } from '@beanery/test-support';
import { expect, test, vi } from 'vitest';
import { Activity } from '../src/driver/activity.ts';
import { LockSharing } from '../src/sqlite/lock-sharing.ts';
import { SqliteDriver } from '../src/sqlite/sqlite-driver.ts';
import { openNode, range } from './harness.ts';

test('a process starts and writes beside one that always wants the write lock, which goes on too', async () => {
  const url = await freshStore('sqlite');
  await spawnProgram(new URL('programs/busy-writer.ts', import.meta.url), { args: [url] }).waitForLine('busy');
  const { store, db, add, values } = await openNode(url);
  const turns = async () => (await db.sql`select count(*) as n from turns`)[0].n;
  for (const n of range(10)) {
    await store.write([add(n)]);
    const before = await turns();
    await eventually(async () => expect(await turns()).toBeGreaterThan(before));
  }
  expect(await values()).toEqual(range(10));
});

test('a heartbeat goes ahead of the transactions that wait for the write lock', async () => {
  const driver = new SqliteDriver({ type: 'temporary' }, { activity: new Activity(), lease: 30_000 });
  onEnd(() => driver.close());
  await driver.open({ migrate: true });
  const order = [];
  const record = (name, options) =>
    driver.transact(function* () {
      yield { text: 'select 1', values: [] };
      order.push(name);
    }, options);
  const holder = driver.writeLock.take(undefined);
  const waiters = [record('first'), record('second'), record('heartbeat', { heartbeat: true })];
  holder.leave();
  await Promise.all(waiters);
  expect(order).toEqual(['heartbeat', 'first', 'second']);
});

test.each([
  { who: 'a busy process beside others', held: 10, shared: true, gaps: Array(9).fill(10) },
  { who: 'a busy process that is alone', held: 10, shared: false, gaps: Array(3).fill(3) },
  { who: 'a process that holds the lock half the time', held: 5, shared: true, gaps: [] },
])('the gaps that $who leaves in two seconds', ({ held, shared, gaps }) => {
  let [now, version] = [0, 0];
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onEnd(() => clock.mockRestore());
  const sharing = new LockSharing(() => (shared ? version++ : version));
  const work = () => {
    const gap = sharing.nextGap();
    sharing.acquired();
    now += held;
    sharing.released();
    now += 10 - held;
    return gap;
  };
  // Others are noticed at the end of the first period.
  range(51).forEach(work);
  expect(range(199).map(work).filter(Boolean)).toEqual(gaps);
});
