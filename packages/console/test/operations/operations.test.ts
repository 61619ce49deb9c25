import { existsSync } from 'node:fs';
import { eventually, freshStore, onEnd, signal, STORES } from '@beanery/test-support';
import { Container, Database, MessageDriven } from 'beanery';
import { describe, expect, test } from 'vitest';
import { openOperations } from '../../src/operations/index.ts';
import { startOffice } from './office.ts';

const HOUR = 3_600_000;
const MAIL = { kind: 'queue', name: 'mail' };
const AUDIT = { kind: 'subscription', name: 'sales/audit' };
const exactly = (value) => ({ value, capped: false });
const coded = (code, message = /./) => ({ code, message: expect.stringMatching(message) });

async function open(source, options) {
  const operations = await openOperations(source, options);
  onEnd(() => operations.close());
  return operations;
}

async function allPages(list) {
  const items = [];
  let after;
  do {
    const page = await list(after);
    items.push(...page.items);
    after = page.next;
  } while (after);
  return items;
}

describe.each(STORES.flatMap((kind) => ['URL', 'container'].map((way) => [kind, way])))('%s by %s', (kind, way) => {
  async function setUp() {
    const store = await freshStore(kind);
    const office = await startOffice(store);
    return { office, operations: await open(way === 'URL' ? { store } : { container: office.container }) };
  }

  test('timers come page by page in order of next time, across components and states, and can be filtered', async () => {
    const { office, operations } = await setUp();
    const at = (hours) => new Date(Date.UTC(2100, 0, 1, hours));
    const late = await office.remind(new Date('2300-01-01Z'), 'late');
    const tied = [];
    for (const info of [1, 2, 3, 4, 5]) tied.push(await office.remind(at(2), info));
    const early = await office.remind(at(1), 'early');
    const failed = await office.failTimer('lost');
    await operations.pauseTimer(tied[2]);

    const [report] = (await operations.timers({ component: 'Reports' })).items;
    const listed = await allPages((after) => operations.timers({ limit: 2, after }));
    expect(listed.map(({ id }) => id)).toEqual([failed, early, ...tied, report.id, late]);
    expect(report).toMatchObject({ method: 'yearly', dueAt: '2200-01-01T00:00:00.000Z' });
    expect(await operations.timers({ state: 'paused', limit: 1 })).toEqual({
      items: [await operations.timer(tied[2])],
    });
    expect(await operations.timer(failed)).toMatchObject({ state: 'failed', error: 'no paper' });
    expect(await operations.timerCounts()).toEqual([
      { component: 'Reminders', waiting: exactly(6), running: exactly(0), paused: exactly(1), failed: exactly(1) },
      { component: 'Reports', waiting: exactly(1), running: exactly(0), paused: exactly(0), failed: exactly(0) },
    ]);

    const timeline = await operations.timeline({ from: at(2).toISOString(), bucketMillis: HOUR, buckets: 2 });
    expect(timeline).toEqual({
      bucketMillis: HOUR,
      earlier: exactly(1),
      buckets: [
        { from: at(2).toISOString(), count: exactly(4) },
        { from: at(3).toISOString(), count: exactly(0) },
      ],
      later: exactly(2),
    });
  });

  test('a running node follows run now, pause, resume, retry and cancel', async () => {
    const { office, operations } = await setUp();
    const [paused, cancelled, hastened] = await Promise.all(['p', 'c', 'h'].map((info) => office.remind('1h', info)));
    await operations.pauseTimer(paused);
    await operations.pauseTimer(paused);
    await expect(operations.runTimer(paused)).rejects.toMatchObject(coded('ILLEGAL_STATE', /resume it/));
    await expect(operations.retryTimer(hastened)).rejects.toMatchObject(coded('ILLEGAL_STATE', /has not failed/));
    await operations.cancelTimer(cancelled);
    await expect(operations.timer(cancelled)).rejects.toMatchObject(coded('NO_SUCH_TIMER'));
    await operations.runTimer(hastened);
    await eventually(() => expect(office.fired).toEqual(['h']));

    await operations.resumeTimer(paused);
    await operations.runTimer(paused);
    await eventually(() => expect(office.fired).toEqual(['h', 'p']));
    const failed = await office.failTimer('f');
    await expect(operations.pauseTimer(failed)).rejects.toMatchObject(coded('ILLEGAL_STATE', /retry it/));
    await operations.retryTimer(failed);
    await eventually(() => expect(office.fired).toEqual(['h', 'p', 'f']));

    const [report] = (await operations.timers({ component: 'Reports' })).items;
    await operations.runTimer(report.id);
    await eventually(async () => expect((await operations.timer(report.id)).last?.outcome).toBe('succeeded'));
    expect([office.reports, (await operations.timer(report.id)).dueAt]).toEqual([1, report.dueAt]);
  });

  test('a timer that is paused and resumed while it runs stays with its node, and fires once', async () => {
    const { office, operations } = await setUp();
    const release = signal();
    office.hold = release.promise;
    const id = await office.remind(0, 'slow');
    await eventually(() => expect(office.fired).toEqual(['slow']));
    await operations.pauseTimer(id);
    await operations.resumeTimer(id);
    expect((await operations.timer(id)).state).toBe('running');
    release.resolve();
    await eventually(async () => expect((await operations.timers({ component: 'Reminders' })).items).toEqual([]));
    expect(office.fired).toEqual(['slow']);
  });

  test('a paused queue keeps its messages, counted by whether they are due, until it is resumed', async () => {
    const { office, operations } = await setUp();
    await operations.pauseQueue(MAIL);
    // A node that starts now cannot have missed the pause.
    await office.container.stop();
    const node = await startOffice(office.store);
    const current = way === 'URL' ? operations : await open({ container: node.container });
    const mail = async () => (await current.queues()).find(({ name }) => name === 'mail');

    await node.messaging.send('mail', 'low', { priority: 1 });
    await node.messaging.send('mail', 'first', { group: 'g' });
    await node.messaging.send('mail', 'second', { group: 'g' });
    await node.messaging.send('mail', 'later', { delay: '1h' });
    await node.messaging.publish('sales', 'sold');
    await eventually(() => expect(node.audited).toEqual(['sold']));
    expect(await mail()).toMatchObject({ paused: true, depth: exactly(3), delayed: exactly(1), running: exactly(0) });
    expect((await mail()).oldestMillis).toBeGreaterThanOrEqual(0);
    expect(node.mailed).toEqual([]);

    await current.resumeQueue(MAIL);
    await eventually(async () => expect((await mail()).throughput.reduce((sum, { done }) => sum + done, 0)).toBe(3));
    expect(await mail()).toMatchObject({ paused: false, depth: exactly(0), oldestMillis: undefined });
    expect(await current.queues()).toMatchObject([MAIL, AUDIT]);
  });

  test('dead letters are paged, redelivered and purged, singly or by queue, and are never mixed with timers', async () => {
    const { office, operations } = await setUp();
    const timer = await office.failTimer('lost');
    await office.failMail(['a', 'b', 'c', 'd']);
    await office.failSale('sold');

    const letters = await allPages((after) => operations.deadLetters({ limit: 2, after }));
    expect(letters.map(({ message }) => message.body)).toEqual(["'a'", "'b'", "'c'", "'d'", "'sold'"]);
    expect(letters[4]).toMatchObject({ queue: AUDIT, error: expect.stringContaining('no ledger'), attempts: 1 });
    await expect(operations.purge({ id: timer })).rejects.toMatchObject(coded('NO_SUCH_MESSAGE'));
    await expect(operations.cancelTimer(letters[0].id)).rejects.toMatchObject(coded('NO_SUCH_TIMER'));

    expect(await operations.redeliver({ id: letters[1].id })).toBe(1);
    await eventually(() => expect(office.mailed).toEqual(['b']));
    expect(await operations.purge({ id: letters[0].id })).toBe(1);
    await office.messaging.publish('sales', 'kept', { delay: '1h' });
    expect(await operations.purge({ queue: AUDIT })).toBe(1);
    expect(await operations.redeliver({ queue: MAIL })).toBe(2);
    await eventually(() => expect(office.mailed.toSorted()).toEqual(['b', 'c', 'd']));
    expect(await operations.deadLetters()).toEqual({ items: [] });
    expect((await operations.queues()).at(-1)).toMatchObject({ delayed: exactly(1), deadLetters: exactly(0) });
  });
});

