import { eventually, freshStore, onEnd, STORES } from '@beanery/test-support';
import { Inject, PostConstruct, Schedule, Schedules, Singleton, TimerService } from 'beanery';
import { describe, expect, test } from 'vitest';
import { at, coded, deploy, infosOf, minutesOf, start } from './support.ts';

const everyMinutes = (minutes, options) => ({ minute: `*/${minutes}`, hour: '*', ...options });
const handlesOf = async ({ timers }) => (await timers.getTimers()).map((timer) => timer.getHandle());

test('TIMER-07 each @Schedule makes one timer that calls its method', async () => {
  const calls = [];
  const record = (method, timer) => calls.push([method, minutesOf(timer.getScheduledTime()), timer.getInfo()]);
  @Singleton
  class Reports {
    @Inject(TimerService) timers;
    @Schedule({ minute: 1, timezone: 'UTC' })
    @Schedule('2 0 * * *', { timezone: 'UTC', info: 'cron' })
    stacked(timer) {
      record('stacked', timer);
    }
    @Schedules({ minute: 3, timezone: 'UTC', info: { a: 1 } }, { minute: 4, timezone: 'UTC', persistent: false })
    listed(timer) {
      record('listed', timer);
    }
  }
  const { container } = await start({ components: [Reports] });
  const timers = await container.get(Reports).timers.getTimers();
  expect(timers.map((timer) => timer.isPersistent()).sort()).toEqual([false, true, true, true]);
  await container.advance('1h');
  expect(calls).toEqual([
    ['stacked', 1, undefined],
    ['stacked', 2, 'cron'],
    ['listed', 3, { a: 1 }],
    ['listed', 4, undefined],
  ]);
});

test.each([{ hour: 25 }, { missed: 'some' }, { info: () => {} }, { retry: { attempts: -1 } }, { key: 'k' }])(
  'a @Schedule with %o is invalid',
  async (first) => {
    const starting = deploy({ schedules: { first } });
    await expect(starting).rejects.toEqual(coded('DEPLOYMENT_FAILED'));
    await expect(starting).rejects.toThrow(new RegExp(`Owner\\.first.*${Object.keys(first)[0]}`, 's'));
  },
);

