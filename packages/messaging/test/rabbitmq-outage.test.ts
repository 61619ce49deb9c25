import {
  eventually,
  freshStore,
  hasRabbit,
  spawnProgram,
  startPostgres,
  startProxy,
  startRabbit,
  STORES,
} from '@beanery/test-support';
import { beforeAll, describe, expect, test } from 'vitest';
import { plainClient, unique, untilLength } from './broker-support.ts';
import { listener, range, startNode } from './support.ts';

describe.skipIf(!hasRabbit)('RabbitMQ outages', () => {
  let rabbit;
  beforeAll(async () => {
    rabbit = await startRabbit();
  });

  /** A producer and a consumer with stores of their own, so that the broker is all that joins them. */
  async function underLoad(kind, broker) {
    const name = unique('load');
    const Worker = listener({ queue: name });
    const consumer = await startNode(await freshStore(kind), [Worker], { broker });
    const producer = await startNode(await freshStore(kind), [], { broker });
    let sent = 0;
    return {
      Worker,
      log: () => [...consumer.logged(), ...producer.logged()],
      send: (count) =>
        Promise.all(range(count).map(() => producer.messaging.send(name, sent, { group: String(sent++ % 20) }))),
      async expectAllOnceAndInOrder() {
        await eventually(() => expect(Worker.messages.length).toBeGreaterThanOrEqual(sent), { timeout: 60_000 });
        const byGroup = (bodies) => range(20).map((group) => bodies.filter((n) => n % 20 === group));
        expect(byGroup(Worker.bodies)).toEqual(byGroup(range(sent)));
      },
    };
  }

  test('restarting the broker under load loses nothing, and sends keep committing while it is down', async () => {
    const pairs = await Promise.all(STORES.map((kind) => underLoad(kind, rabbit.url)));
    const sendEach = (count) => Promise.all(pairs.map(({ send }) => send(count)));
    await sendEach(1000);
    await eventually(() => expect(Math.min(...pairs.map(({ Worker }) => Worker.messages.length))).toBeGreaterThan(0));
    let stopping = true;
    const stopped = rabbit.stop().finally(() => (stopping = false));
    for (let round = 0; stopping && round < 100; round++) await sendEach(10);
    await stopped;
    await sendEach(200);
    await rabbit.start();
    await sendEach(200);
    for (const { expectAllOnceAndInOrder, log } of pairs) {
      await expectAllOnceAndInOrder();
      expect(log().filter((line) => line.includes('will reconnect'))).toHaveLength(4);
      expect(log().join('\n')).not.toContain(new URL(rabbit.url).password);
    }
  }, 180_000);

  test('connections that are cut again and again cause neither loss nor duplicates', async () => {
    const proxy = await startProxy(rabbit.url);
    const { Worker, send, expectAllOnceAndInOrder } = await underLoad('sqlite', proxy.url);
    for (const round of range(4)) {
      await send(300);
      await eventually(() => expect(Worker.messages.length).toBeGreaterThan(round * 300 + 20));
      proxy.cut();
    }
    await expectAllOnceAndInOrder();
  });

  test('a message whose confirm is lost is published again, and delivered once', async () => {
    const [name, proxy] = [unique('work'), await startProxy(rabbit.url)];
    const Worker = listener({ queue: name });
    await startNode(await freshStore('sqlite'), [Worker], { broker: rabbit.url });
    const { messaging } = await startNode(await freshStore('sqlite'), [], { broker: proxy.url });
    const cut = proxy.cutAfter('unconfirmed');
    await messaging.sendAll(name, ['unconfirmed', 'next'], { group: 'g' });
    await cut;
    await eventually(() => expect(Worker.bodies).toEqual(['unconfirmed', 'next']));
  });

  test('the inbox acknowledges nothing while its store is down', async () => {
    const [name, postgres] = [unique('work'), await startPostgres()];
    const first = await startNode(postgres.url, [listener({ queue: name })], { broker: rabbit.url });
    const client = await plainClient(rabbit.url);
    await eventually(async () => expect((await client.channel.checkQueue(name)).consumerCount).toBe(1));
    await postgres.stop();
    for (const n of range(10)) client.sendJson(name, n, { messageId: `m${n}` });
    await client.channel.waitForConfirms();
    await eventually(() => expect(first.logged('warn').join('\n')).toContain('cannot be taken from the broker'));
    await first.container.stop({ timeout: '2s' });
    await eventually(async () => expect(await client.depth(name)).toBe(10));

    await postgres.start();
    const Worker = listener({ queue: name });
    await startNode(postgres.url, [Worker], { broker: rabbit.url, name: 'successor' });
    await untilLength(Worker.messages, 10);
  });

  test('a process whose broker has gone silent still ends after stop()', async () => {
    const proxy = await startProxy(rabbit.url);
    const args = [await freshStore('sqlite'), proxy.url, unique('work')];
    const program = spawnProgram(new URL('programs/bridged.ts', import.meta.url), { args });
    await program.waitForLine('answered');
    proxy.freeze();
    program.send('stop');
    expect(await program.exited).toEqual({ code: 0, signal: null });
    expect(program.lines).toEqual(['answered', 'stopped']);
  });
});