describe.each(STORES)('%s', (kind) => {
  test('redelivering a queue takes each dead letter once, though it fails again at once', async () => {
    const store = await freshStore(kind);
    const office = await startOffice(store);
    await office.failMail(Array.from({ length: 1200 }, (_, index) => index));
    office.trouble = 'still no stamps';
    expect(await (await open({ store })).redeliver({ queue: MAIL })).toBe(1200);
  });

  test("a subscription's dead letter is found by the id that the publish gave, unless that names several", async () => {
    @MessageDriven({ topic: 'sales', selector: { twice: true }, retry: { attempts: 1 } })
    class Archive {
      onMessage() {
        throw new Error('full');
      }
    }
    const store = await freshStore(kind);
    const office = await startOffice(store);
    const archive = new Container({ store, components: [Archive], logger: false });
    onEnd(() => archive.stop());
    await archive.start();
    const operations = await open({ store });
    const once = await office.failSale('once');
    office.trouble = 'no ledger';
    const twice = await office.messaging.publish('sales', 'twice', { properties: { twice: true } });
    await eventually(async () => expect((await operations.deadLetters()).items).toHaveLength(3));
    office.trouble = undefined;

    await expect(operations.purge({ id: twice })).rejects.toMatchObject(coded('INVALID_ARGUMENT', /@sales\/Archive/));
    expect(await operations.redeliver({ id: once })).toBe(1);
    await eventually(() => expect(office.audited).toEqual(['once']));
  });

  test('a store that is missing is not made', async () => {
    const store = await freshStore(kind);
    for (const _ of ['first', 'again']) await expect(open({ store })).rejects.toThrow(/beanery migrate/);
    expect(existsSync(store.replace('sqlite:', ''))).toBe(false);
  });

  test('the only application needs no name; among several, an unknown name is answered with the known ones', async () => {
    const store = await freshStore(kind);
    const shop = await startOffice(store, { name: 'shop' });
    const id = await shop.remind('1h');
    expect(await (await open({ store })).nodes()).toMatchObject([{ pid: process.pid, live: true }]);
    await shop.container.stop();
    await (await startOffice(store, { name: 'depot' })).container.stop();

    await expect(open({ store })).rejects.toThrow('several applications. Give one of these names: "depot", "shop".');
    await expect(open({ store, name: 'shp' })).rejects.toThrow(/nothing of "shp".*"depot", "shop"/);
    const depot = await open({ store, name: 'depot' });
    await expect(depot.cancelTimer(id)).rejects.toMatchObject(coded('NO_SUCH_TIMER'));
    await depot.cancelTimersOf('Reminders');
    expect(await depot.nodes()).toEqual([]);
    expect((await (await open({ store, name: 'shop' })).timer(id)).state).toBe('waiting');
  });
});

