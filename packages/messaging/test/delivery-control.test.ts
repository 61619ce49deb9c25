import { eventually, freshStore, signal, STORES } from '@beanery/test-support';
import { Inject, MessageDriven, Messaging, OnDeployed, PostConstruct, Singleton } from 'beanery';
import { describe, expect, test } from 'vitest';
import { deploy, listener, range, startNode } from './support.ts';

describe.each(STORES)('delivery control on %s', (kind) => {
  test('MSG-18 a listener receives only while its own flag and its group are both on', async () => {
    const A = listener({ name: 'A', queue: 'a', deliveryGroup: 'billing', deliveryActive: false });
    const B = listener({ name: 'B', queue: 'b', deliveryGroup: 'billing' });
    const { messaging, settle } = await deploy(kind, [A, B]);
    const received = async (change) => {
      await change;
      await Promise.all([messaging.send('a', 1), messaging.send('b', 1)]);
      await settle();
      return [A.messages.length, B.messages.length];
    };
    expect(await received(messaging.startDelivery('billing'))).toEqual([0, 1]);
    expect(await received(messaging.stopDelivery('billing'))).toEqual([0, 1]);
    expect(await received(messaging.startDelivery(A))).toEqual([0, 1]);
    expect(await received(messaging.startDelivery('billing'))).toEqual([4, 4]);
    expect(await received(messaging.stopDelivery('B'))).toEqual([5, 4]);
  });

  test('MSG-18 delivery can be switched from @PostConstruct and @OnDeployed', async () => {
    const [On, Off] = [listener({ queue: 'on', deliveryActive: false }), listener({ queue: 'off' })];
    @Singleton
    class Switchboard {
      @Inject(Messaging) messaging;

      @PostConstruct
      async prepare() {
        await this.messaging.send('on', 1);
        await this.messaging.send('off', 1);
        await this.messaging.stopDelivery(Off);
      }

      @OnDeployed
      async open() {
        await this.messaging.startDelivery(On);
      }
    }
    await (await deploy(kind, [Switchboard, On, Off])).settle();
    expect([On.bodies, Off.bodies]).toEqual([[1], []]);
  });

  test('MSG-18 a listener can stop itself in mid-transaction, and the rest wait with no attempt used', async () => {
    const Worker = listener({ queue: 'work', concurrency: 1 }, async ({ body }) => {
      await db.sql`insert into seen values (${body})`;
      if (body === 1) await messaging.stopDelivery(Worker);
    });
    const { messaging, db, settle } = await deploy(kind, [Worker]);
    await db.sql`create table seen (n integer)`;
    await messaging.sendAll('work', range(20));
    await settle();
    expect(Worker.bodies).toEqual([0, 1]);
    await messaging.startDelivery(Worker);
    await settle();
    expect(Worker.messages).toMatchObject(range(20).map((body) => ({ body, deliveryCount: 1 })));
  });

  test('MSG-18 a message that is waiting for an instance when delivery is switched off goes back unused', async () => {
    const release = signal();
    @MessageDriven({ queue: 'work', concurrency: 1 })
    class Worker extends listener({ queue: 'work' }) {
      async hold() {
        await release.promise;
      }
    }
    const { container, messaging, settle, advance } = await deploy(kind, [Worker]);
    const held = container.get(Worker).hold();
    await messaging.send('work', 1);
    await advance('1s');
    await messaging.stopDelivery(Worker);
    release.resolve();
    await held;
    await settle();
    expect(Worker.messages).toEqual([]);
    await messaging.startDelivery(Worker);
    await settle();
    expect(Worker.messages).toMatchObject([{ deliveryCount: 1 }]);
  });

  test('MSG-19 a clustered singleton receives on one node, and another takes over when it is switched off or stops', async () => {
    const store = await freshStore(kind);
    let arrived = signal();
    const nodes = [];
    for (const n of range(3)) {
      const type = listener({ queue: 'work', clusteredSingleton: true }, () => arrived.resolve(n));
      nodes.push({ type, ...(await startNode(store, [type], { lease: '10s' })) });
    }
    const producer = await startNode(store);
    const receivers = async (round) => {
      arrived = signal();
      for (let sent = 0; sent < 30; sent++) await producer.messaging.send('work', round);
      const counts = () => nodes.map(({ type }) => type.bodies.filter((body) => body === round).length);
      await eventually(() => expect(counts().toSorted()).toEqual([0, 0, 30]));
      return arrived.promise;
    };
    const first = await receivers('first');
    await nodes[first].messaging.stopDelivery(nodes[first].type);
    const second = await receivers('second');
    await nodes[second].container.stop();
    expect([first, second, await receivers('third')].sort()).toEqual([0, 1, 2]);
  });
});
