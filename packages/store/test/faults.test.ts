import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  eventually,
  freshStore,
  onEnd,
  openSqlite,
  signal,
  startPostgres,
  startProxy,
  STORES,
} from '@beanery/test-support';
import { ComponentContext, Database, Inject, MessageDriven, Singleton } from 'beanery';
import { describe, expect, test, vi } from 'vitest';
import { deploy, failureOf, table } from './containers.ts';
import { MAIL, openNode, range, valueOf } from './harness.ts';

const DONE = { type: 'done' };

/** A listener on the queue `jobs`, with the list of what it has begun. */
function worker(handle = async () => {}, options = {}) {
  const begun = [];

  @MessageDriven({ queue: 'jobs', retry: { delay: 10 }, ...options })
  class Worker {
    @Inject(Database) db;
    @Inject(ComponentContext) context;

    async onMessage(message) {
      begun.push(message);
      await handle(this, message);
    }
  }
  return { begun, components: [Worker] };
}

/** Makes the store believe that the node's process has died, without the wait for a lease. */
async function giveUp({ db }, { store }) {
  const nodes = table(db, 'nodes');
  // Marked, so that a node which has already joined again is not given up twice.
  await db.query(`update ${nodes} set host = 'doomed' where id = $1`, [store.nodeId]);
  await eventually(async () => {
    expect((await db.query(`update ${nodes} set expires_at = 0 where host = 'doomed'`)).rowCount).toBe(0);
  });
}

/** A node that would not notice the loss of its lease for two seconds, and one that looks far more often. */
const UNAWARE = { lease: 600_000 };
const WATCHFUL = { lease: 250 };

