import { eventually, freshStore, signal, spawnProgram, STORES } from '@beanery/test-support';
import { Inject, Messaging, PostConstruct, Schedule, Singleton } from 'beanery';
import { describe, expect, test } from 'vitest';
import { deploy, fail, listener, startNode } from './support.ts';

const subscriber = (name, options = {}) => listener({ topic: 'news', name, ...options });
const inRegion = (region) => subscriber('Customs', { selector: { region } });

async function publishTo(messaging, ...regions) {
  for (const region of regions) await messaging.publish('news', region, { properties: { region } });
}

function initialiser(init) {
  @Singleton
  class Initialiser {
    @Inject(Messaging) messaging;
    @PostConstruct
    async init() {
      await init(this.messaging);
    }
  }
  return Initialiser;
}

/** A start that waits in its initialisation until it is told how to end. Its node stops either way. */
async function beginDeploy(store, components) {
  const [entered, outcome] = [signal(), signal()];
  const Waiting = initialiser(async () => {
    entered.resolve();
    if (await outcome.promise) fail('no licence');
  });
  const starting = deploy(undefined, [...components, Waiting], { store });
  await entered.promise;
  return {
    succeed: async () => {
      outcome.resolve(false);
      await (await starting).container.stop();
    },
    fail: () => (outcome.resolve(true), expect(starting).rejects.toThrow('no licence')),
  };
}

/** Every node sweeps at its start, and its stop waits for that. */
const sweep = async (store) => (await startNode(store)).container.stop();

describe.each(STORES)('subscriptions on %s', (kind) => {
  test('a start that fails changes no selector, not even while it is under way', async () => {
    const Serving = inRegion('uk');
    const { store, messaging, settle } = await deploy(kind, [Serving]);
    const broken = await beginDeploy(store, [inRegion('ch')]);
    await publishTo(messaging, 'uk', 'ch');
    await broken.fail();
    await publishTo(messaging, 'uk', 'ch');
    await settle();
    expect(Serving.bodies).toEqual(['uk', 'uk']);
  });

  test('a start whose schedules cannot be stored changes no selector either', async () => {
    const reports = (info) => {
      @Singleton
      class Reports {
        @Schedule({ year: 2999, info }) report() {}
      }
      return Reports;
    };
    const Serving = inRegion('uk');
    const { store, messaging, settle, db, workTable } = await deploy(kind, [Serving, reports('old')]);
    await db.query(
      kind === 'sqlite'
        ? `create trigger no_timers before insert on ${workTable} when new.kind = 'timer'
           begin select raise(abort, 'no_timers'); end`
        : `alter table ${workTable} add constraint no_timers check (kind <> 'timer') not valid`,
    );
    await expect(deploy(kind, [inRegion('ch'), reports('new')], { store })).rejects.toThrow();
    await publishTo(messaging, 'uk', 'ch');
    await settle();
    expect(Serving.bodies).toEqual(['uk']);
  });

  test('what a node publishes while it starts may match the old selector or the new', async () => {
    const { store, container } = await deploy(kind, [inRegion('uk')]);
    await container.stop();
    const Next = inRegion('ch');
    const Announcer = initialiser((messaging) => publishTo(messaging, 'uk', 'ch', 'us'));
    const { messaging, settle } = await deploy(kind, [Next, Announcer], { store });
    await publishTo(messaging, 'uk');
    await settle();
    expect(Next.bodies.toSorted()).toEqual(['ch', 'uk']);
  });

  test.each([
    ['fail', 'fail', []],
    ['fail', 'succeed', ['during', 'between', 'after']],
    ['succeed', 'fail', ['during', 'between', 'after']],
  ])('where two starts share a new subscription, and %s and %s, it collects %j', async (first, second, expected) => {
    const { store, messaging, stored } = await deploy(kind);
    const idle = () => [subscriber('Added', { deliveryActive: false })];
    const starts = [await beginDeploy(store, idle()), await beginDeploy(store, idle())];
    await messaging.publish('news', 'during');
    await sweep(store);
    await starts[0][first]();
    await messaging.publish('news', 'between');
    await starts[1][second]();
    await messaging.publish('news', 'after');
    expect(await stored()).toBe(expected.length);
    await sweep(store);
    expect(await stored()).toBe(expected.length);
  });

  test('the new subscription of a process that is killed while it starts is swept', async () => {
    const store = await freshStore(kind);
    const { messaging, stored } = await startNode(store, [], { lease: '1s' });
    const doomed = spawnProgram(new URL('programs/endless-start.ts', import.meta.url), { args: [store] });
    await doomed.waitForLine('starting');
    await messaging.publish('news', 'unread');
    expect(await stored()).toBe(1);
    await doomed.destroy();
    await eventually(async () => {
      await sweep(store);
      await messaging.publish('news', 'unheard');
      expect(await stored()).toBe(0);
    });
  });

  describe('a copy that is committed after its subscription was removed', () => {
    async function publishDuringRemoval() {
      const first = await deploy(kind, [subscriber('Audit'), subscriber('Kept')]);
      await first.container.stop();
      const node = await deploy(kind, [], { store: first.store });
      await node.settle();
      const [published, removed] = [signal(), signal()];
      const publishing = node.container.transaction(async () => {
        await node.messaging.publish('news', 'stale');
        published.resolve();
        await removed.promise;
      });
      await published.promise;
      await node.messaging.removeSubscription('news', 'Audit');
      removed.resolve();
      await publishing;
      return node;
    }

    test('is swept, while the backlog of a subscription without a listener stays', async () => {
      const { store, messaging, db, workTable } = await publishDuringRemoval();
      await sweep(store);
      await messaging.publish('news', 'later');
      expect((await db.query(`select lane from ${workTable}`)).rows).toEqual(Array(2).fill({ lane: 'news/Kept' }));
    });

    test('does not reach a new subscription of that name', async () => {
      const { store } = await publishDuringRemoval();
      const [Audit, Kept] = [subscriber('Audit'), subscriber('Kept')];
      await (await deploy(kind, [Audit, Kept], { store })).advance('1 minute');
      expect([Audit.bodies, Kept.bodies]).toEqual([[], ['stale']]);
    });
  });
});