test('counts stop at their limit, but for that of cancelled timers', async () => {
  const office = await startOffice('sqlite::memory:');
  const operations = await open({ container: office.container });
  await office.remind('1h');
  await office.container.get(Database).sql`
    with recursive copies (n) as (select 1 union all select n + 1 from copies where n < 100000)
    insert into beanery_work (app, id, kind, lane, state, priority, due_at, created_at, details, payload)
    select app, id || n, kind, lane, state, priority, due_at, created_at, details, payload
    from copies, beanery_work where lane = 'Reminders'`;
  expect((await operations.timerCounts())[0].waiting).toEqual({ value: 100_000, capped: true });
  const { buckets } = await operations.timeline({ from: await operations.now(), bucketMillis: 2 * HOUR, buckets: 1 });
  expect(buckets[0].count).toEqual({ value: 10_000, capped: true });
  expect(await operations.cancelTimersOf('Reminders')).toBe(100_001);
});

test('read-only mode refuses every action', async () => {
  const office = await startOffice('sqlite::memory:');
  const id = await office.remind('1h');
  const operations = await open({ container: office.container }, { readOnly: true });
  const actions = {
    ...Object.fromEntries(['run', 'pause', 'resume', 'retry', 'cancel'].map((verb) => [`${verb}Timer`, id])),
    retryTimersOf: 'Reminders',
    cancelTimersOf: 'Reminders',
    pauseQueue: MAIL,
    resumeQueue: MAIL,
    redeliver: { queue: MAIL },
    purge: { queue: MAIL },
  };
  for (const [action, target] of Object.entries(actions)) {
    await expect(operations[action](target)).rejects.toMatchObject(coded('ILLEGAL_STATE', /read-only/));
  }
  expect((await operations.timer(id)).state).toBe('waiting');
});

test('bad arguments are refused, and none stands for "all"', async () => {
  const operations = await open({ container: (await startOffice('sqlite::memory:')).container });
  const calls = [
    ['timers', { after: 'x' }],
    ['timers', { state: 'asleep' }],
    ['timer', 'a\0b'],
    ['cancelTimer', undefined],
    ['pauseQueue', { kind: 'timer', name: 'Reports' }],
    ['purge', { queue: { kind: 'queue' } }],
  ];
  for (const [method, argument] of calls) {
    await expect(operations[method](argument), method).rejects.toMatchObject(coded('INVALID_ARGUMENT'));
  }
});

test("a container's store can be reached only between its start and its stop", async () => {
  const container = new Container({ name: 'shop', store: 'sqlite::memory:', components: [] });
  const operations = await open({ container });
  await expect(operations.nodes()).rejects.toMatchObject(coded('ILLEGAL_STATE', /not started/));
  await container.start();
  expect([operations.application, await operations.queues()]).toEqual(['shop', []]);
  await container.stop();
  await expect(operations.nodes()).rejects.toMatchObject(coded('ILLEGAL_STATE', /has stopped/));
});
