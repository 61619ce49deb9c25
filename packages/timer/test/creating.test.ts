import { existsSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { onEnd, startPostgres, tempDir } from '@beanery/test-support';
import {
  Inject,
  MessageDriven,
  Messaging,
  OnDeployed,
  OnStopping,
  PostConstruct,
  PreDestroy,
  Singleton,
  Stateful,
  Stateless,
  Timeout,
  TimerService,
} from 'beanery';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { at, coded, deploy, infosOf, MINUTE, start } from './support.ts';

test.each([true, false])(
  'TIMER-01 a single-action timer fires once, never early (persistent: %s)',
  async (persistent) => {
    const { container, timers, seen } = await deploy();
    await timers.createSingleActionTimer('1 minute', { info: 'text', persistent });
    await timers.createSingleActionTimer(at(2), { info: 'date', persistent });
    await timers.createSingleActionTimer(DateTime.fromJSDate(at(3)), { info: 'luxon', persistent });
    await timers.createTimer(4 * MINUTE, 'delay');
    await timers.createTimer(at(5), 'instant');
    await container.advance(MINUTE - 1);
    expect(seen('info')).toEqual([]);
    await container.advance('1 day');
    expect(seen('info')).toEqual(['text', 'date', 'luxon', 'delay', 'instant']);
    expect(seen('at')).toEqual([1, 2, 3, 4, 5]);
  },
);

test('TIMER-01 a delay counts from the creation, not from the commit', async () => {
  const { container, timers, seen } = await deploy();
  await container.transaction(async () => {
    await timers.createTimer('3 minutes', 'x');
    await container.advance('2 minutes');
  });
  await container.advance('1 hour');
  expect(seen('at')).toEqual([3]);
});

test('TIMER-02 a slow callback does not shift an interval timer', async () => {
  const { container, timers, seen } = await deploy({ onTimeout: (_, { clock }) => clock.sleep('3 minutes') });
  await timers.createIntervalTimer('1 minute', '10 minutes');
  await container.advance('35 minutes');
  expect(seen('at')).toEqual([1, 11, 21, 31]);
});

test('TIMER-02 createTimer with three arguments repeats, also when its info is undefined', async () => {
  const { container, timers, seen } = await deploy();
  await timers.createTimer(at(1), '2 minutes', undefined);
  await timers.createTimer('2 minutes', 2 * MINUTE, 'even');
  await container.advance('4 minutes');
  expect(seen('at')).toEqual([1, 2, 3, 4]);
  expect(seen('info')).toEqual([undefined, 'even', undefined, 'even']);
});

test.each([
  ['an interval', (timers, config) => timers.createIntervalTimer('1m', '1m', config)],
  ['a calendar', (timers, config) => timers.createCalendarTimer('* * * * *', config)],
])('TIMER-02 %s timer ends after its repetitions, and retries do not count', async (_, create) => {
  const left = [];
  const { container, timers, seen } = await deploy({
    onTimeout(timer) {
      if (timer.getAttempt() === 1) throw new Error('once more');
      left.push(timer.getRemainingRepetitions());
    },
  });
  expect((await create(timers, { repetitions: 3 })).getRemainingRepetitions()).toBe(3);
  await container.advance('90s');
  expect((await timers.getTimers())[0].getRemainingRepetitions()).toBe(2);
  await container.advance('1 hour');
  expect(seen('scheduled')).toEqual([1, 1, 2, 2, 3, 3]);
  expect(left).toEqual([2, 1, 0]);
  expect(await timers.getTimers()).toEqual([]);
});

const nested = (levels) => Array.from({ length: levels }).reduce((inner) => ({ inner }), 1);
const configured = (config) => (timers) => timers.createSingleActionTimer(1, config);

test.each([
  ['a negative delay', (timers) => timers.createSingleActionTimer(-1), /`when` must not be negative/],
  ['a NaN delay', (timers) => timers.createTimer(NaN, 'x'), /`when` is NaN/],
  ['an endless delay', (timers) => timers.createTimer(Infinity, 'x'), /`when` is Infinity/],
  ['an unreadable delay', (timers) => timers.createSingleActionTimer('soon'), /`when` is "soon"/],
  ['no delay', (timers) => timers.createSingleActionTimer(), /`when` is undefined/],
  ['an invalid date', (timers) => timers.createSingleActionTimer(new Date('x')), /`when` is an invalid date/],
  ['an invalid DateTime', (timers) => timers.createIntervalTimer(DateTime.invalid('x'), 1), /`first` is an invalid/],
  ['an interval of 0', (timers) => timers.createIntervalTimer(1, 0), /`interval` must be above 0/],
  ['a negative interval', (timers) => timers.createTimer(1, '-5s', 'x'), /`interval` must not be negative/],
  ['a function in the info', configured({ info: { a: [{ b() {} }] } }), /info\.a\[0\]\.b/],
  ['a socket in the info', configured({ info: { socket: new Socket() } }), /info\.socket/],
  ['info over 1 MiB', configured({ info: 'x'.repeat(2 ** 20 + 1) }), /info.*1 MiB/],
  ['info over 100 levels', configured({ info: nested(101) }), /100 levels/],
  ['a long key', configured({ key: 'k'.repeat(513) }), /key has 513 characters; the limit is 512/],
  ['an empty key', configured({ key: '' }), /key must be a string/],
  ['a key that is a number', (timers) => timers.findTimer(7), /key must be a string/],
  ['a misspelt option', configured({ persistant: false }), /Did you mean "persistent"/],
  ['info in place of the config', configured('hello'), /config must be an object/],
  ['persistent as text', configured({ persistent: 'false' }), /persistent must be true or false/],
  ['an unknown policy', configured({ missed: 'never' }), /missed must be one of once, all, skip/],
  ['no repetitions', (timers) => timers.createIntervalTimer(1, 1, { repetitions: 0 }), /repetitions must be/],
  ['repetitions of a single action', configured({ repetitions: 2 }), /Use createIntervalTimer/],
  ['no attempts', configured({ retry: { attempts: 0 } }), /retry\.attempts/],
  ['an empty page', (timers) => timers.getTimers({ limit: 0 }), /limit must be/],
  ['a page after no timer', (timers) => timers.getAllTimers({ after: {} }), /after/],
])('TIMER-03 %s rejects with INVALID_ARGUMENT and stores nothing', async (_, call, message) => {
  const { timers } = await deploy();
  const result = call(timers);
  await expect(result).rejects.toEqual(coded('INVALID_ARGUMENT'));
  await expect(result).rejects.toThrow(message);
  expect(await timers.getTimers()).toEqual([]);
});

test('TIMER-03 input at the limits is accepted, and an entity id past them is not', async () => {
  const { timers } = await deploy();
  const longest = '€'.repeat(512);
  await timers.forEntity(longest).createSingleActionTimer('1h', { key: longest, info: nested(100) });
  expect((await timers.findTimer(longest)).getInfo()).toEqual(nested(100));
  for (const id of [`${longest}x`, '', 7]) expect(() => timers.forEntity(id)).toThrow(coded('INVALID_ARGUMENT'));
});

test.each([{ hour: 25 }, { hours: 1 }, '61 * * * *', { timezone: 'Mars/Olympus' }, undefined])(
  'TIMER-03 the schedule %j rejects with INVALID_SCHEDULE',
  async (schedule) => {
    const { timers } = await deploy();
    await expect(timers.createCalendarTimer(schedule)).rejects.toEqual(coded('INVALID_SCHEDULE'));
  },
);

test('TIMER-03 a zero delay and a past date fire at once', async () => {
  const { container, timers, seen } = await deploy();
  await timers.createTimer(0, 'zero');
  await timers.createTimer(new Date(-1e12), 'past');
  await container.settle();
  expect(seen('info').sort()).toEqual(['past', 'zero']);
});

test('TIMER-03 a store that cannot be reached gives STORE_UNAVAILABLE', async () => {
  const postgres = await startPostgres({ fsync: false });
  const { timers } = await deploy({ real: true, store: postgres.url });
  await postgres.stop();
  await expect(timers.createTimer('1h', 'x')).rejects.toEqual(coded('STORE_UNAVAILABLE'));
  await expect(timers.getTimers()).rejects.toEqual(coded('STORE_UNAVAILABLE'));
  await expect(timers.cancelAll()).rejects.toEqual(coded('STORE_UNAVAILABLE'));
  await timers.createSingleActionTimer('1h', { persistent: false });
  await expect(timers.createSingleActionTimer('1h', { key: 'k' })).rejects.toEqual(coded('STORE_UNAVAILABLE'));
});

test('TIMER-04 a calendar timer fires at each match from its start to its end', async () => {
  const { container, timers, seen } = await deploy();
  await timers.createCalendarTimer({ minute: '*/10', hour: '*', timezone: 'UTC', start: at(20), end: at(50) });
  await container.advance('1 day');
  expect(seen('at')).toEqual([20, 30, 40, 50]);
  expect(await timers.getTimers()).toEqual([]);
});

test('TIMER-04 a schedule that can never match is accepted with a warning, and never fires', async () => {
  const { container, timers, calls, logged } = await deploy();
  const timer = await timers.createCalendarTimer({ month: 'Feb', dayOfMonth: 30 });
  expect(logged('warn')).toEqual([expect.stringMatching(/Owner will never fire.*dayOfMonth=30/)]);
  expect(() => timer.getNextTimeout()).toThrow(coded('NO_MORE_TIMEOUTS'));
  await container.advance({ days: 3000 });
  expect(calls).toEqual([]);
  const [listed] = await timers.getTimers();
  expect(() => listed.getTimeRemaining()).toThrow(coded('NO_MORE_TIMEOUTS'));
});

test('TIMER-05 a timer is persistent with no info unless told otherwise', async () => {
  const { timers } = await deploy();
  await timers.createSingleActionTimer('1h');
  await timers.createSingleActionTimer('1h', { info: null, persistent: false });
  const listed = await timers.getTimers();
  expect(infosOf(listed)).toEqual([undefined, null]);
  expect(listed.map((timer) => timer.isPersistent())).toEqual([true, false]);
});

test.each([true, false])('TIMER-05 later edits change nothing (persistent: %s)', async (persistent) => {
  const { container, timers, calls } = await deploy();
  const value = () => ({ on: at(0), tags: new Set(['a']), totals: new Map([['a', 1n]]), bytes: Uint8Array.of(1) });
  const config = { info: value(), persistent };
  const schedule = { hour: 1, timezone: 'UTC', end: at(60) };
  const creation = timers.createCalendarTimer(schedule, config);
  config.info.tags.add('b');
  config.persistent = !persistent;
  schedule.hour = 0;
  schedule.end.setTime(0);
  const timer = await creation;
  timer.getSchedule().hour = 5;
  expect(timer.getInfo()).toEqual(value());
  expect(timer.isPersistent()).toBe(persistent);
  expect(String(timer.getSchedule().hour)).toBe('1');
  await container.advance('2 days');
  expect(calls).toMatchObject([{ at: 60, info: value() }]);
});

test('TIMER-06 the timeout method may be inherited, private, without a parameter, or ejbTimeout', async () => {
  const fired = [];
  class Base {
    @Inject(TimerService) timers;
    @Timeout
    inherited(timer) {
      fired.push(timer.getInfo());
    }
  }
  @Singleton
  class Heir extends Base {}
  @Singleton
  class Secretive {
    @Inject(TimerService) timers;
    @Timeout
    // oxlint-disable-next-line no-unused-private-class-members
    #hidden() {
      fired.push('private');
    }
  }
  @Singleton
  class Classic {
    @Inject(TimerService) timers;
    ejbTimeout(timer) {
      fired.push(timer.getInfo());
    }
  }
  const { container } = await start({ components: [Heir, Secretive, Classic] });
  await container.get(Heir).timers.createTimer(1, 'inherited');
  await container.get(Secretive).timers.createTimer(2, undefined);
  await container.get(Classic).timers.createTimer(3, 'ejbTimeout');
  await container.advance(3);
  expect(fired).toEqual(['inherited', 'private', 'ejbTimeout']);
});

