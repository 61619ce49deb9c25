import { inspect } from 'node:util';
import { freshStore, STORES } from '@beanery/test-support';
import { BeaneryError, Inject, Singleton, Timeout, TimerService } from 'beanery';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { at, coded, deploy, infosOf, MINUTE, minutesOf, outcomeOf } from './support.ts';

@Singleton
class Other {
  @Inject(TimerService) timers;
  @Timeout fire() {}
}

describe.each(STORES)('on %s', (kind) => {
  const deployOn = async (options) => deploy({ store: await freshStore(kind), components: [Other], ...options });

  test("TIMER-10 getTimers lists the component's timers, and getAllTimers the application's", async () => {
    const schedules = { first: { info: 'stored' }, second: { info: 'volatile', persistent: false } };
    const { container, timers } = await deployOn({ schedules });
    await timers.createTimer('1h', 'own');
    await timers.forEntity('e').createSingleActionTimer('1h', { info: 'brief', persistent: false });
    await container.get(Other).timers.createTimer('1h', 'other');
    expect(infosOf(await timers.getTimers()).sort()).toEqual(['brief', 'own', 'stored', 'volatile']);
    expect(infosOf(await container.get(Other).timers.getTimers())).toEqual(['other']);
    expect(infosOf(await timers.getAllTimers()).sort()).toEqual(['brief', 'other', 'own', 'stored', 'volatile']);
  });

  test.each(['getTimers', 'getAllTimers'])('%s pages through timers that are cancelled on the way', async (list) => {
    const { timers } = await deployOn({ schedules: { first: { info: 0 } } });
    for (let info = 1; info < 10; info++)
      await timers.createSingleActionTimer('1h', { info, persistent: info % 3 > 0 });
    const [first] = await timers[list]({ limit: 1 });
    expect(infosOf(await timers[list]({ limit: 2, after: first.getHandle() }))).toEqual([1, 2]);
    const pages = [];
    for (let page = await timers[list]({ limit: 4 }); page.length > 0;) {
      pages.push(infosOf(page));
      await page.at(-1).cancel();
      page = await timers[list]({ limit: 4, after: page.at(-1) });
    }
    expect(pages).toEqual([
      [0, 1, 2, 3],
      [4, 5, 6, 7],
      [8, 9],
    ]);
  });

  test('TIMER-10 a failed timer is not live, so only getFailedTimers lists it', async () => {
    const { container, timers } = await deployOn({ onTimeout: () => Promise.reject(new Error('boom')) });
    await timers.createSingleActionTimer(0, { info: 'failed', key: 'k', retry: { attempts: 1 } });
    await container.settle();
    expect([await timers.getTimers(), await timers.getAllTimers(), await timers.findTimer('k')]).toEqual([
      [],
      [],
      undefined,
    ]);
    expect(infosOf(await timers.getFailedTimers())).toEqual(['failed']);
  });

  test('TIMER-15 a handle finds its timer after a restart, and a non-persistent timer has none', async () => {
    const store = await freshStore(kind);
    const before = await deploy({ store });
    const handle = (await before.timers.forEntity('e').createSingleActionTimer(at(5), { key: 'k' })).getHandle();
    const brief = await before.timers.createSingleActionTimer('1h', { persistent: false });
    expect(() => brief.getHandle()).toThrow(coded('ILLEGAL_STATE'));
    await before.container.stop();
    const timer = await (await deploy({ store })).timers.getTimer(JSON.parse(JSON.stringify(handle)));
    expect([timer.getHandle(), timer.getKey(), timer.getEntityId()]).toEqual([handle, 'k', 'e']);
    expect(timer.getNextTimeout()).toEqual(at(5));
  });

  test('any handle gives a timer or a coded error', async () => {
    const { timers } = await deployOn();
    const handle = (await timers.createTimer('1h', 'x')).getHandle();
    const nearMiss = fc
      .tuple(fc.nat(handle.length), fc.nat(3), fc.string16bits({ maxLength: 3 }))
      .map(([from, length, text]) => handle.slice(0, from) + text + handle.slice(from + length));
    const odd = fc.constantFrom('', '%', '\0', "' or '1'='1", `${handle}\n`, handle.toUpperCase(), 'x'.repeat(1e7));
    const property = fc.asyncProperty(
      fc.oneof(nearMiss, odd, fc.anything({ withNullPrototype: true })),
      async (given) => {
        const result = await timers.getTimer(given).catch((error) => error);
        if (given === handle) return result.getInfo() === 'x';
        expect(result).toBeInstanceOf(BeaneryError);
        expect(['INVALID_ARGUMENT', 'NO_SUCH_TIMER']).toContain(result.code);
        expect(result.message).toMatch(/^\P{Cc}{1,800}$/u);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 500 });
  });

  test.each([true, false])('TIMER-16 cancel stops further expirations (persistent: %s)', async (persistent) => {
    const { container, timers, calls } = await deployOn({
      onTimeout: (timer) => timer.getInfo() === 'itself' && timer.getScheduledTime() >= at(4) && timer.cancel(),
    });
    const outside = await timers.createIntervalTimer('1m', '2m', { info: 'outside', persistent });
    await timers.createIntervalTimer('2m', '2m', { info: 'itself', persistent });
    await container.advance('2m');
    await outside.cancel();
    await container.advance('1h');
    expect(calls.map(({ info, at }) => `${info} ${at}`)).toEqual(['outside 1', 'itself 2', 'itself 4']);
    expect(await timers.getTimers()).toEqual([]);
  });

  test('TIMER-17 a timer that was cancelled or has fired is gone', async () => {
    const { container, timers } = await deployOn();
    const cancelled = await timers.createCalendarTimer('@daily');
    const fired = await timers.createTimer('1m', 'x');
    const handles = [cancelled.getHandle(), fired.getHandle()];
    const copy = await timers.getTimer(handles[0]);
    await cancelled.cancel();
    await container.advance('1m');
    expect(await timers.getAllTimers()).toEqual([]);
    for (const handle of handles) await expect(timers.getTimer(handle)).rejects.toEqual(coded('NO_SUCH_TIMER'));
    for (const timer of [cancelled, copy, fired]) {
      await expect(timer.cancel()).rejects.toEqual(coded('NO_SUCH_TIMER'));
      await expect(container.transaction(() => timer.cancel())).rejects.toEqual(coded('NO_SUCH_TIMER'));
    }
    const getters = Object.getOwnPropertyNames(Object.getPrototypeOf(cancelled)).filter((name) =>
      /^(get|is)/.test(name),
    );
    expect(getters.length).toBeGreaterThan(11);
    for (const getter of getters) expect(() => cancelled[getter](), getter).toThrow(coded('NO_SUCH_TIMER'));
  });

  test.each([
    [true, true],
    [true, false],
    [false, true],
    [false, false],
  ])('a key replaces the live timer of this component (persistent: %s, then %s)', async (before, after) => {
    const { container, timers, calls } = await deployOn();
    await container.get(Other).timers.createSingleActionTimer('1 day', { key: 'k', info: 'other' });
    const old = await timers.createIntervalTimer('1m', '1m', { key: 'k', info: 'old', persistent: before });
    await timers.createSingleActionTimer('5m', { key: 'k', info: 'new', persistent: after });
    expect((await timers.findTimer('k')).getInfo()).toBe('new');
    await expect(old.cancel()).rejects.toEqual(coded('NO_SUCH_TIMER'));
    await container.advance('1h');
    expect(calls).toMatchObject([{ info: 'new', at: 5 }]);
    expect(await timers.findTimer('k')).toBeUndefined();
    expect((await container.get(Other).timers.findTimer('k')).getInfo()).toBe('other');
  });

  test('racing creations with one key leave one timer', async () => {
    const store = await freshStore(kind);
    const nodes = [await deploy({ store }), await deploy({ store })];
    const create = (_, info) => nodes[info % 2].timers.createSingleActionTimer('1h', { key: 'k', info });
    await Promise.all(Array.from({ length: 40 }, create));
    expect(await nodes[0].timers.getTimers()).toHaveLength(1);
  });

  test('a callback can set its own key again', async () => {
    const again = (timers, info) => timers.createSingleActionTimer('1m', { key: 'k', info });
    const { container, timers, seen } = await deployOn({
      onTimeout: (timer, self) => timer.getInfo() < 3 && again(self.timers, timer.getInfo() + 1),
    });
    await again(timers, 1);
    await container.advance('1h');
    expect(seen('info')).toEqual([1, 2, 3]);
  });

  test("an entity's service sees and cancels only its own timers", async () => {
    const { container, timers, seen } = await deployOn({ schedules: { first: { info: 'daily' } } });
    const [ada, bob] = [timers.forEntity('ada'), timers.forEntity('bob')];
    await ada.createTimer('1m', 'ada 1');
    await ada.createSingleActionTimer('1m', { info: 'ada 2', persistent: false });
    const bobs = await bob.createSingleActionTimer('1m', { info: 'bob', key: 'k' });
    await container.get(Other).timers.forEntity('ada').createTimer('1 day', 'other');
    expect(infosOf(await ada.getTimers())).toEqual(['ada 1', 'ada 2']);
    expect(infosOf(await bob.getAllTimers())).toEqual(['bob']);
    expect(await ada.findTimer('k')).toBeUndefined();
    await expect(ada.getTimer(bobs.getHandle())).rejects.toEqual(coded('NO_SUCH_TIMER'));
    expect((await timers.findTimer('k')).getEntityId()).toBe('bob');
    expect(await ada.cancelAll()).toBe(2);
    expect(await ada.cancelAll()).toBe(0);
    await container.advance('1h');
    expect(seen('info')).toEqual(['bob']);
    await timers.createTimer('1m', 'last');
    expect(await timers.cancelAll()).toBe(2);
    expect(infosOf(await timers.getAllTimers())).toEqual(['other']);
  });
});

