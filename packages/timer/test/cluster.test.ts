import { eventually, freshStore, onEnd, signal, spawnProgram, STORES } from '@beanery/test-support';
import { Database, Inject, Schedule, Singleton, TimerService } from 'beanery';
import { startTimerService } from 'beanery/timer';
import { describe, expect, test } from 'vitest';
import { coded, deploy, infosOf, start } from './support.ts';

const REPLICA = new URL('programs/replica.ts', import.meta.url);

const createRuns = (db) => db.sql`create table runs (node text, info text, scheduled float8, ran float8)`;

async function startReplica(args, env = {}) {
  const replica = spawnProgram(REPLICA, { args, env });
  await replica.waitForLine(/^ready/);
  return replica;
}

describe.each(STORES)('on %s', (kind) => {
  test('TIMER-23 a persistent timer exists once, is listed everywhere, and outlives the node that made it', async () => {
    const options = {
      real: true,
      store: await freshStore(kind),
      schedules: { first: { year: 2999, info: 'schedule' } },
    };
    const [maker, ...others] = await Promise.all([deploy(options), deploy(options), deploy(options)]);
    const handle = (await maker.timers.createTimer('1 day', 'created')).getHandle();
    for (const { timers } of [maker, ...others])
      expect(infosOf(await timers.getTimers())).toEqual(['schedule', 'created']);
    await (await others[0].timers.getTimer(handle)).cancel();
    await expect(maker.timers.getTimer(handle)).rejects.toEqual(coded('NO_SUCH_TIMER'));

    const creations = Array.from({ length: 100 }, (_, info) =>
      maker.timers.createIntervalTimer(300, 20, { info, repetitions: 3, missed: 'all' }),
    );
    await Promise.all(creations);
    await maker.container.stop();
    await eventually(async () => expect(await others[0].timers.getTimers()).toHaveLength(1));
    const runs = [maker, ...others].flatMap(({ calls }) => calls.map((call) => `${call.info} ${call.scheduled}`));
    expect([runs.length, new Set(runs).size]).toEqual([300, 300]);
  });

  test('TIMER-24 a non-persistent timer is listed, fired and cancelled on its own node only', async () => {
    const schedules = { first: { minute: '*', hour: '*', persistent: false, info: 'schedule' } };
    const options = { store: await freshStore(kind), schedules };
    const [one, two] = [await deploy(options), await deploy(options)];
    await one.timers.createSingleActionTimer('30s', { info: 'created', persistent: false });
    expect(infosOf(await one.timers.getAllTimers())).toEqual(['schedule', 'created']);
    expect(infosOf(await two.timers.getAllTimers())).toEqual(['schedule']);
    for (const { container } of [two, one]) await container.advance('1m');
    await (await one.timers.getTimers())[0].cancel();
    for (const { container } of [two, one]) await container.advance('1m');
    expect(one.seen('info')).toEqual(['created', 'schedule']);
    expect(two.seen('info')).toEqual(['schedule', 'schedule']);
  });

  test("TIMER-26 TIMER-30 a lease is renewed, so one timer's callbacks never overlap on any node", async () => {
    const finish = signal();
    const onTimeout = (timer) => timer.getInfo() === 'slow' && finish.promise;
    const options = { real: true, store: await freshStore(kind), lease: '1s', onTimeout };
    const nodes = [await deploy(options), await deploy(options)];
    const count = (info) => nodes.flatMap(({ seen }) => seen('info')).filter((each) => each === info).length;
    await nodes[0].timers.createIntervalTimer(0, 10, { info: 'slow', repetitions: 2 });
    await nodes[0].timers.createTimer('3s', 'three leases on');
    await eventually(() => expect(count('three leases on')).toBe(1));
    expect(count('slow')).toBe(1);
    finish.resolve();
    await eventually(async () => expect(await nodes[1].timers.getTimers()).toEqual([]));
    expect(count('slow')).toBe(2);
  });

  test.each([
    [30, undefined],
    [90, '90s'],
  ])('TIMER-30 a container and a standalone service take a lease of %i s when given %j', async (seconds, lease) => {
    const store = await freshStore(kind);
    const { db } = await deploy({ real: true, store, lease });
    const service = await startTimerService({ owner: 'mail', store, lease, onTimeout() {} });
    onEnd(() => service.stop());
    const nodes = kind === 'sqlite' ? 'beanery_nodes' : 'beanery.nodes';
    const { rows } = await db.query(`select expires_at - heartbeat_at as millis from ${nodes}`);
    // The two columns come from separate readings of the clock.
    expect(rows.map(({ millis }) => Math.round(millis / 5000) * 5)).toEqual([seconds, seconds]);
  });

  test('TIMER-30 a node that was frozen past its lease cannot commit', async () => {
    const store = await freshStore(kind);
    const { timers, db, container } = await deploy({ store, now: new Date(0) });
    await createRuns(db);
    await timers.createTimer('1m', 'stall');
    await container.stop();
    const frozen = await startReplica([store, 'frozen'], { LEASE: '1s' });
    await frozen.waitForLine(/^stalling/);
    // Frozen with SQLite's write lock held, it would stop every other node too, so it freezes between its writes.
    const heir = await deploy({
      real: true,
      store,
      lease: '1s',
      onTimeout: (timer, self) => self.db.sql`insert into runs (node, info) values ('heir', ${timer.getInfo()})`,
    });
    const stalls = () => heir.db.sql`select node from runs where info = 'stall'`;
    await heir.container.transaction(async () => {
      await heir.db.sql`delete from runs where info <> 'stall'`;
      frozen.kill('SIGSTOP');
    });
    await eventually(async () => expect(await stalls()).toEqual([{ node: 'heir' }]));
    frozen.kill('SIGCONT');
    frozen.send('go on');
    await frozen.waitForLine(/^ran stall/);
    await frozen.waitForLine(/Timer .* threw/);
    expect(frozen.lines.join('\n')).toMatch(/lease/);
    expect(await stalls()).toEqual([{ node: 'heir' }]);
  });

  test('Hazard: an old node without the handler claims nothing of it and deletes nothing of it', async () => {
    @Singleton({ name: 'Owner' })
    class OldOwner {
      @Inject(TimerService) timers;
      @Schedule({ minute: '*', hour: '*', timezone: 'UTC', info: 'both' }) first() {}
    }
    const store = await freshStore(kind);
    const minutely = (info) => ({ minute: '*', hour: '*', info, retry: info === 'both' ? undefined : { attempts: 1 } });
    const fresh = await deploy({ store, schedules: { first: minutely('both'), second: minutely('new method') } });
    await fresh.timers.createTimer('1m', 'new timeout');
    const added = await deploy({ store, owner: 'Added', schedules: { first: minutely('new component') } });

    const old = await start({ store, components: [OldOwner] });
    await old.container.advance('10m');
    expect(old.logged('error')).toEqual([]);
    expect(infosOf(await old.container.get(OldOwner).timers.getTimers())).toEqual([
      'both',
      'new method',
      'new timeout',
    ]);
    for (const { container } of [fresh, added]) await container.advance('1m');
    const calls = [...fresh.calls, ...added.calls].map((call) => `${call.info} ${call.scheduled}/${call.attempt}`);
    expect(calls.sort()).toEqual(['new component 1/1', 'new method 1/1', 'new timeout 1/1']);
  });
});