describe.each(STORES)('on %s', (kind) => {
  test('TIMER-21 persistent timers outlast a stop, and fire if they fell due meanwhile', async () => {
    const store = await freshStore(kind);
    const before = await deploy({ store });
    await before.timers.createTimer('1m', 'overdue');
    await before.timers.createTimer('2m', '1h', 'repeating');
    await before.timers.createTimer('20m', 'ahead');
    await before.container.stop();
    const { container, calls } = await deploy({ store, now: at(10) });
    await container.advance('1h');
    const fired = calls.map((call) => `${call.at} ${call.info}`).sort();
    expect(fired).toEqual(['10 overdue', '10 repeating', '20 ahead', '62 repeating']);
  });

  test('TIMER-22 non-persistent timers end with their container, and automatic ones start afresh', async () => {
    const options = { store: await freshStore(kind), schedules: { first: everyMinutes(10, { persistent: false }) } };
    const before = await deploy(options);
    await (await before.timers.getTimers())[0].cancel();
    await before.timers.createSingleActionTimer('20m', { persistent: false });
    await before.container.advance('15m');
    await before.container.stop();
    const after = await deploy({ ...options, now: at(35) });
    await after.container.advance('10m');
    expect([...before.calls, ...after.calls]).toMatchObject([{ method: 'first', at: 40 }]);
  });

  test('TIMER-29 an unchanged schedule keeps its state, however it is spelt', async () => {
    const store = await freshStore(kind);
    const before = await deploy({ store, schedules: { first: { minute: 5, hour: '*', info: 'x' } } });
    const handles = await handlesOf(before);
    await before.container.stop();
    const after = await deploy({ store, now: at(10), schedules: { first: { info: 'x', hour: '*', minute: '5' } } });
    await after.container.settle();
    expect(await handlesOf(after)).toEqual(handles);
    expect(after.calls).toMatchObject([{ scheduled: 5, at: 10 }]);
  });

  test('Hazard: a schedule edited from every minute to every five fires only the new way', async () => {
    const store = await freshStore(kind);
    await (await deploy({ store, schedules: { first: everyMinutes(1) } })).container.stop();
    const { container, timers, seen } = await deploy({ store, now: at(3), schedules: { first: everyMinutes(5) } });
    await container.advance('10m');
    expect(seen('at')).toEqual([5, 10]);
    expect(await timers.getTimers()).toHaveLength(1);
  });

  test.each([{ info: 'new' }, { missed: 'all' }, { retry: { attempts: 2 } }, { persistent: false }, { end: at(99) }])(
    'TIMER-29 a schedule changed by %j is replaced, and its pending expiration dropped',
    async (change) => {
      const store = await freshStore(kind);
      await (await deploy({ store, schedules: { first: everyMinutes(5) } })).container.stop();
      const { container, calls } = await deploy({ store, now: at(7), schedules: { first: everyMinutes(5, change) } });
      await container.advance('5m');
      expect(calls).toMatchObject([{ at: 10, info: change.info }]);
      expect(container.state).toBe('running');
    },
  );

  test("TIMER-29 an edit to one of a method's schedules replaces only that one", async () => {
    const store = await freshStore(kind);
    const handlesWith = async (...hours) => {
      @Singleton
      class Reports {
        @Inject(TimerService) timers;
        @Schedules(...hours.map((hour, info) => ({ hour, info }))) report() {}
      }
      const { container } = await start({ store, components: [Reports] });
      const timers = await container.get(Reports).timers.getTimers();
      const handles = timers.toSorted((a, b) => a.getInfo() - b.getInfo()).map((timer) => timer.getHandle());
      await container.stop();
      return handles;
    };
    const before = await handlesWith(1, 2, 3);
    const after = await handlesWith(1, 9, 3);
    expect(after.map((handle, position) => handle === before[position])).toEqual([true, false, true]);
  });

  test('TIMER-29 a dropped schedule is removed, and no other timer with it', async () => {
    const store = await freshStore(kind);
    const before = await deploy({ store, schedules: { first: { info: 'first' }, second: { info: 'second' } } });
    await before.timers.createTimer('1h', 'created');
    await before.container.stop();
    const after = await deploy({ store, schedules: { second: { info: 'second' } } });
    expect(infosOf(await after.timers.getTimers())).toEqual(['second', 'created']);
  });

  test('TIMER-29 a dropped schedule stays while a live node declares it, and goes when that stops', async () => {
    const store = await freshStore(kind);
    const old = await deploy({ store, schedules: { first: everyMinutes(1) } });
    const renewed = await deploy({ store });
    expect(await handlesOf(renewed)).toHaveLength(1);
    await renewed.container.advance('1m');
    await old.container.advance('1m');
    expect([renewed.calls, old.calls]).toMatchObject([[], [{ at: 1, attempt: 1 }]]);
    await old.container.stop();
    await eventually(async () => expect(await handlesOf(renewed)).toEqual([]));
  });

  test('TIMER-29 the timers of a component that is not deployed are kept and reported', async () => {
    const options = { store: await freshStore(kind), schedules: { first: everyMinutes(5) } };
    const before = await deploy(options);
    await before.timers.createTimer('1m', 'x');
    await before.container.stop();
    const without = await deploy({ store: options.store, owner: 'Renamed' });
    await without.container.advance('6m');
    expect(without.logged('warn')).toEqual([expect.stringMatching(/Owner \(not deployed here\)\. They are kept/)]);
    await without.container.stop();
    const after = await deploy({ ...options, now: at(6) });
    await after.container.settle();
    expect([without.calls, after.seen('scheduled').sort(), after.logged('warn')]).toEqual([[], [1, 5], []]);
  });

  test('TIMER-29 applications in one database keep their schedules apart', async () => {
    const store = await freshStore(kind);
    await (await deploy({ store, name: 'shop', schedules: { first: { info: 'shop' } } })).container.stop();
    expect(await (await deploy({ store, name: 'blog' })).timers.getAllTimers()).toEqual([]);
    const shop = await deploy({ store, name: 'shop', now: at(1441), schedules: { first: { info: 'shop' } } });
    await shop.container.settle();
    expect(shop.seen('info')).toEqual(['shop']);
  });

  test('TIMER-29 a start that fails changes no stored schedule', async () => {
    @Singleton
    class Broken {
      @PostConstruct
      init() {
        throw new Error('no licence');
      }
    }
    const options = { store: await freshStore(kind), schedules: { first: everyMinutes(1), second: everyMinutes(2) } };
    const before = await deploy(options);
    const handles = await handlesOf(before);
    await before.container.stop();
    const broken = deploy({ ...options, schedules: { first: everyMinutes(5) }, components: [Broken] });
    await expect(broken).rejects.toThrow('no licence');
    expect(await handlesOf(await deploy(options))).toEqual(handles);
  });

  test('TIMER-29 nodes that start together create, and then replace, one timer between them', async () => {
    const store = await freshStore(kind);
    for (const info of ['old', 'new']) {
      const nodes = await Promise.all([1, 2, 3, 4].map(() => deploy({ store, schedules: { first: { info } } })));
      expect(infosOf(await nodes[0].timers.getTimers())).toEqual([info]);
      expect(nodes.flatMap(({ logged }) => logged('error'))).toEqual([]);
      await Promise.all(nodes.map(({ container }) => container.stop()));
    }
  });
});

test('TIMER-29 a schedule with no zone keeps the zone that it was first stored with', async () => {
  const options = { store: await freshStore('sqlite'), schedules: { first: { hour: 9, timezone: undefined } } };
  const zone = process.env.TZ;
  onEnd(() => (zone === undefined ? delete process.env.TZ : (process.env.TZ = zone)));
  const zones = [];
  for (process.env.TZ of ['Asia/Tokyo', 'America/Lima']) {
    const { container, timers } = await deploy(options);
    const created = await timers.createCalendarTimer({ hour: 9 });
    zones.push([(await timers.getTimers())[0].getSchedule().timezone, created.getSchedule().timezone]);
    await container.stop();
  }
  expect(zones).toEqual([
    ['Asia/Tokyo', 'Asia/Tokyo'],
    ['Asia/Tokyo', 'America/Lima'],
  ]);
});

test('a schedule cancelled during initialisation stays cancelled until the next start', async () => {
  @Singleton
  class Reports {
    @Inject(TimerService) timers;
    @PostConstruct
    async init() {
      expect(await this.timers.cancelAll()).toBe(1);
    }
    @Schedule('@daily') nightly() {}
  }
  const options = { store: await freshStore('sqlite'), components: [Reports] };
  await (await start(options)).container.stop();
  expect(await (await start(options)).container.get(Reports).timers.getTimers()).toEqual([]);
});
