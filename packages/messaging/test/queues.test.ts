import { eventually, freshStore, signal, STORES } from '@beanery/test-support';
import { MessageDriven, queue, topic } from 'beanery';
import { describe, expect, test } from 'vitest';
import { deploy, fail, listener, range, slowSchema, startNode } from './support.ts';

describe.each(STORES)('queues on %s', (kind) => {
  test('MSG-01 an instance handles one message at a time, and `concurrency` of them work in parallel', async () => {
    const release = signal();
    const busy = new Set();
    let [peak, overlaps, handled] = [0, 0, 0];
    @MessageDriven({ queue: 'work', concurrency: 3 })
    class Worker {
      async onMessage() {
        if (busy.has(this)) overlaps++;
        peak = Math.max(peak, busy.add(this).size);
        await release.promise;
        busy.delete(this);
        handled++;
      }
    }
    const { messaging, settle } = await deploy(kind, [Worker]);
    await messaging.sendAll('work', range(20));
    await eventually(() => expect(busy.size).toBe(3));
    release.resolve();
    await settle();
    expect({ peak, overlaps, handled }).toEqual({ peak: 3, overlaps: 0, handled: 20 });
  });

  test('MSG-02 messages survive a restart, and each goes to one consumer', async () => {
    const store = await freshStore(kind);
    const producer = await startNode(store);
    await producer.messaging.sendAll('work', range(300));
    await producer.container.stop();

    const workers = ['A', 'B', 'C'].map((name) => listener({ queue: 'work', name }));
    const nodes = await Promise.all([startNode(store, workers.slice(0, 2)), startNode(store, workers.slice(2))]);
    const handled = () => workers.flatMap(({ bodies }) => bodies).sort((a, b) => a - b);
    await eventually(() => expect(handled().length).toBeGreaterThanOrEqual(300));
    await Promise.all(nodes.map(({ container }) => container.stop()));
    expect(handled()).toEqual(range(300));
  });

  test("MSG-10 neither the sender's later changes nor a consumer's show in a delivery", async () => {
    const seen = [];
    const Vandal = listener({ queue: 'work' }, (message) => {
      seen.push(structuredClone([message.body, message.properties]));
      message.body.items.push('consumer');
      message.properties.owner = 'consumer';
      if (message.deliveryCount === 1) fail();
    });
    const { container, messaging, advance } = await deploy(kind, [Vandal]);
    await container.transaction(async () => {
      const [body, properties] = [{ items: ['sent'] }, { owner: 'sent' }];
      const sending = messaging.send('work', body, { properties });
      body.items.push('sender');
      properties.owner = 'sender';
      await sending;
    });
    await advance('1s');
    const original = [{ items: ['sent'] }, { owner: 'sent' }];
    expect(seen).toEqual([original, original]);
  });

  test('bodies keep dates, maps, sets, big integers, bytes and undefined', async () => {
    const Worker = listener({ queue: 'work', concurrency: 1 });
    const { messaging, settle } = await deploy(kind, [Worker]);
    const bodies = [new Date(5), new Map([[1n, new Set(['\0'])]]), Buffer.from([0, 255]), undefined, null, ''];
    await messaging.sendAll('work', bodies.values());
    await settle();
    expect(Worker.bodies).toEqual(bodies);
  });

  test('MSG-11 messages appear on commit and vanish on rollback', async () => {
    const [Worker, Reader] = [listener({ queue: 'work' }), listener({ topic: 'news' })];
    const { container, messaging, settle } = await deploy(kind, [Worker, Reader]);
    const [sent, commit] = [signal(), signal()];
    const sendBoth = async (body) => [await messaging.send('work', body), await messaging.publish('news', body)];
    const committing = container.transaction(async () => {
      await sendBoth('kept');
      sent.resolve();
      await commit.promise;
    });
    await expect(container.transaction(() => sendBoth('undone').then(() => fail()))).rejects.toThrow('broken');
    await sent.promise;
    await settle();
    expect([Worker.bodies, Reader.bodies]).toEqual([[], []]);
    commit.resolve();
    await committing;
    await settle();
    expect([Worker.bodies, Reader.bodies]).toEqual([['kept'], ['kept']]);
  });

  test("MSG-11 a send that must wait shares its transaction's fate, even if nobody awaits it", async () => {
    const [work, news] = [queue('work', { schema: slowSchema() }), topic('news')];
    const [Worker, Reader] = [listener({ queue: 'work' }), listener({ topic: news })];
    const { container, messaging, settle } = await deploy(kind, [Worker, Reader]);
    let outcomes;
    const start = (body) => {
      outcomes = Promise.allSettled([messaging.send(work, body), messaging.publish(news, body)]);
    };
    await container.transaction(async () => start(1));
    await settle();
    expect([Worker.bodies, Reader.bodies]).toEqual([[1], [1]]);

    await expect(container.transaction(async () => fail(start(2)))).rejects.toThrow('broken');
    expect((await outcomes).map(({ reason }) => reason.code)).toEqual(['TRANSACTION_ENDED', 'TRANSACTION_ENDED']);
    await settle();
    expect([Worker.bodies, Reader.bodies]).toEqual([[1], [1]]);
  });

  test('MSG-12 a delay counts from the send, not the commit, and nothing comes early', async () => {
    const Worker = listener({ queue: 'work' });
    const { container, messaging, advance } = await deploy(kind, [Worker]);
    const [sent, commit] = [signal(), signal()];
    await messaging.send('work', 'date', { delay: new Date(container.now().getTime() + 20_000) });
    const committing = container.transaction(async () => {
      sent.resolve(await messaging.send('work', 'duration', { delay: '10s' }));
      await commit.promise;
    });
    await sent.promise;
    await advance('4s');
    commit.resolve();
    await committing;
    await advance(5999);
    expect(Worker.bodies).toEqual([]);
    await advance(1);
    expect(Worker.bodies).toEqual(['duration']);
    await advance('10s');
    expect(Worker.bodies).toEqual(['duration', 'date']);
  });

  test('MSG-12 a delay until a past date does not jump the queue', async () => {
    const Worker = listener({ queue: 'work', deliveryActive: false, concurrency: 1 });
    const { messaging, settle } = await deploy(kind, [Worker]);
    await messaging.send('work', 'first');
    await messaging.send('work', 'second', { delay: new Date(0) });
    await messaging.startDelivery(Worker);
    await settle();
    expect(Worker.bodies).toEqual(['first', 'second']);
  });

  test('MSG-13 a message is dropped at the end of its time to live, and 0 never ends', async () => {
    const Worker = listener({ queue: 'work', deliveryActive: false, concurrency: 1 });
    const { messaging, advance, settle } = await deploy(kind, [Worker]);
    await messaging.send('work', 'expired', { timeToLive: '1 minute', group: 'g' });
    await messaging.send('work', 'expired before due', { timeToLive: '30s', delay: '1 hour' });
    await messaging.send('work', 'just alive', { timeToLive: 60_001 });
    await messaging.send('work', 'immortal', { timeToLive: 0, group: 'g' });
    await advance('1 minute');
    await messaging.startDelivery(Worker);
    await settle();
    await advance('2 hours');
    expect(Worker.bodies.sort()).toEqual(['immortal', 'just alive']);
    expect(await messaging.getDeadLetters('work')).toEqual([]);
  });

  test('MSG-13 retries end at the time to live', async () => {
    const Worker = listener({ queue: 'work', retry: { delay: '10s', factor: 10 } }, () => fail());
    const { messaging, advance } = await deploy(kind, [Worker]);
    await messaging.send('work', 'code', { timeToLive: '30s' });
    await advance('1 day');
    expect(Worker.messages).toHaveLength(2);
  });

  test('MSG-14 higher priority overtakes, and the default is 4', async () => {
    const Worker = listener({ queue: 'work', deliveryActive: false, concurrency: 1 });
    const { messaging, settle } = await deploy(kind, [Worker]);
    for (const priority of [3, undefined, 0, 9, 5]) await messaging.send('work', priority ?? 'default', { priority });
    await messaging.startDelivery(Worker);
    await settle();
    expect(Worker.bodies).toEqual([9, 5, 'default', 3, 0]);
  });

  test('MSG-15 ids are unique, and a message arrives with what it was given', async () => {
    const Worker = listener({ queue: 'work', concurrency: 1 });
    const { messaging, settle } = await deploy(kind, [Worker]);
    const properties = JSON.parse('{ "text": "a\\u0000b", "number": 1.5, "flag": false, "__proto__": "a key" }');
    const given = { group: 'g', correlationId: 'c-1', replyTo: 'answers', properties };
    const ids = [await messaging.send('work', 'full', given), ...(await messaging.sendAll('work', range(50)))];
    await settle();
    expect(new Set(ids).size).toBe(51);
    expect(Worker.messages.map(({ id }) => id)).toEqual(ids);
    expect(Worker.messages[0]).toEqual({ id: ids[0], body: 'full', deliveryCount: 1, ...given });
    expect(Worker.messages[1]).toStrictEqual({ id: ids[1], body: 0, deliveryCount: 1, properties: {} });
    expect(await messaging.sendAll('work', [])).toEqual([]);
  });

  test('a dedupeKey keeps out a second message only while the first waits, and only on its queue', async () => {
    const [Worker, Other] = [listener({ queue: 'work', deliveryActive: false }), listener({ queue: 'other' })];
    const { container, messaging, settle } = await deploy(kind, [Worker, Other]);
    const send = (to, body) => messaging.send(to, body, { dedupeKey: 'k' });
    await container.transaction(() => Promise.all([send('work', 1), send('work', 2)]));
    await Promise.all([send('work', 3), send('other', 4)]);
    await messaging.startDelivery(Worker);
    await settle();
    await send('work', 5);
    await settle();
    expect([Worker.bodies, Other.bodies]).toEqual([[1, 5], [4]]);
  });
});
