import { freshStore, STORES } from '@beanery/test-support';
import { Clock, Inject, Singleton, Stateless, Timeout, TimerService } from 'beanery';
import { describe, expect, test } from 'vitest';
import { at, coded, deploy, infosOf, minutesOf, start } from './support.ts';

const boom = () => Promise.reject(new Error('boom'));

test('TIMER-25 a callback gets five attempts, with doubling waits and jitter', async () => {
  const { container, timers, calls } = await deploy({ onTimeout: boom });
  for (let info = 0; info < 10; info++) await timers.createTimer(0, info);
  await container.advance('1 day');
  const firstWaits = new Set();
  for (let info = 0; info < 10; info++) {
    const own = calls.filter((call) => call.info === info);
    expect(own).toMatchObject([1, 2, 3, 4, 5].map((attempt) => ({ attempt, scheduled: 0 })));
    [1000, 2000, 4000, 8000].forEach((full, index) => {
      const wait = Math.round((own[index + 1].at - own[index].at) * 60_000);
      expect(wait).toBeGreaterThanOrEqual(full * 0.8);
      expect(wait).toBeLessThanOrEqual(full);
    });
    firstWaits.add(own[1].at);
  }
  expect(firstWaits.size).toBeGreaterThan(1);
});

test("TIMER-25 a timer's policy overrides the container's field by field", async () => {
  const defaults = { timerRetry: { attempts: 2, delay: '1h' } };
  const { container, timers, seen } = await deploy({ onTimeout: boom, defaults });
  await timers.createSingleActionTimer(0, { retry: { attempts: 3, factor: 1 } });
  await container.advance('47m');
  expect(seen('attempt')).toEqual([1]);
  await container.advance('73m');
  expect(seen('attempt')).toEqual([1, 2, 3]);
});

test('TIMER-25 a repeating timer carries on after its attempts, and is kept if its last expiration fails', async () => {
  const { container, timers, calls } = await deploy({ onTimeout: boom });
  await timers.createIntervalTimer('1m', '1m', { repetitions: 2, retry: { attempts: 2 } });
  await container.advance('90s');
  expect(await timers.getFailedTimers()).toEqual([]);
  await container.advance('1h');
  expect(calls.map(({ scheduled, attempt }) => `${scheduled}/${attempt}`)).toEqual(['1/1', '1/2', '2/1', '2/2']);
  expect(await timers.getFailedTimers()).toHaveLength(1);
});

describe.each(STORES)('on %s', (kind) => {
  test('TIMER-25 a failed timer is kept with its error, through a restart, until it is retried or deleted', async () => {
    const store = await freshStore(kind);
    const before = await deploy({ store, onTimeout: () => Promise.reject(new Error('no\0route')) });
    for (const info of ['retried', 'deleted', 'entity']) {
      await before.timers.forEntity(info).createSingleActionTimer('1m', { info, key: info, retry: { attempts: 2 } });
    }
    await before.container.advance('1 day');
    await before.container.stop();

    const { container, timers, calls } = await deploy({ store, now: at(2000) });
    await container.settle();
    expect([calls, await timers.getTimers(), await timers.findTimer('retried')]).toEqual([[], [], undefined]);
    const [retried, deleted] = await timers.getFailedTimers({ limit: 2 });
    expect(retried.getError()).toMatch(/^no.*route$/);
    expect([retried.getAttempt(), retried.getKey(), retried.getScheduledTime()]).toEqual([2, 'retried', at(1)]);
    expect(() => retried.getNextTimeout()).toThrow(coded('NO_MORE_TIMEOUTS'));
    expect(infosOf(await timers.getFailedTimers({ after: deleted }))).toEqual(['entity']);
    await retried.retry();
    await deleted.cancel();
    expect(await timers.forEntity('entity').cancelAll()).toBe(1);
    await container.settle();
    expect(calls).toMatchObject([{ info: 'retried', attempt: 1, scheduled: 1 }]);
    expect(await timers.getFailedTimers()).toEqual([]);
    await expect(retried.retry()).rejects.toEqual(coded('NO_SUCH_TIMER'));
  });

  test('TIMER-25 retrying a failed timer does not displace the one that has taken its key', async () => {
    const { container, timers, seen } = await deploy({
      store: await freshStore(kind),
      onTimeout: () => seen('info').length === 1 && boom(),
    });
    await timers.createSingleActionTimer(0, { key: 'k', info: 'old', retry: { attempts: 1 } });
    await container.settle();
    await timers.createSingleActionTimer('1m', { key: 'k', info: 'new' });
    await (await timers.getFailedTimers())[0].retry();
    await container.advance('1m');
    expect(seen('info')).toEqual(['old', 'old', 'new']);
  });

  test.each([
    ['once', [10, 40]],
    ['all', [10, 20, 30, 40]],
    ['skip', [40]],
  ])("TIMER-27 missed: '%s' after downtime", async (missed, expected) => {
    const store = await freshStore(kind);
    const schedules = { first: { minute: '*/10', hour: '*', missed, info: 'calendar' } };
    const before = await deploy({ store, schedules });
    await before.timers.createIntervalTimer('10m', '10m', { missed, info: 'interval' });
    await before.container.stop();
    const { container, calls } = await deploy({ store, schedules, now: at(35) });
    await container.advance('10m');
    for (const info of ['calendar', 'interval']) {
      expect(calls.filter((call) => call.info === info).map((call) => call.scheduled)).toEqual(expected);
    }
  });
});

