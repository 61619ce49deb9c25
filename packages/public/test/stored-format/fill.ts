// Puts every kind of timer, message and entry into a store, through the API that applications use.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { eventually, freshStore, tempDir } from '@beanery/test-support';
import { connect } from 'amqplib';
import { atHour, ONCE, operate, Seat, shiftTimer, startNode, TWICE, VALUES } from './application.ts';
import { record, restore, rowsOf } from './records.ts';

const forEver = () => new Promise(() => {});

function react(value) {
  if (['retrying', 'failed', 'first', 'dead'].includes(value)) throw new Error(`${value} on purpose`);
  return ['suspect', 'claimed', 'removed'].includes(value) ? forEver() : 'answer';
}

const untilRows = (store, condition, count) =>
  eventually(async () =>
    assert.equal((await rowsOf(store, `select id from beanery.work where ${condition}`)).length, count),
  );

/** Gives the URL of a store, on which nodes run until `stop()`. */
export async function fill(kind, broker) {
  const store = await afterTwoCrashes(kind);
  const bridged = await fillBridged(store, broker);
  const node = await startNode({
    store,
    react,
    owners: ['Reminders', 'Reports'],
    listeners: [
      { queue: 'flaky', retry: TWICE },
      { queue: 'doomed', retry: ONCE },
      { queue: 'slow', clusteredSingleton: true },
      { queue: 'questions' },
      { topic: 'orders', subscription: 'audit', retry: ONCE, selector: { region: 'fr' } },
      { topic: 'orders', subscription: 'customs/%', selector: { region: ['uk', 'ch'] }, deliveryActive: false },
      { topic: 'orders', subscription: 'cache', durable: false, deliveryActive: false },
    ],
  });
  await untilRows(store, "state = 'suspect'", 2);
  await fillTimers(store, node);
  await fillMessages(store, node);
  await node.container.settle();
  await holdWork(store, node);
  return { store, stop: () => Promise.all([node, bridged].map(({ container }) => container.stop({ timeout: 0 }))) };
}

/** A store whose nodes died twice with a timer and a message in hand. */
async function afterTwoCrashes(kind) {
  let store = await freshStore(kind);
  for (const attempts of [1, 2]) {
    const node = await startNode({ store, react, owners: ['Crashed'], listeners: [{ queue: 'crashed' }] });
    if (attempts === 1) {
      await node.timersOf('Crashed').createSingleActionTimer(0, { info: 'suspect' });
      await node.messaging.send('crashed', 'suspect');
    }
    await untilRows(store, `state = 'claimed' and attempts = ${attempts}`, 2);
    const file = join(tempDir(), 'crashed');
    await record(kind, store, file);
    await node.container.stop({ timeout: 0 });
    store = await restore(kind, file);
  }
  return store;
}

async function fillTimers(store, { timersOf }) {
  const timers = timersOf('Reminders');
  await timers.createSingleActionTimer('9h', { info: VALUES, key: 'values' });
  await timers.createSingleActionTimer('1h');
  await timers.createIntervalTimer(0, '10h', { info: 'interval', key: 'interval', repetitions: 3 });
  await timers.createIntervalTimer('1h', '3h', { info: 'skipping', missed: 'skip', repetitions: 1 });
  await timers.createCalendarTimer(
    { hour: '6, 8', timezone: 'America/New_York', start: atHour(12), end: '2024-01-01' },
    { info: 'calendar', key: 'calendar' },
  );
  await timers.createCalendarTimer({ cron: '30 14 * * MON', timezone: 'UTC' }, { info: 'weekly' });
  await timers.createCalendarTimer({ month: 2, dayOfMonth: 30, timezone: 'UTC' }, { info: 'never', key: 'never' });
  await timers.forEntity('order-17').createSingleActionTimer('16h', { info: 'entity' });
  await timers.createSingleActionTimer(0, { info: 'retrying', retry: TWICE });
  await timers.createSingleActionTimer(0, { info: 'failed', key: 'failed', retry: ONCE });
  const paused = await timers.createSingleActionTimer('2h', { info: 'paused', key: 'paused' });
  await operate(store, 'app', (admin) => shiftTimer(admin, paused, 'pause'));
}

