import { once } from 'node:events';
import { eventually, freshStore, onEnd, signal, spawnProgram, STORES } from '@beanery/test-support';
import { startTimerService, TimerService } from 'beanery/timer';
import { describe, expect, test, vi } from 'vitest';
import { coded, deploy, infosOf } from './support.ts';

async function startService(options) {
  const fired = [];
  const onTimeout = (timer) => fired.push(timer.getInfo());
  const timers = await startTimerService({
    owner: 'mail',
    store: 'sqlite::memory:',
    logger: false,
    onTimeout,
    ...options,
  });
  onEnd(() => timers.stop({ timeout: 0 }));
  return { timers, fired };
}

describe.each(STORES)('on %s', (kind) => {
  test('applications with different names see nothing of each other', async () => {
    const store = await freshStore(kind);
    await (await startService({ store, name: 'shop' })).timers.createTimer('1h', 'of the shop');
    expect(await (await startService({ store })).timers.getTimers()).toEqual([]);
    expect(await (await startService({ store, name: 'shop' })).timers.getTimers()).toHaveLength(1);
  });

  test('timers are kept at stop, and fire after the next start', async () => {
    const store = await freshStore(kind);
    const before = await startService({ store, clock: { now: () => 0, at: () => ({ cancel() {} }) } });
    expect(before.timers).toBeInstanceOf(TimerService);
    await before.timers.createTimer('1m', 'kept');
    await before.timers.stop();
    const { fired } = await startService({ store });
    await eventually(() => expect(fired).toEqual(['kept']));
    expect(before.fired).toEqual([]);
  });

  test("erasing at stop removes this owner's timers and no others", async () => {
    const store = await freshStore(kind);
    const [mail, other] = [await startService({ store }), await startService({ store, owner: 'other' })];
    await mail.timers.forEntity('e').createTimer('1h', 'erased');
    await other.timers.createTimer('1h', 'kept');
    await mail.timers.stop({ erase: true });
    expect(infosOf(await other.timers.getAllTimers())).toEqual(['kept']);
    await expect(mail.timers.createTimer('1h', 'late')).rejects.toEqual(coded(expect.any(String)));
  });
});

test('the clock, the retry policy and the ids can be replaced', async () => {
  let now = 0;
  let ids = 0;
  const alarms = new Set();
  const clock = {
    now: () => now,
    at(instant, callback) {
      const alarm = { instant, callback, cancel: () => alarms.delete(alarm) };
      alarms.add(alarm);
      return alarm;
    },
  };
  const tries = [];
  const { timers } = await startService({
    clock,
    retry: { attempts: 2, delay: 0 },
    generateId: () => `mail-${++ids}`,
    onTimeout(timer) {
      tries.push([timer.getHandle(), timer.getScheduledTime().getTime()]);
      throw new Error('boom');
    },
  });
  expect((await timers.createSingleActionTimer('1 day')).getTimeRemaining()).toBe(86_400_000);
  now = 86_400_000;
  await eventually(async () => {
    for (const alarm of alarms) if (alarm.instant <= now && alarm.cancel()) alarm.callback();
    expect(await timers.getFailedTimers()).toHaveLength(1);
  });
  expect(tries).toEqual([
    ['mail-1', now],
    ['mail-1', now],
  ]);
});

test('what a callback does with the service is undone if it throws', async () => {
  const { timers } = await startService({
    retry: { delay: 0 },
    async onTimeout(timer, context) {
      await context.timers.createTimer('1h', timer.getAttempt());
      if (timer.getAttempt() === 1) throw new Error('boom');
    },
  });
  await timers.createTimer(0, 'first');
  await eventually(async () => expect(infosOf(await timers.getTimers())).toEqual([2]));
});

test('stop waits for a running callback', async () => {
  const store = await freshStore('sqlite');
  const [began, finish] = [signal(), signal()];
  const { timers } = await startService({ store, onTimeout: () => (began.resolve(), finish.promise) });
  await timers.createTimer(0, 'x');
  await began.promise;
  const stopping = timers.stop();
  setImmediate(finish.resolve);
  await stopping;
  expect(await (await startService({ store, owner: 'other' })).timers.getAllTimers()).toEqual([]);
});