describe.each(STORES)('%s', (kind) => {
  test('Hazard: a handler that runs for ten leases keeps its work', async () => {
    const url = await freshStore(kind);
    const lease = 1000;
    const { begun, components } = worker(() => sleep(10 * lease));
    const [one] = [await deploy(url, { components, lease }), await deploy(url, { components, lease })];
    await one.messaging.send('jobs', 1);
    await eventually(async () => expect(await one.stored()).toBe(0));
    expect(begun).toHaveLength(1);
  });

  test('Hazard: a node without the handler claims nothing of that component and deletes nothing', async () => {
    const url = await freshStore(kind);
    const { begun, components } = worker();
    @Singleton
    class Old {}
    const old = await deploy(url, { components: [Old], lease: 200 });
    await old.messaging.send('jobs', 1);
    await sleep(500);
    await old.container.stop();
    await deploy(url, { components });
    await eventually(() => expect(begun).toMatchObject([{ body: 1, deliveryCount: 1 }]));
  });

  test('Hazard: stop() keeps the lease while a handler runs, and no other node starts its work', async () => {
    const url = await freshStore(kind);
    const finish = signal();
    const { begun, components } = worker(({ db }) =>
      finish.promise.then(() => db.sql`insert into items values ('done')`),
    );
    const stopping = await deploy(url, { components, lease: 1000 });
    await stopping.messaging.send('jobs', 1);
    await eventually(() => expect(begun).toHaveLength(1));
    const other = await deploy(url, { components, lease: 1000 });
    const stopped = stopping.container.stop();
    await sleep(3000);
    finish.resolve();
    await stopped;
    expect([begun.length, await other.items(), await other.stored()]).toEqual([1, ['done'], 0]);
  });

  test('Hazard: stop() hands back a handler that outlasts the drain, undoing its rows and using no attempt', async () => {
    const url = await freshStore(kind);
    const wrote = signal();
    const stuck = worker(async ({ db }) => {
      await db.sql`insert into items values ('stuck')`;
      wrote.resolve();
      await signal().promise;
    });
    const stopping = await deploy(url, { components: stuck.components });
    await stopping.messaging.send('jobs', 1);
    await wrote.promise;
    await stopping.container.stop({ timeout: 50 });
    const { begun, components } = worker();
    const other = await deploy(url, { components, lease: '1 hour' });
    await eventually(() => expect(begun).toMatchObject([{ deliveryCount: 1 }]));
    expect(await other.items()).toEqual([]);
  });

  test('a lost claim cannot commit its rows, nor take its neighbours in the commit with it', async () => {
    const url = await freshStore(kind);
    const [lost, heir] = [await openNode(url, UNAWARE), await openNode(url, WATCHFUL)];
    await lost.db.sql`create table effects (n integer)`;
    await lost.store.write([lost.add(1), lost.add(2)]);
    const held = lost.hold({ concurrency: 2 });
    await lost.store.rest();
    await held.consumption.stop();
    await giveUp(heir, lost);
    const taken = heir.hold();
    await eventually(() => expect(taken).toHaveLength(1));

    const withRow = lost.inTransaction(async () => {
      await lost.db.sql`insert into effects values (1)`;
      held[0].claim.settle(DONE);
    });
    const outcomes = await Promise.allSettled([
      withRow,
      held[1].end(DONE, [lost.add('effect')]),
      lost.store.write([lost.add('neighbour')]),
    ]);
    expect(outcomes).toMatchObject([
      { reason: { cause: { code: 'LEASE_LOST' } } },
      { reason: { code: 'LEASE_LOST' } },
      { status: 'fulfilled' },
    ]);
    expect([await heir.values(), await heir.db.sql`select * from effects`]).toEqual([[1, 2, 'neighbour'], []]);
    expect(held.map(({ claim }) => claim.aborted)).toEqual([true, true]);
  });

  test('a node that was given up joins again with its entries, and its old claims stay lost', async () => {
    const url = await freshStore(kind);
    const [lost, other] = [await openNode(url, UNAWARE), await openNode(url, WATCHFUL)];
    await lost.store.write([lost.add(1), { type: 'put', entry: { kind: 'k', name: 'n', value: {}, until: 'node' } }]);
    const held = lost.hold({ concurrency: 2 });
    await lost.store.rest();
    await giveUp(other, lost);
    await eventually(() => expect(held).toHaveLength(2));
    expect(await other.store.entries('k')).toHaveLength(1);
    await expect(held[0].end(DONE)).rejects.toMatchObject({ code: 'LEASE_LOST' });
    await held[1].end(DONE);
    expect(await other.values()).toEqual([]);
  });

  test('work runs beside others after one crash and singly after two, and only what died alone is blamed', async () => {
    const url = await freshStore(kind);
    const judge = await openNode(url, WATCHFUL);
    await judge.store.write(range(3).map((n) => judge.add(n)));
    for (const count of [3, 3, 1]) {
      const node = await openNode(url, UNAWARE);
      const held = node.hold({ concurrency: 3 });
      await eventually(() => expect(held).toHaveLength(count));
      expect(await node.store.rest()).toBe(count);
      await held.consumption.stop();
      await giveUp(judge, node);
    }
    const seen = [];
    judge.consume(async (claim) => {
      seen.push([valueOf(claim.work), claim.work.attempts, claim.attempt, claim.isPoison(1), claim.isPoison(10)]);
      await claim.settle(DONE);
    });
    await eventually(() =>
      expect(seen).toEqual([
        [0, 4, 1, true, false],
        [1, 3, 1, false, false],
        [2, 3, 1, false, false],
      ]),
    );
  });

  test('a node whose handlers turn slow hands back what it has prefetched, with no attempt used', async () => {
    const url = await freshStore(kind);
    const [slow, other] = [await openNode(url), await openNode(url)];
    await slow.store.write(range(400).map((n) => slow.add(n)));
    const stalled = signal();
    slow.consume(async (claim) => {
      if (valueOf(claim.work) < 200) return claim.settle(DONE);
      stalled.resolve();
      await signal().promise;
    });
    await stalled.promise;
    const attempts = [];
    other.consume((claim) => (attempts.push(claim.work.attempts), claim.settle(DONE)), { concurrency: 10 });
    await eventually(() => expect(attempts).toEqual(Array(199).fill(1)));
  });

  test('higher priority overtakes what is prefetched', async () => {
    const { store, add, consume } = await openNode(await freshStore(kind));
    await store.write(range(300).map((n) => add(n)));
    const seen = [];
    consume(async (claim) => {
      seen.push(valueOf(claim.work));
      await claim.settle(DONE, seen.length === 200 ? [add('urgent', { priority: 9 })] : []);
    });
    await eventually(() => expect(seen).toHaveLength(301));
    expect(seen.indexOf('urgent')).toBeLessThan(202);
    expect(seen.filter((value) => value !== 'urgent')).toEqual(range(300));
  });

  test('finished and failed work is counted by the minute', async () => {
    const { store, db, add, consume } = await openNode(await freshStore(kind), WATCHFUL);
    await store.write(range(5).map((n) => add(n)));
    consume((claim) => claim.settle(valueOf(claim.work) < 3 ? DONE : { type: 'fail', error: 'no' }));
    const totals = `select lane, cast(sum(done) as integer) as done, cast(sum(failed) as integer) as failed
      from ${table(db, 'throughput')} group by lane`;
    await eventually(async () =>
      expect((await db.query(totals)).rows).toEqual([{ lane: MAIL.name, done: 3, failed: 2 }]),
    );
  });
});