test('TIMER-11 the next timeout is the pending expiration, and in a callback the following one', async () => {
  const inside = [];
  const look = (timer) => [minutesOf(timer.getNextTimeout()), timer.getTimeRemaining() / MINUTE];
  const { container, timers } = await deploy({ onTimeout: (timer) => inside.push(look(timer)) });
  const single = await timers.createTimer('2h', 'x');
  const interval = await timers.createIntervalTimer('2m', '10m');
  await timers.createCalendarTimer({ minute: '5,50', timezone: 'UTC' });
  await container.advance('1m');
  expect((await timers.getTimers()).map(look)).toEqual([
    [120, 119],
    [2, 1],
    [5, 4],
  ]);
  await container.advance('5m');
  expect(inside).toEqual([
    [12, 10],
    [50, 45],
  ]);
  expect([look(single), look(interval)]).toEqual([
    [120, 114],
    [12, 6],
  ]);
});

test.each([
  ["TIMER-12 in a calendar timer's last", (timers) => timers.createCalendarTimer({ cron: '* * * * *', end: at(1) })],
  ["TIMER-13 in a single-action timer's", (timers) => timers.createSingleActionTimer('1m')],
  ['in the last repetition of a', (timers) => timers.createIntervalTimer('1m', '1m', { repetitions: 1 })],
])('%s callback there is no next timeout, but the timer is still listed', async (_, create) => {
  let inside;
  const { container, timers } = await deploy({
    async onTimeout(timer, self) {
      const listed = (await self.timers.getTimers()).map((each) => each.getHandle());
      const next = [outcomeOf(() => timer.getNextTimeout()), outcomeOf(() => timer.getTimeRemaining())];
      inside = { listed, next, handle: timer.getHandle() };
    },
  });
  const handle = (await create(timers)).getHandle();
  await container.advance('1m');
  expect(inside).toEqual({ listed: [handle], next: ['NO_MORE_TIMEOUTS', 'NO_MORE_TIMEOUTS'], handle });
  expect(await timers.getTimers()).toEqual([]);
});

test('TIMER-14 only calendar timers have a schedule, and it names its zone', async () => {
  const { timers } = await deploy({ schedules: { first: { hour: '2' } } });
  await timers.createCalendarTimer('@daily');
  await timers.createSingleActionTimer('1h');
  await timers.createIntervalTimer('1h', '1h');
  const listed = await timers.getTimers();
  expect(listed.map((timer) => timer.isCalendarTimer())).toEqual([true, true, false, false]);
  expect(listed.map((timer) => outcomeOf(() => timer.getSchedule()))).toMatchObject([
    { hour: '2', timezone: 'UTC' },
    { cron: '@daily', timezone: expect.any(String) },
    'ILLEGAL_STATE',
    'ILLEGAL_STATE',
  ]);
});

test('printing a timer or its service shows nothing of the store', async () => {
  const { timers } = await deploy();
  expect(inspect([timers, await timers.createTimer('1h', 'x')], { depth: 9 })).not.toMatch(/store|context/);
});