test("TIMER-27 'skip' drops even one expiration just missed in downtime, and it is no repetition", async () => {
  const store = await freshStore('sqlite');
  const before = await deploy({ store });
  await before.timers.createIntervalTimer('10m', '10m', { missed: 'skip', repetitions: 2 });
  await before.timers.createSingleActionTimer('5m', { missed: 'skip' });
  await before.container.stop();
  const { container, seen } = await deploy({ store, now: at(10.1) });
  await container.advance('1h');
  expect(seen('scheduled')).toEqual([5, 20, 30]);
});

test.each([
  ['once', ['10 at 10', '20 at 45', '50 at 50']],
  ['all', ['10 at 10', '20 at 45', '30 at 45', '40 at 45', '50 at 50']],
  ['skip', ['10 at 10', '50 at 50']],
])("TIMER-26 TIMER-27 what falls due during a slow callback is missed, and follows '%s'", async (missed, expected) => {
  const { container, timers, calls } = await deploy({
    onTimeout: (_, { clock }) => calls.length === 1 && clock.sleep('35m'),
  });
  await timers.createIntervalTimer('10m', '10m', { missed });
  await container.advance('55m');
  expect(calls.map((call) => `${call.scheduled} at ${call.at}`)).toEqual(expected);
});

test('TIMER-27 one catch-up call stands for the expirations that passed while it waited for its lock', async () => {
  const calls = [];
  @Singleton
  class Busy {
    @Inject(TimerService) timers;
    @Inject(Clock) clock;
    @Timeout
    async fire(timer) {
      if (timer.getInfo() === 'hog') return this.clock.sleep('35m');
      calls.push([minutesOf(this.clock.now()), minutesOf(timer.getNextTimeout())]);
    }
  }
  const { container } = await start({ components: [Busy] });
  await container.get(Busy).timers.createTimer(0, 'hog');
  await container.get(Busy).timers.createTimer('10m', '10m', 'tick');
  await container.advance('45m');
  expect(calls).toEqual([
    [35, 40],
    [40, 50],
  ]);
});

test.each([
  ['a pool of two', Stateless({ poolSize: 2 }), [1, 1, 11]],
  ['a write lock', Singleton, [1, 11, 21]],
])('TIMER-26 different timers run side by side as far as %s allows', async (_, Kind, expected) => {
  const began = [];
  @Kind
  class Worker {
    @Inject(TimerService) timers;
    @Inject(Clock) clock;
    async plan() {
      for (let info = 0; info < 3; info++) await this.timers.createTimer('1m', info);
    }
    @Timeout
    async work() {
      began.push(minutesOf(this.clock.now()));
      await this.clock.sleep('10m');
    }
  }
  const { container } = await start({ components: [Worker] });
  await container.get(Worker).plan();
  await container.advance('1h');
  expect(began).toEqual(expected);
});
