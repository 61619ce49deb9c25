import { eventually, freshStore, spawnProgram, STORES } from '@beanery/test-support';
import { Container, Inject, Messaging, PostConstruct, Singleton, topic } from 'beanery';
import { describe, expect, test } from 'vitest';
import { coded, deploy, fail, listener, range, startNode } from './support.ts';

const subscriber = (name, options = {}, handle = undefined) => listener({ topic: 'news', name, ...options }, handle);

describe.each(STORES)('topics on %s', (kind) => {
  test('MSG-03 each subscription that exists at send time gets a copy, of a delayed message too', async () => {
    const [A, B, Late] = [subscriber('A'), subscriber('B'), subscriber('Late')];
    const first = await deploy(kind, [A, B], { now: '2030-01-01T00:00:00Z' });
    const id = await first.messaging.publish('news', 'now');
    await first.messaging.publish('news', 'delayed', { delay: '1 hour' });
    await first.messaging.publish('unheard', 'nobody listens');
    const second = await deploy(kind, [Late], { store: first.store, now: '2030-01-01T00:00:00Z' });
    await first.messaging.publish('news', 'later', { delay: '2 hours' });
    await first.advance('3 hours');
    await second.advance('3 hours');
    expect(A.bodies).toEqual(['now', 'delayed', 'later']);
    expect(B.bodies).toEqual(A.bodies);
    expect(Late.bodies).toEqual(['later']);
    expect([A.messages[0].id, B.messages[0].id]).toEqual([id, id]);
  });

  test('MSG-03 a subscription exists before any component initialises', async () => {
    @Singleton
    class Announcer {
      @Inject(Messaging) messaging;

      @PostConstruct
      async announce() {
        await this.messaging.publish('news', 'up');
      }
    }
    const Reader = subscriber('Reader', { durable: false });
    await (await deploy(kind, [Announcer, Reader])).settle();
    expect(Reader.bodies).toEqual(['up']);
  });

  test('MSG-03 a non-durable subscription belongs to its node, and misses what is sent while that is down', async () => {
    const store = await freshStore(kind);
    const [A, B, Again] = range(3).map(() => subscriber('Cache', { durable: false }));
    const [a, b] = [await startNode(store, [A]), await startNode(store, [B])];
    await a.messaging.publish('news', 1, { group: 'g' });
    await eventually(() => expect([A.bodies, B.bodies]).toEqual([[1], [1]]));
    await b.container.stop();
    await a.messaging.publish('news', 2, { group: 'g' });
    await startNode(store, [Again]);
    await a.messaging.publish('news', 3, { group: 'g' });
    await eventually(() => expect([A.bodies, Again.bodies]).toEqual([[1, 2, 3], [3]]));
  });

  test('what waited for a node that was killed is cleaned up: its subscription, its backlog and its replies', async () => {
    const store = await freshStore(kind);
    const Answerer = listener({ queue: 'questions', deliveryActive: false });
    const { messaging, stored } = await startNode(store, [Answerer], { lease: '2s' });
    const doomed = spawnProgram(new URL('programs/subscriber.ts', import.meta.url), { args: [store] });
    await eventually(async () => expect(await stored()).toBe(1));
    await messaging.publish('news', 'unread');
    await doomed.destroy();
    await messaging.startDelivery(Answerer);
    await eventually(() => expect(Answerer.bodies).toContain('anyone?'));
    // Every node sweeps at its start, and then twice a minute.
    await eventually(async () => {
      await (await startNode(store)).container.stop();
      await messaging.publish('news', 'unheard');
      expect(await stored()).toBe(0);
    });
  });

  test('MSG-04 a durable subscription collects with no consumer, and a changed selector keeps the backlog', async () => {
    const { store, container } = await deploy(kind, [subscriber('Audit', { selector: { region: 'eu' } })]);
    await container.stop();
    const publisher = await deploy(kind, [], { store });
    const publishBoth = async (when) => {
      for (const region of ['eu', 'us']) {
        await publisher.messaging.publish('news', `${when} ${region}`, { properties: { region } });
      }
    };
    await publishBoth('before');
    const Audit = subscriber('Audit', { selector: { region: 'us' } });
    const { advance } = await deploy(kind, [Audit], { store });
    await publishBoth('after');
    await advance('1 minute');
    expect(Audit.bodies.toSorted()).toEqual(['after us', 'before eu']);
  });

  test('MSG-04 removing a subscription drops its backlog and ends the collecting', async () => {
    const first = await deploy(kind, [subscriber('Old', { subscription: 'a/b%2F' }), subscriber('Kept')]);
    await expect(first.messaging.removeSubscription('news', 'Kept')).rejects.toMatchObject(
      coded('ILLEGAL_STATE', /Kept is deployed/),
    );
    await first.container.stop();
    const { store, messaging } = await deploy(kind, [], { store: first.store });
    await messaging.publish('news', 'backlog');
    expect(await messaging.removeSubscription('news/a', 'b%2F')).toBe(false);
    expect(await messaging.removeSubscription(topic('news'), 'a/b%2F')).toBe(true);
    expect(await messaging.removeSubscription('news', 'a/b%2F')).toBe(false);
    await messaging.publish('news', 'after');
    const [Old, Kept] = [subscriber('Old', { subscription: 'a/b%2F' }), subscriber('Kept')];
    await (await deploy(kind, [Old, Kept], { store })).advance('1 minute');
    expect([Old.bodies, Kept.bodies.toSorted()]).toEqual([[], ['after', 'backlog']]);
  });

  test('MSG-05 the consumers of one subscription split its messages', async () => {
    const store = await freshStore(kind);
    const sharers = ['A', 'B', 'C'].map((name) => subscriber(name, { subscription: 'shared' }));
    const nodes = [await startNode(store, sharers.slice(0, 2)), await startNode(store, sharers.slice(2))];
    await Promise.all(range(100).map((n) => nodes[n % 2].messaging.publish('news', n)));
    const handled = () => sharers.flatMap(({ bodies }) => bodies).sort((a, b) => a - b);
    await eventually(() => expect(handled().length).toBeGreaterThanOrEqual(100));
    await Promise.all(nodes.map(({ container }) => container.stop()));
    expect(handled()).toEqual(range(100));
  });

  test('MSG-16 a selector matches by equality or by membership, on every property that it names', async () => {
    const selectors = { Equal: { size: 1 }, Member: { region: ['eu', 'uk'] }, Both: { region: 'eu', urgent: false } };
    const readers = Object.entries(selectors).map(([name, selector]) => subscriber(name, { selector, concurrency: 1 }));
    const { messaging, settle } = await deploy(kind, readers);
    const sent = [
      undefined,
      { size: 1 },
      { size: '1' },
      { region: 'uk', urgent: false },
      { region: 'eu', urgent: false },
    ];
    for (const [n, properties] of sent.entries()) await messaging.publish('news', n, { properties });
    await settle();
    expect(readers.map(({ bodies }) => bodies)).toEqual([[1], [3, 4], [4]]);
  });

  test('the dead letters of subscriptions are listed and redelivered without troubling the others', async () => {
    let broken = true;
    const failing = (name) => subscriber(name, { retry: { attempts: 1 } }, () => broken && fail(`${name} is down`));
    const [A, B, Fine] = [failing('A'), failing('B'), subscriber('Fine')];
    const { messaging, settle } = await deploy(kind, [A, B, Fine]);
    const ids = [await messaging.publish('news', 1), await messaging.publish('news', 2)];
    await settle();
    expect(await messaging.getDeadLetters('news', { limit: 1 })).toMatchObject([
      { id: ids[0], subscription: 'A', error: 'A is down' },
      { id: ids[0], subscription: 'B', error: 'B is down' },
    ]);
    expect(await messaging.getDeadLetters(topic('news'), { after: ids[0], subscription: 'B' })).toMatchObject([
      { id: ids[1], body: 2, subscription: 'B' },
    ]);
    broken = false;
    await messaging.redeliver(ids[0]);
    await settle();
    expect([A, B, Fine].map(({ bodies }) => bodies.length)).toEqual([3, 3, 2]);
    expect((await messaging.getDeadLetters('news')).map(({ id }) => id)).toEqual([ids[1], ids[1]]);
  });
});

test('two listeners of one subscription must agree on its selector', async () => {
  const components = ['eu', 'us'].map((region) => subscriber(region, { subscription: 's', selector: { region } }));
  await expect(new Container({ store: 'sqlite::memory:', components }).start()).rejects.toMatchObject(
    coded('DEPLOYMENT_FAILED', /differ in their selector/),
  );
});
