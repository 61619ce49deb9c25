import { freshStore, STORES } from '@beanery/test-support';
import { describeTimer } from '@beanery/timer';
import { describe, expect, test } from 'vitest';
import { at, coded, deploy, minutesOf } from './support.ts';

describe.each(STORES)('on %s', (kind) => {
  const table = kind === 'sqlite' ? 'beanery_work' : 'beanery.work';

  /** Changes rows behind the service's back, as the console or a fault would, and starts again at minute 5. */
  async function deployAfter(prepare, options = {}) {
    const store = await freshStore(kind);
    const { container, timers, db } = await deploy({ store, ...options });
    const set = (column, value, timer) =>
      db.query(`update ${table} set ${column} = $1 where id = $2`, [value, timer.getHandle()]);
    await prepare(timers, set);
    await container.stop();
    return deploy({ store, now: at(5), ...options });
  }

  test.each(['once', 'all', 'skip'])(
    "running a repeating timer now is one extra call (missed: '%s')",
    async (missed) => {
      const following = [];
      const { container, seen } = await deployAfter(
        async (timers, set) => {
          await set('due_at', +at(5), await timers.createIntervalTimer('10m', '10m', { missed, repetitions: 2 }));
        },
        {
          onTimeout: (timer) =>
            timer.getRemainingRepetitions() > 0 && following.push(minutesOf(timer.getNextTimeout())),
        },
      );
      await container.advance('1h');
      expect([seen('at'), seen('scheduled'), following]).toEqual([
        [5, 10, 20],
        [5, 10, 20],
        [10, 20],
      ]);
    },
  );

  test('the retries of an extra call end before the next expiration', async () => {
    const { container, calls } = await deployAfter(
      async (timers, set) => {
        const retry = { delay: '3m', factor: 10 };
        await set('due_at', +at(5), await timers.createIntervalTimer('10m', '1 day', { retry }));
      },
      { onTimeout: (timer) => timer.getScheduledTime() < at(10) && Promise.reject(new Error('boom')) },
    );
    await container.advance('1h');
    expect(calls).toMatchObject([{ attempt: 1 }, { attempt: 2 }, { attempt: 1, at: 10 }]);
  });

  test('running a single-action timer now uses it up', async () => {
    const { container, timers, seen } = await deployAfter(async (timers, set) => {
      await set('due_at', +at(5), await timers.createSingleActionTimer('10m'));
    });
    await container.advance('1h');
    expect([seen('at'), await timers.getTimers()]).toEqual([[5], []]);
  });

  test.each([
    ['payload', Buffer.from([255, 0])],
    ['details', 'not JSON'],
    ['details', '{}'],
    ['details', '{"scheduledAt":0,"interval":0}'],
    ['details', '{"scheduledAt":0,"schedule":{"hour":"99"}}'],
  ])('a timer whose %s became %j fails alone, and can be listed and deleted', async (column, value) => {
    const { container, timers, seen, logged } = await deployAfter(async (timers, set) => {
      await timers.createTimer('6m', 'before');
      await set(column, value, await timers.createTimer('6m', 'damaged'));
      await timers.createTimer('6m', 'after');
    });
    expect(await timers.getTimers()).toHaveLength(3);
    await container.advance('1h');
    expect([seen('info').sort(), logged('error').length]).toEqual([['after', 'before'], 1]);
    const [failed] = await timers.getFailedTimers();
    expect(failed.getError()).toMatch(/cannot be decoded|damaged|out of range/);
    await failed.cancel();
    await expect(failed.cancel()).rejects.toEqual(coded('NO_SUCH_TIMER'));
  });

  test('the next start mends a schedule that failed because it was damaged', async () => {
    const options = { store: await freshStore(kind), schedules: { first: { minute: '*', hour: '*' } } };
    const before = await deploy(options);
    await before.db.query(`update ${table} set payload = $1`, [Buffer.from([255])]);
    await before.container.advance('2m');
    expect(await before.timers.getFailedTimers()).toHaveLength(1);
    await before.container.stop();
    const { container, seen } = await deploy({ ...options, now: at(2) });
    await container.advance('1m');
    expect(seen('at')).toEqual([3]);
  });
});

describe('describeTimer', () => {
  const row = {
    id: 'one',
    lane: { kind: 'timer', name: 'Reports @Schedule nightly#0' },
    state: 'ready',
    priority: 4,
    attempts: 1,
    createdAt: +at(0),
    dueAt: +at(3),
    error: 'red\u001b[31m',
    payload: Buffer.from('[{"to":1},"ada"]'),
    details: {
      scheduledAt: +at(2),
      schedule: { cron: '* * * * *', timezone: 'UTC' },
      last: { at: +at(1), outcome: 'succeeded' },
    },
  };

  test('gives plain JSON', () => {
    expect(describeTimer(row)).toEqual({
      id: 'one',
      component: 'Reports',
      method: 'nightly',
      kind: 'calendar',
      state: 'retrying',
      when: '* * * * * timezone=UTC',
      info: "{ to: 'ada' }",
      createdAt: '2030-01-07T00:00:00.000Z',
      dueAt: '2030-01-07T00:03:00.000Z',
      scheduledAt: '2030-01-07T00:02:00.000Z',
      attempts: 1,
      missed: 'once',
      last: { at: '2030-01-07T00:01:00.000Z', outcome: 'succeeded' },
      error: row.error,
    });
  });

  test('says so when a row is damaged', () => {
    const damaged = describeTimer({ ...row, details: {}, payload: Buffer.from([255]) });
    expect(damaged).toMatchObject({ component: 'Reports', kind: 'damaged', info: expect.stringMatching(/unreadable/) });
  });
});