test.for(['a transaction', 'another program'])(
  "TX-23 time in which %s holds SQLite's write lock does not count against leases",
  async (holder) => {
    const url = await freshStore('sqlite');
    const lease = 1000;
    const finish = signal();
    const { begun, components } = worker(() => finish.promise);
    const nodes = [await deploy(url, { components, lease }), await deploy(url, { components, lease })];
    await nodes[0].messaging.send('jobs', 1);
    await eventually(() => expect(begun).toHaveLength(1));
    if (holder === 'a transaction') {
      await nodes[1].runner.required(() => nodes[1].insert('a').then(() => sleep(4 * lease)));
    } else {
      const db = openSqlite(url).exec('begin immediate');
      await sleep(4 * lease);
      db.close();
    }
    await sleep(lease);
    finish.resolve();
    await eventually(async () => expect(await nodes[0].stored()).toBe(0));
    expect([begun.length, nodes.flatMap(({ logger }) => logger.lines.filter(({ level }) => level === 'warn'))]).toEqual(
      [1, []],
    );
  },
);

describe('PostgreSQL over a faulty network', () => {
  async function behindProxy(options) {
    const url = await freshStore('postgres');
    const proxy = await startProxy(url);
    return { url, proxy, ...(await deploy(proxy.url, options)) };
  }

  test('TX-08 a cut during the commit of only a message leaves it in doubt, and later ones unharmed', async () => {
    const outcomes = [];
    @Singleton
    class Shop {
      @Inject(ComponentContext) context;

      async order() {
        this.context.afterCompletion((committed) => outcomes.push(committed));
        await app.messaging.send('mail', 1);
      }
    }
    const app = await behindProxy({ components: [Shop], lease: '1 hour' });
    void app.proxy.cutAfter('beanery.add');
    await expect(app.container.get(Shop).order()).rejects.toMatchObject({ code: 'TRANSACTION_IN_DOUBT' });
    expect(outcomes).toEqual([undefined]);
    await app.runner.required(() => app.insert('b').then(() => app.messaging.send('mail', 2)));
    expect(await app.items()).toContain('b');
  });

  test('TX-08 a cut before the COMMIT rolls the transaction back', async () => {
    const app = await behindProxy();
    const cutOff = app.runner.required(async () => {
      void app.proxy.cutAfter('insert into items');
      await app.messaging.send('mail', 1);
      await app.insert('a').catch(() => {});
    });
    expect(await failureOf(cutOff)).toMatchObject({
      code: 'TRANSACTION_ROLLED_BACK',
      cause: { code: 'STORE_UNAVAILABLE' },
    });
    expect([await app.items(), await app.stored()]).toEqual([[], 0]);
  });

  test.for(['beanery.claim', 'beanery.finish'])(
    'a message takes effect once though the answer to %s is lost',
    async (statement) => {
      const { components } = worker(() => app.messaging.send('effects', 1));
      const app = await behindProxy({ components, lease: 2000 });
      const cut = app.proxy.cutAfter(statement);
      await app.messaging.send('jobs', 1);
      await cut;
      await eventually(async () =>
        expect(await app.db.sql`select lane from beanery.work`).toEqual([{ lane: 'effects' }]),
      );
      await app.container.stop();
      expect(JSON.stringify(app.logger.lines)).not.toMatch(/could not commit|left unfinished/);
    },
  );

  test('a node that is cut off past its lease aborts its handlers', async () => {
    const aborted = signal();
    const { begun, components } = worker(({ context }) => {
      context.signal.addEventListener('abort', ({ target }) => aborted.resolve(target.reason));
      return aborted.promise;
    });
    const app = await behindProxy({ components, lease: 500 });
    await app.messaging.send('jobs', 1);
    await eventually(() => expect(begun).toHaveLength(1));
    await app.proxy.close();
    expect(await aborted.promise).toMatchObject({ code: 'LEASE_LOST' });
  });

  test.for(['freeze', 'close'])('Hazard: stop() returns though the database is unreachable: %s', async (fault) => {
    const { begun, components } = worker(async ({ db }) => {
      await db.sql`select 1`;
      await app.proxy[fault]();
      await db.sql`select 2`;
    });
    const app = await behindProxy({ components });
    await app.messaging.send('jobs', 1);
    await eventually(() => expect(begun).toHaveLength(1));
    await eventually(async () => expect((await app.container.health()).store).toBe('down'));
    const stopped = app.container.stop({ timeout: 100 });
    // Well before the default timeout, or the store's own patience, could have ended the wait.
    await eventually(() => expect(app.container.state).toBe('stopped'), { timeout: 20_000 });
    await stopped;
  });

  test('Hazard: work resumes by itself after PostgreSQL restarts, retries back off, and the log stays short', async () => {
    const server = await startPostgres({ fsync: false });
    const { begun, components } = worker();
    const app = await deploy(server.url, { components, lease: 2000 });
    await app.messaging.send('jobs', 'delayed', { delay: 3000 });
    await server.stop();
    await eventually(async () =>
      expect(await failureOf(app.messaging.send('jobs', 'refused'))).toMatchObject({ code: 'STORE_UNAVAILABLE' }),
    );
    const connect = vi.spyOn(Socket.prototype, 'connect');
    onEnd(() => connect.mockRestore());
    await sleep(3000);
    expect(connect.mock.calls.length).toBeLessThan(60);
    await server.start();
    await eventually(() => expect(begun.map(({ body }) => body)).toEqual(['delayed']));
    expect(app.logger.lines.filter(({ level }) => level === 'warn' || level === 'error').length).toBeLessThanOrEqual(2);
  });

  test('Hazard: work that no NOTIFY announces is found by polling', async () => {
    const { store, db, add, collect } = await openNode(await freshStore('postgres'));
    await store.write([add('x', { lane: { kind: 'queue', name: 'elsewhere' } })]);
    const seen = collect();
    await eventually(async () =>
      expect(
        await db.sql`select 1 from pg_stat_activity where query = 'listen beanery' and datname = current_database()`,
      ).toHaveLength(1),
    );
    await store.rest();
    await db.sql`update beanery.work set lane = ${MAIL.name}`;
    await eventually(() => expect(seen).toEqual(['x']));
  });
});