async function fillMessages(store, { messaging }) {
  const properties = { text: 'a', number: 1.5, flag: true };
  await messaging.send('mail', VALUES, { properties, correlationId: 'c-1' });
  await messaging.send('mail', 'low', { priority: 0 });
  await messaging.send('mail', 'urgent', { priority: 9 });
  await messaging.send('mail', 'delayed', { delay: '11h' });
  await messaging.send('mail', 'only once', { dedupeKey: 'once' });
  await messaging.send('mail', 'expired', { timeToLive: '1h' });
  await messaging.send('mail', 'alive', { timeToLive: '9h' });
  await messaging.send('mail', 'asking', { replyTo: 'answers', correlationId: 'c-2' });
  await messaging.send('questions', 'asked', { replyTo: 'answers', correlationId: 'c-3' });
  await messaging.send('flaky', 'first', { group: 'g' });
  await messaging.send('flaky', 'second', { group: 'g' });
  await messaging.send('flaky', 'third', { group: 'g', priority: 9 });
  await messaging.send('doomed', 'dead', { properties });
  await messaging.publish('orders', 'backlog', { properties: { region: 'uk' } });
  await messaging.publish('orders', 'dead', { properties: { region: 'fr' } });
  await operate(store, 'app', (admin) => admin.setPaused({ kind: 'queue', name: 'paused' }, true));
  await messaging.send('paused', 'held back');
}

/** What belongs to the running node: claims, a claim that was cancelled, a slot, and a reply that it has not read. */
async function holdWork(store, { container, calls, messaging, timersOf }) {
  await container.get(Seat).take();
  await timersOf('Reminders').createSingleActionTimer(0, { info: 'claimed' });
  const removed = await timersOf('Reminders').createSingleActionTimer(0, { info: 'removed' });
  await messaging.send('slow', 'claimed');
  await untilRows(store, "state = 'claimed'", 3);
  await eventually(() => assert(calls.some(({ info }) => info === 'removed')));
  await removed.cancel();

  const [{ id }] = await rowsOf(store, "select id from beanery.nodes where app = 'app'");
  await operate(store, 'app', (admin) => admin.setPaused({ kind: 'reply', name: id }, true));
  messaging.request('questions', 'requested').catch(() => {});
  await untilRows(store, "kind = 'reply'", 1);
}

/** A second application, whose messages are on their way from and to the broker. */
async function fillBridged(store, broker) {
  await operate(store, 'bridged', async (admin) => {
    await admin.setPaused({ kind: 'queue', name: 'imports' }, true);
    await admin.setPaused({ kind: 'subscription', name: 'prices/watch' }, true);
    await admin.setPaused({ kind: 'outbox', name: 'broker' }, true);
  });
  const options = { store, broker, name: 'bridged' };
  const retired = await startNode({ ...options, listeners: [{ topic: 'news', subscription: 'retired' }] });
  await retired.container.stop();
  const listeners = [{ queue: 'imports' }, { topic: 'prices', subscription: 'watch' }];
  const node = await startNode({ ...options, listeners });
  const { messaging } = node;

  const connection = await connect(broker);
  const channel = await connection.createConfirmChannel();
  channel.sendToQueue('imports', Buffer.from('{"seats":3}'), {
    contentType: 'application/json',
    messageId: 'json',
    correlationId: 'c-4',
    headers: {
      region: 'uk',
      'x-beanery-group': 'g',
      traceparent: '00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01',
    },
  });
  channel.sendToQueue('imports', gzipSync('packed'), { contentType: 'text/plain', contentEncoding: 'gzip' });
  channel.sendToQueue('imports', Buffer.of(0, 255), { messageId: 'bytes' });
  channel.publish('prices', '', Buffer.from('12'), { contentType: 'application/json', messageId: 'price' });
  await channel.waitForConfirms();
  await connection.close();
  await untilRows(store, "app = 'bridged'", 4);

  await messaging.send('exports', { seats: 4 }, { properties: { region: 'ch' }, group: 'g', dedupeKey: 'k' });
  await messaging.send('exports', Buffer.of(0, 255), { group: 'g', correlationId: 'c-5', replyTo: 'receipts' });
  await messaging.publish('news', 'headline', { timeToLive: '9h', priority: 7 });
  await messaging.removeSubscription('news', 'retired');
  return node;
}