test('TIMER-06 a second timeout method is invalid', async () => {
  @Singleton
  class Twice {
    @Timeout one() {}
    @Timeout two() {}
  }
  const starting = start({ components: [Twice] });
  await expect(starting).rejects.toEqual(coded('DEPLOYMENT_FAILED'));
  await expect(starting).rejects.toThrow(/Twice.*@Timeout/s);
});

test('TIMER-08 stateless and message-driven components own timers, and a stateful one may use one', async () => {
  const fired = [];
  class Timed {
    @Inject(TimerService) timers;
    @Timeout
    fire(timer) {
      fired.push(`${this.constructor.name} ${timer.getInfo()}`);
    }
  }
  @Stateless
  class Pooled extends Timed {
    async set(info) {
      return this.timers.createTimer('1m', info);
    }
  }
  @MessageDriven({ queue: 'later' })
  class Listener extends Timed {
    @Inject(Messaging) messaging;
    async onMessage({ body }) {
      await this.timers.createTimer('2m', body);
    }
  }
  @Stateful
  class Session {
    async drop(timer) {
      await timer.cancel();
    }
  }
  const { container } = await start({ components: [Pooled, Listener, Session] });
  await container.get(Pooled).set('kept');
  await container.get(Session).drop(await container.get(Pooled).set('dropped'));
  await container.get(Messaging).send('later', 'sent');
  await container.advance('1h');
  expect(fired).toEqual(['Pooled kept', 'Listener sent']);
});

