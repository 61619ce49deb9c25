import { eventually, freshStore, hasRabbit, startRabbit, STORES } from '@beanery/test-support';
import { beforeAll, describe, expect, test } from 'vitest';
import { plainClient, unique, untilLength } from './broker-support.ts';
import { listener, range, startNode } from './support.ts';

describe.skipIf(!hasRabbit)("RabbitMQ's bindings", () => {
  let broker;
  beforeAll(async () => {
    broker = (await startRabbit()).url;
  });

  const remove = (channel, name) => channel.deleteExchange(name);
  const remake = (channel, name) => remove(channel, name).then(() => channel.assertExchange(name, 'topic'));

  describe.each(STORES)('on %s', (kind) => {
    test.each([
      ['deleted', remove],
      ['made anew', remake],
    ])('subscriptions with no running node miss nothing that is published once the exchange is %s', async (_, harm) => {
      const [name, store] = [unique('news'), await freshStore(kind)];
      const readers = ['a', 'b'].map((subscription) => listener({ topic: name, name: subscription, subscription }));
      await (await startNode(store, readers, { broker })).container.stop();
      const { messaging, stored } = await startNode(store, [], { broker });
      const untilSent = () => eventually(async () => expect(await stored()).toBe(0));
      await messaging.publish(name, 'before');
      await untilSent();
      await harm((await plainClient(broker)).channel, name);
      await Promise.all(range(20).map((n) => messaging.publish(name, n)));
      await untilSent();
      await startNode(store, readers, { broker });
      for (const { messages } of readers) await untilLength(messages, 21);
    });
  });

  test('a node that only listens binds again, also a subscription that is switched off or not durable', async () => {
    const [remade, unbound, deleted] = [unique('remade'), unique('unbound'), unique('deleted')];
    const readers = [
      listener({ topic: remade, name: 'Remade' }),
      listener({ topic: remade, name: 'Passing', durable: false }),
      listener({ topic: unbound, name: 'Unbound' }),
    ];
    const Off = listener({ topic: deleted, name: 'Off', deliveryActive: false });
    const { logged } = await startNode('sqlite::memory:', [...readers, Off], { broker, name: 'shop' });
    const { channel } = await plainClient(broker);
    await eventually(async () => expect((await channel.checkQueue(`shop/${unbound}/Unbound`)).consumerCount).toBe(1));
    await channel.deleteQueue(`shop/${deleted}/Off`);
    for (const key of ['#', unbound]) await channel.unbindQueue(`shop/${unbound}/Unbound`, unbound, key);
    // Fanout, as the node would declare it if it came between the two steps.
    await remove(channel, remade).then(() => channel.assertExchange(remade, 'fanout'));

    await eventually(async () => {
      const client = await plainClient(broker);
      for (const name of [remade, unbound, deleted]) client.channel.publish(name, '', Buffer.from('x'));
      await client.channel.waitForConfirms();
      for (const { messages } of readers) expect(messages).not.toEqual([]);
      expect(await client.depth(`shop/${deleted}/Off`)).toBeGreaterThan(0);
    });
    expect(logged('warn')).toEqual([]);
  });

  test('a topic is published to when its subscriptions have no queue, and none is made for them', async () => {
    const [name, store] = [unique('news'), await freshStore('sqlite')];
    const first = await startNode(store, [listener({ topic: name, name: 'Gone' })], { broker, name: 'shop' });
    await first.container.stop();
    const { messaging, stored } = await startNode(store, [], { broker, name: 'shop' });
    const client = await plainClient(broker);
    for (const body of ['bound', 'after the deletion', 'later']) {
      await messaging.publish(name, body);
      await eventually(async () => expect(await stored()).toBe(0));
      expect(await client.exists(`shop/${name}/Gone`)).toBe(body === 'bound');
      await client.channel.deleteQueue(`shop/${name}/Gone`);
    }
  });
});