test('Hazard: of three replicas, one with a slow clock, each expiration runs once and none early', async () => {
  @Singleton
  class Observer {
    @Inject(Database) db;
  }
  const store = await freshStore('postgres');
  const { db } = (await start({ real: true, store, components: [Observer] })).container.get(Observer);
  await createRuns(db);
  const skews = { exact: 0, slow: -90_000, fast: 90_000 };
  const began = Date.now();
  const replicas = await Promise.all(
    Object.entries(skews).map(([node, skew]) => startReplica([store, node, `${skew}`])),
  );
  const allReady = Date.now();
  const runsOf = (info) => db.sql`select * from runs where info = ${info} order by scheduled`;
  await eventually(async () => {
    expect(await runsOf('interval')).toHaveLength(30);
    expect((await runsOf('schedule')).at(-1).scheduled).toBeGreaterThan(allReady + 3000);
  });
  for (const [info, step] of Object.entries({ interval: 50, schedule: 1000 })) {
    const runs = await runsOf(info);
    expect(runs[0].scheduled).toBeGreaterThan(began);
    expect(runs.map((run) => run.scheduled - runs[0].scheduled)).toEqual(runs.map((_, index) => index * step));
    expect(runs.filter((run) => run.ran < run.scheduled)).toEqual([]);
  }
  const calls = replicas.flatMap(({ lines }) => lines.filter((line) => line.startsWith('ran ')));
  expect(new Set(calls).size).toBe(calls.length);
});