test('TIMER-08 a stateful component cannot get a TimerService', async () => {
  @Stateful
  class Session {
    @Inject(TimerService) timers;
  }
  const starting = start({ components: [Session] });
  await expect(starting).rejects.toEqual(coded('DEPLOYMENT_FAILED'));
  await expect(starting).rejects.toThrow(/Session\.timers/);
});

test('TIMER-09 the service works in every lifecycle callback', async () => {
  const listings = [];
  @Singleton
  class Busy {
    @Inject(TimerService) timers;
    @Timeout fire() {}
    @PostConstruct
    @OnDeployed
    @OnStopping
    @PreDestroy
    async use() {
      await (await this.timers.createTimer('1h', 'dropped')).cancel();
      await this.timers.createTimer('1h', listings.length);
      listings.push(infosOf(await this.timers.getTimers()));
    }
  }
  const { container, logged } = await start({ components: [Busy] });
  await container.stop();
  expect(listings).toEqual([[0], [0, 1], [0, 1, 2], [0, 1, 2, 3]]);
  expect(logged('error')).toEqual([]);
});

test('TIMER-09 a component with no timeout method can list timers but not create one', async () => {
  @Singleton
  class Deaf {
    @Inject(TimerService) timers;
  }
  const { timers } = (await start({ components: [Deaf] })).container.get(Deaf);
  await expect(timers.createTimer(1, 'x')).rejects.toEqual(coded('ILLEGAL_STATE'));
  await expect(timers.createCalendarTimer('@daily')).rejects.toThrow(/Deaf.*@Timeout/);
  expect(await timers.getTimers()).toEqual([]);
});

test('the default store file is not made until the first persistent timer', async () => {
  const [home, folder] = [process.cwd(), tempDir()];
  process.chdir(folder);
  onEnd(() => process.chdir(home));
  const { timers } = await deploy({ real: true, schedules: { first: { persistent: false } } });
  await timers.createSingleActionTimer('1h', { persistent: false, key: 'k' });
  expect(await timers.getAllTimers()).toHaveLength(2);
  expect(await timers.cancelAll()).toBe(2);
  expect(existsSync(join(folder, '.beanery'))).toBe(false);
  await timers.createSingleActionTimer('1h');
  expect(existsSync(join(folder, '.beanery'))).toBe(true);
});
