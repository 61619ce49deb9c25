import { eventually, freshStore, signal, STORES } from '@beanery/test-support';
import { Database, Inject, PostConstruct, Schedules, Singleton, TimerService } from 'beanery';
import { describe, expect, test } from 'vitest';
import { at, start } from './support.ts';

/** Deploys one method with a schedule for every ten minutes for each info. The info `off` turns its schedule off. */
async function deploy(store, infos, { init = () => {}, ...options } = {}) {
  const calls = [];
  @Singleton({ name: 'Billing' })
  class Billing {
    @Inject(TimerService) timers;
    @PostConstruct
    async init() {
      await init();
    }
    @Schedules(...infos.map((info) => ({ minute: info === 'off' ? 'off' : '*/10', hour: '*', timezone: 'UTC', info })))
    bill(timer) {
      calls.push(timer.getInfo());
    }
  }
  const { container } = await start({ store, components: [Billing], ...options });
  const list = () => container.get(Billing).timers.getTimers();
  return {
    container,
    calls,
    list,
    stored: async () => (await list()).map((timer) => timer.getInfo()).sort(),
    handles: async () => Object.fromEntries((await list()).map((timer) => [timer.getInfo(), timer.getHandle()])),
  };
}

/** A start that waits in its initialisation until it is told how to end. */
async function beginDeploy(store, infos) {
  const [entered, outcome] = [signal(), signal()];
  const init = async () => {
    entered.resolve();
    if (await outcome.promise) throw new Error('no licence');
  };
  const starting = deploy(store, infos, { init });
  await entered.promise;
  return {
    succeed: () => (outcome.resolve(false), starting),
    fail: () => (outcome.resolve(true), expect(starting).rejects.toThrow('no licence')),
  };
}

async function callsOf(...nodes) {
  for (const { container } of nodes) await container.advance('10m');
  return nodes.flatMap(({ calls }) => calls.splice(0)).sort();
}

describe.each(STORES)('on %s', (kind) => {
  test.each([
    { before: 'ab', after: 'b', during: 'ab' },
    { before: 'ab', after: 'ba', during: 'ab' },
    { before: 'ab', after: 'cab', during: 'abc' },
    { before: 'abc', after: 'cxa', during: 'acx' },
    { before: 'aab', after: 'ba', during: 'aab' },
  ])(
    'from $before to $after, an unchanged schedule keeps its timer and runs once',
    async ({ before, after, during }) => {
      const store = await freshStore(kind);
      const old = await deploy(store, [...before]);
      const handles = (await old.list()).map((timer) => timer.getHandle());
      const renewed = await deploy(store, [...after]);
      expect(await callsOf(renewed, old)).toEqual([...during]);
      await old.container.stop();
      await eventually(async () => expect(await renewed.stored()).toEqual([...after].sort()));
      for (const [info, handle] of Object.entries(await renewed.handles())) {
        expect(handles.includes(handle)).toBe(before.includes(info));
      }
      expect(await callsOf(renewed)).toEqual([...after].sort());
    },
  );

  test('a schedule that has moved keeps the expiration that it missed', async () => {
    const store = await freshStore(kind);
    await (await deploy(store, ['a', 'b'])).container.stop();
    const { container, calls } = await deploy(store, ['b'], { now: at(15) });
    await container.settle();
    expect(calls).toEqual(['b']);
  });

  test('a schedule that has moved is replaced by an edit, and comes back for all nodes after a cancel', async () => {
    const store = await freshStore(kind);
    await (await deploy(store, ['a', 'b'])).container.stop();
    const moved = await deploy(store, ['b']);
    const edited = await deploy(store, ['edited']);
    expect(await moved.stored()).toEqual(['edited']);
    await (await edited.list())[0].cancel();
    await (await deploy(store, ['edited'])).container.stop();
    expect(await callsOf(edited)).toEqual(['edited']);
  });

  test("nodes that each turn off another of a method's schedules keep both", async () => {
    const store = await freshStore(kind);
    const nodes = [await deploy(store, ['a', 'off']), await deploy(store, ['off', 'b'])];
    expect(await callsOf(...nodes)).toEqual(['a', 'b']);
  });

  test('a node of a release that declares no positions shares its timers', async () => {
    const store = await freshStore(kind);
    const old = await deploy(store, ['a', 'b', 'c']);
    const entries = kind === 'sqlite' ? 'beanery_entries' : 'beanery.entries';
    const lanes = [0, 1, 2].map((position) => `Billing @Schedule bill#${position}`);
    await old.container
      .get(Database)
      .query(`update ${entries} set value = $1 where kind = 'schedules'`, [JSON.stringify({ lanes })]);
    expect(await callsOf(await deploy(store, ['c', 'edited']), old)).toEqual(['a', 'c', 'edited']);
  });

  test('a start that fails takes back the timers that it created, also of a cancelled schedule', async () => {
    const store = await freshStore(kind);
    const serving = await deploy(store, ['kept', 'cancelled']);
    await (await serving.list()).find((timer) => timer.getInfo() === 'cancelled').cancel();
    const handles = await serving.handles();
    const broken = await beginDeploy(store, ['edited', 'cancelled', 'new']);
    expect(await serving.stored()).toEqual(['cancelled', 'kept', 'new']);
    await broken.fail();
    expect(await serving.handles()).toEqual(handles);
  });

  test.each([
    ['fail', 'fail', ['a']],
    ['fail', 'succeed', ['a', 'new']],
    ['succeed', 'fail', ['a', 'new']],
  ])('where two starts share a new schedule, and %s and %s, there is %j', async (first, second, expected) => {
    const store = await freshStore(kind);
    const serving = await deploy(store, ['a']);
    const starts = [await beginDeploy(store, ['a', 'new']), await beginDeploy(store, ['a', 'new'])];
    await starts[0][first]();
    await starts[1][second]();
    expect(await serving.stored()).toEqual(expected);
  });
});
