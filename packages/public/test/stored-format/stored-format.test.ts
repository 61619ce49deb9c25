import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { migrationsOf, openDirect } from '@beanery/store';
import { eventually, freshStore, hasRabbit, onEnd, openSqlite, startRabbit, STORES } from '@beanery/test-support';
import { connect } from 'amqplib';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { hourOf, operate, Seat, shiftTimer, startNode, VALUES } from './application.ts';
import { FILE_NAMES, restore, rowsOf } from './records.ts';

const FORMATS = readdirSync(new URL('.', import.meta.url)).filter((name) => name.startsWith('format-'));
const PROPERTIES = { text: 'a', number: 1.5, flag: true };

const pick = (items, ...fields) => items.map((item) => fields.map((field) => item[field]));

let broker;
beforeAll(async () => void (broker = hasRabbit ? (await startRabbit()).url : undefined));

test.each(STORES)('the newest format of %s has a record', async (kind) => {
  const store = await freshStore(kind);
  await startNode({ store });
  const versions = await rowsOf(store, 'select version from beanery.format');
  expect(FORMATS.toSorted()).toEqual(versions.map(({ version }) => `format-${version}`).toSorted());
});

describe.each(FORMATS.flatMap((format) => STORES.map((kind) => [format, kind])))('%s on %s', (format, kind) => {
  const file = fileURLToPath(new URL(`${format}/${FILE_NAMES[kind]}`, import.meta.url));
  /** Format 1 made a suspect of work after one crash. */
  const afterSuspicion = format === 'format-1' ? 2 : 3;
  let store;
  beforeEach(async () => void (store = await restore(kind, file)));

  /** A node that starts eight hours after the store was recorded, once it has taken over from the dead ones. */
  async function open({ name = 'app', ...options } = {}) {
    const node = await startNode({ store, name, hour: 8, lease: '1s', ...options });
    const others = `select id from beanery.nodes where app = '${name}' and expires_at = 0`;
    await eventually(async () => expect(await rowsOf(store, others)).toEqual([]));
    await node.container.settle();
    return node;
  }

  /** As an operator does, after `beanery migrate`. */
  async function resume(name, lane) {
    await (await openDirect({ url: store, application: name, migrate: true })).close();
    await operate(store, name, (admin) => admin.setPaused(lane, false));
  }

  test('the migrations that made it have not changed', async () => {
    const migrations = migrationsOf(kind)
      .slice(0, Number(format.slice('format-'.length)))
      .join('\n\n');
    if (kind === 'postgres') return expect(readFileSync(file, 'utf8').slice(0, migrations.length)).toBe(migrations);
    const schema = 'select sql from sqlite_schema order by name';
    const fresh = openSqlite(':memory:').exec(migrations);
    onEnd(() => fresh.close());
    expect(await rowsOf(store, schema)).toEqual(fresh.prepare(schema).all());
  });

  test('the record holds every kind of lane, state and entry', async () => {
    const distinct = async (column, table) => {
      const rows = await rowsOf(store, `select ${column} as value from beanery.${table}`);
      return [...new Set(rows.map(({ value }) => value.split(':')[0]))].toSorted().join(' ');
    };
    expect(await distinct('kind', 'work')).toBe('outbox queue reply subscription timer');
    expect(await distinct('state', 'work')).toBe('blocked claimed failed paused ready suspect');
    expect(await distinct('kind', 'entries')).toBe(
      `inbox paused-lane requester schedule-revision schedules seen slot ${format === 'format-1' ? '' : 'subscribers '}topic`,
    );
    expect(await rowsOf(store, 'select id from beanery.removed_claims')).toHaveLength(1);
  });

  test('each timer fires when it should, with its info and its attempt', async () => {
    const { container, calls } = await open({ owners: ['Reminders', 'Crashed'] });
    const fields = ['info', 'at', 'scheduled', 'attempt'];
    expect(new Set(pick(calls.splice(0), ...fields))).toEqual(
      new Set([
        [undefined, 8, 1, 1],
        ['retrying', 8, 0, 2],
        ['claimed', 8, 0, 2],
        ['suspect', 8, 0, afterSuspicion],
      ]),
    );
    await container.advance('3 days');
    expect(calls[0].info).toStrictEqual(VALUES);
    expect(pick(calls.slice(1), 'at', 'info').toSorted((a, b) => a[0] - b[0] || a[1].localeCompare(b[1]))).toEqual([
      [10, 'interval'],
      [10, 'skipping'],
      [13, 'calendar'],
      [14.5, 'weekly'],
      [16, 'entity'],
      [20, 'interval'],
    ]);
  });

  test('timers are found by key, entity and handle, and failed and paused ones can be taken up', async () => {
    const { container, calls, timersOf } = await open({ owners: ['Reminders'] });
    const timers = timersOf('Reminders');
    const [interval, calendar, never, paused] = await Promise.all(
      ['interval', 'calendar', 'never', 'paused'].map((key) => timers.findTimer(key)),
    );
    expect([interval.getRemainingRepetitions(), hourOf(interval.getNextTimeout())]).toEqual([2, 10]);
    expect(calendar.getSchedule()).toMatchObject({ hour: '6, 8', timezone: 'America/New_York' });
    expect(() => never.getNextTimeout()).toThrow(expect.objectContaining({ code: 'NO_MORE_TIMEOUTS' }));
    expect((await timers.getTimer(calendar.getHandle())).getInfo()).toBe('calendar');
    expect((await timers.forEntity('order-17').getTimers()).map((timer) => timer.getInfo())).toEqual(['entity']);

    const failed = await timers.getFailedTimers();
    expect(failed.map((timer) => [timer.getKey(), timer.getError()])).toEqual([['failed', 'failed on purpose']]);
    calls.length = 0;
    await failed[0].retry();
    await operate(store, 'app', (admin) => shiftTimer(admin, paused, 'resume'));
    await timers.createSingleActionTimer('30m', { key: 'values', info: 'replacement' });
    await container.advance('1h');
    expect(calls.map(({ info }) => info).toSorted()).toEqual(['failed', 'paused', 'replacement']);
  });

  test('declared schedules count as unchanged, so they catch up and go on', async () => {
    const { container, calls } = await open({ owners: ['Reports'] });
    await container.advance('23h');
    expect(pick(calls, 'scheduled', 'at', 'owner', 'info').toSorted((a, b) => a[0] - b[0])).toEqual([
      [5, 8, 'Reports.report', 'morning'],
      [7, 8, 'Reports.report', 'cron'],
      [15, 15, 'Reports.sweep', undefined],
      [19, 19, 'Reports.report', 'cron'],
      [29, 29, 'Reports.report', 'morning'],
      [30, 30, 'Reports.sweep', undefined],
      [31, 31, 'Reports.report', 'cron'],
    ]);
  });

  test('a queue keeps its bodies, priorities, delays, lifetimes, keys and reply addresses', async () => {
    const { container, messaging, messages } = await open({
      listeners: [{ queue: 'mail', deliveryActive: false }, { queue: 'answers' }],
      react: (body) => (body === 'asking' ? 'late answer' : undefined),
    });
    await messaging.send('mail', 'twice', { dedupeKey: 'once' });
    await messaging.startDelivery('mail');
    await container.advance('1 day');
    const of = (name) => messages.filter(({ listener }) => listener === name);
    expect(pick(of('mail'), 'body', 'at')).toStrictEqual([
      ['urgent', 8],
      [VALUES, 8],
      ['only once', 8],
      ['alive', 8],
      ['asking', 8],
      ['low', 8],
      ['delayed', 11],
    ]);
    expect(of('mail')[1]).toMatchObject({ properties: PROPERTIES, correlationId: 'c-1', deliveryCount: 1 });
    expect(pick(of('answers'), 'body', 'correlationId')).toEqual([
      ['answer', 'c-3'],
      ['late answer', 'c-2'],
    ]);
  });

  test('a group goes on in order behind its retry, and new messages join its back', async () => {
    const { container, messaging, messages } = await open({
      listeners: [{ queue: 'flaky', concurrency: 4, deliveryActive: false }],
    });
    await messaging.send('flaky', 'fourth', { group: 'g' });
    await messaging.startDelivery('flaky');
    await container.settle();
    expect(pick(messages, 'body', 'group', 'deliveryCount')).toEqual([
      ['first', 'g', 2],
      ['second', 'g', 1],
      ['third', 'g', 1],
      ['fourth', 'g', 1],
    ]);
  });

  test('dead letters and a paused queue wait until they are asked for', async () => {
    const { container, messaging, messages } = await open({
      listeners: [{ queue: 'doomed' }, { queue: 'paused' }, { topic: 'orders', subscription: 'audit' }],
    });
    const dead = [...(await messaging.getDeadLetters('doomed')), ...(await messaging.getDeadLetters('orders'))];
    expect(pick(dead, 'body', 'error', 'properties', 'subscription')).toEqual([
      ['dead', 'dead on purpose', PROPERTIES, undefined],
      ['dead', 'dead on purpose', { region: 'fr' }, 'audit'],
    ]);
    expect(messages).toEqual([]);
    for (const { id } of dead) await messaging.redeliver(id);
    await resume('app', { kind: 'queue', name: 'paused' });
    await container.settle();
    await eventually(() =>
      expect(pick(messages, 'listener', 'body').toSorted()).toEqual([
        ['audit', 'dead'],
        ['doomed', 'dead'],
        ['paused', 'held back'],
      ]),
    );
  });

  test('a subscription keeps its backlog, and collects by its selector with no listener', async () => {
    const publisher = await open();
    for (const region of ['ch', 'de']) await publisher.messaging.publish('orders', region, { properties: { region } });
    await publisher.container.stop();
    const { messages } = await open({ listeners: [{ topic: 'orders', subscription: 'customs/%' }] });
    expect(pick(messages, 'body', 'properties')).toEqual([
      ['backlog', { region: 'uk' }],
      ['ch', { region: 'ch' }],
    ]);
  });

  test("a dead node's messages and slots are taken over, and what only it could use is cleared away", async () => {
    const { container, messages } = await open({
      listeners: [{ queue: 'slow', clusteredSingleton: true }, { queue: 'crashed' }],
    });
    await eventually(() =>
      expect(pick(messages, 'body', 'deliveryCount').toSorted()).toEqual([
        ['claimed', 2],
        ['suspect', afterSuspicion],
      ]),
    );
    expect(await container.get(Seat).take()).toBe('taken');
    await container.stop();
    await open();
    const left = "select id from beanery.work where kind = 'reply' or lane like 'orders/cache/%'";
    await eventually(async () => expect(await rowsOf(store, left)).toEqual([]));
  });

  test('what came from the broker is delivered by its content type', async () => {
    await resume('bridged', { kind: 'queue', name: 'imports' });
    await resume('bridged', { kind: 'subscription', name: 'prices/watch' });
    const listeners = [{ queue: 'imports' }, { topic: 'prices', subscription: 'watch' }];
    const { messages } = await open({ name: 'bridged', listeners });
    expect(messages.toSorted((a, b) => a.listener.localeCompare(b.listener))).toMatchObject([
      { id: 'json', body: { seats: 3 }, properties: { region: 'uk' }, group: 'g', correlationId: 'c-4' },
      { body: 'packed' },
      { id: 'bytes', body: Buffer.of(0, 255) },
      { id: 'price', body: 12, listener: 'watch' },
    ]);
  });

  test.skipIf(!hasRabbit)('the outbox reaches the broker, and the inbox knows the ids that it has seen', async () => {
    const connection = await connect(broker);
    onEnd(() => connection.close());
    const channel = await connection.createChannel();
    const received = { exports: [], news: [] };
    await channel.assertExchange('news', 'fanout');
    await channel.assertQueue('bridged/news/retired');
    for (const [name, list] of Object.entries(received)) {
      await channel.assertQueue(name, { autoDelete: true });
      await channel.consume(name, ({ content, properties }) => list.push({ content, ...properties }), { noAck: true });
    }
    await channel.bindQueue('news', 'news', '');
    await resume('bridged', { kind: 'outbox', name: 'broker' });
    await resume('bridged', { kind: 'queue', name: 'imports' });
    const { messages } = await open({ name: 'bridged', broker, listeners: [{ queue: 'imports' }] });

    await eventually(() =>
      expect(received).toMatchObject({
        exports: [
          {
            content: Buffer.from('{"seats":4}'),
            contentType: 'application/json',
            headers: { region: 'ch', 'x-beanery-group': 'g', 'x-beanery-dedupe-key': 'k' },
          },
          { content: Buffer.of(0, 255), correlationId: 'c-5', replyTo: 'receipts' },
        ],
        news: [{ content: Buffer.from('headline'), contentType: 'text/plain', priority: 7, expiration: '3600000' }],
      }),
    );
    await eventually(async () =>
      expect(await rowsOf(store, "select id from beanery.work where kind = 'outbox'")).toEqual([]),
    );
    const probe = (await connection.createChannel()).on('error', () => {});
    await expect(probe.checkQueue('bridged/news/retired')).rejects.toThrow('NOT_FOUND');

    for (const messageId of ['json', 'new']) channel.sendToQueue('imports', Buffer.of(1), { messageId });
    await eventually(() => expect(messages.at(-1).id).toBe('new'));
    expect(messages.filter(({ id }) => id === 'json')).toHaveLength(1);
  });
});