test('a callback can await the stop of its own service, and still commits', async () => {
  const store = await freshStore('sqlite');
  const returned = signal();
  const timers = await startTimerService({
    owner: 'last',
    store,
    onTimeout: () => timers.stop({ timeout: -1 }).then(returned.resolve),
  });
  await timers.createSingleActionTimer(0);
  await returned.promise;
  await timers.stop();

  const next = await startTimerService({ owner: 'other', store, onTimeout() {} });
  onEnd(() => next.stop());
  expect(await next.getAllTimers()).toEqual([]);
});

test('past its timeout, stop aborts a callback and hands its timer back with no attempt used', async () => {
  const store = await freshStore('sqlite');
  const [began, again] = [signal(), signal()];
  const hang = (_, context) => new Promise(() => began.resolve(context.signal));
  const { timers } = await startService({ store, onTimeout: hang });
  await timers.createTimer(0, 'x');
  const aborting = await began.promise;
  await timers.stop({ timeout: 10 });
  expect(aborting.aborted).toBe(true);
  await startService({ store, onTimeout: (timer) => again.resolve(timer.getAttempt()) });
  expect(await again.promise).toBe(1);
});

test('by default, stop waits 30 s for a callback', async () => {
  const began = signal();
  const onTimeout = (_, context) => (began.resolve(context.signal), once(context.signal, 'abort'));
  const { timers } = await startService({ onTimeout });
  await timers.createTimer(0, 'x');
  const aborting = await began.promise;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onEnd(() => vi.useRealTimers());
  const stopped = timers.stop();
  await vi.advanceTimersByTimeAsync(29_999);
  expect(aborting.aborted).toBe(false);
  await vi.advanceTimersByTimeAsync(1);
  expect(aborting.aborted).toBe(true);
  vi.useRealTimers();
  await stopped;
});

test("a service leaves the schedules of a container's component with its name alone", async () => {
  const options = { store: await freshStore('sqlite'), schedules: { first: { info: 'daily' } } };
  await (await deploy(options)).container.stop();
  const { timers } = await startService({ store: options.store, owner: 'Owner' });
  expect(infosOf(await timers.getTimers())).toEqual(['daily']);
});

test('a program stays alive for its timer, and exits by itself after stop', async () => {
  const program = spawnProgram(new URL('programs/standalone.ts', import.meta.url));
  expect(await program.exited).toMatchObject({ code: 0 });
  expect([program.lines, program.errorLines]).toEqual([['hello'], []]);
});

test.each([
  [{ owner: undefined }, /owner must be a string/],
  [{ owner: 'a @Schedule b' }, /reserved/],
  [{ onTimeout: undefined }, /onTimeout must be a function/],
  [{ ontimeout() {} }, /Did you mean "onTimeout"/],
  [{ store: 'mysql://localhost' }, /names no store/],
  [{ clock: { now: Date.now } }, /clock\.at must be a function/],
  [{ logger: { error() {} } }, /`logger` must be false, or have the functions/],
  [{ concurrency: 0 }, /concurrency/],
  [{ lease: 0 }, /lease/],
  [{ retry: { tries: 2 } }, /retry has no option "tries"/],
])('the options %o are refused', async (options, message) => {
  await expect(startService(options)).rejects.toEqual(coded('INVALID_ARGUMENT'));
  await expect(startService(options)).rejects.toThrow(message);
});

test('a generated id that is unusable or taken is refused, and no timer is lost', async () => {
  const ids = ['one', 'one', 'a b'];
  const { timers } = await startService({ generateId: () => ids.shift() });
  await timers.createTimer('1h', 'first');
  await expect(timers.createTimer('1h', 'taken')).rejects.toThrow(/generateId gave "one"/);
  await expect(timers.createTimer('1h', 'unusable')).rejects.toThrow(/generateId gave "a b"/);
  expect(infosOf(await timers.getTimers())).toEqual(['first']);
});
