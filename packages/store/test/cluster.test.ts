import { setTimeout as sleep } from 'node:timers/promises';
import {
  eventually,
  freshStore,
  openSqlite,
  seededRandom,
  spawnProgram,
  startPostgres,
  STORES,
} from '@beanery/test-support';
import { describe, expect, test } from 'vitest';
import { deploy, table } from './containers.ts';
import { range } from './harness.ts';

const LEASE = 2000;

/** Real processes on one store, watched from a container that has none of their components. */
async function cluster(url) {
  const { container, db, stored } = await deploy(url, { name: 'observer' });
  await db.sql`create table effects (job text, pid integer, at bigint)`;
  const count = async (from) => (await db.query(`select count(*) as n from ${from}`)).rows[0].n;
  return {
    db,
    effects: () => db.sql`select job, pid from effects order by job`,
    freeze: (node) => freeze(node, url),
    /** Its heartbeat is held up for a moment, so that its handlers reach their commits with only the fence to stop them. */
    wake: (node) =>
      container.transaction(async () => {
        if (db.dialect === 'postgres') await db.sql`lock table beanery.nodes in exclusive mode`;
        node.send('go');
        node.kill('SIGCONT');
        await sleep(LEASE / 2);
      }),
    done: () => count('effects'),
    isMember: async ({ pid }) => (await count(`${table(db, 'nodes')} where pid = ${pid}`)) === 1,
    drained: (timeout) => eventually(async () => expect(await stored()).toBe(0), { timeout }),
    async start(skew = 0) {
      const node = spawnProgram(new URL('programs/cluster-node.ts', import.meta.url), {
        args: [url, `${LEASE}`, `${skew}`],
      });
      await node.waitForLine('ready');
      return node;
    },
  };
}

async function create(node, jobs) {
  node.send(JSON.stringify(jobs));
  await node.waitForLine('created');
}

describe.each(STORES)('%s', (kind) => {
  test('Hazard: the work of a node killed mid-handler is taken by another', async () => {
    const { start, drained, effects } = await cluster(await freshStore(kind));
    const victim = await start();
    await create(victim, { timers: ['held timer'], messages: ['held message'] });
    await Promise.all([victim.waitForLine('holding held timer'), victim.waitForLine('holding held message')]);
    const heir = await start();
    heir.send('go');
    victim.kill('SIGKILL');
    await drained();
    expect(await effects()).toEqual(['held message', 'held timer'].map((job) => ({ job, pid: heir.pid })));
  });

  test('TIMER-30 Hazard: a node frozen past its lease cannot commit when it wakes, says why, and carries on', async () => {
    const { start, drained, effects, isMember, freeze, wake } = await cluster(await freshStore(kind));
    const sleeper = await start();
    await create(sleeper, { timers: ['held timer'], messages: ['held message'] });
    await Promise.all([sleeper.waitForLine('holding held timer'), sleeper.waitForLine('holding held message')]);
    const heir = await start();
    heir.send('go');
    await freeze(sleeper);
    await drained();
    await wake(sleeper);
    await sleeper.waitForLine(/lost its lease/);
    await eventually(async () => expect(await isMember(sleeper)).toBe(true));
    expect(await effects()).toEqual(['held message', 'held timer'].map((job) => ({ job, pid: heir.pid })));
  });

  test('no row is lost or doubled among 10,000 timers and messages, through kills, a freeze and a restart', async () => {
    const server = kind === 'postgres' ? await startPostgres({ fsync: false }) : undefined;
    const url = server?.url ?? (await freshStore(kind));
    const { db, start, done, drained, isMember, freeze, wake } = await cluster(url);
    const random = seededRandom(4);
    const reach = (count) =>
      eventually(async () => expect(await done()).toBeGreaterThan(count + random() * 300), { timeout: 120_000 });
    const nodes = await Promise.all(range(3).map(() => start()));
    const jobs = (from, count) => {
      const named = (name) => range(count).map((n) => `${name} ${from + n}`);
      return { timers: named('timer'), messages: named('message') };
    };
    await create(nodes[0], jobs(0, 4000));

    await reach(300);
    nodes[0].kill('SIGKILL');
    await reach(1000);
    nodes[1].send('hold');
    // Only now, so that there is work to hold however far the nodes have run ahead of this test.
    await create(nodes[1], jobs(4000, 1000));
    await nodes[1].waitForLine('holding');
    await freeze(nodes[1]);
    await eventually(async () => expect(await isMember(nodes[1])).toBe(false));
    await wake(nodes[1]);
    await server?.restart();
    nodes[0] = await start();
    nodes[2].kill('SIGKILL');
    nodes[2] = await start();

    await drained(200_000);
    await nodes[1].waitForLine(/lost its lease/);
    expect(await db.sql`select count(*) as total, count(distinct job) as jobs from effects`).toEqual([
      { total: 10_000, jobs: 10_000 },
    ]);
  }, 300_000);
});

test("a frozen node's open transaction is ended, so that its locks hold nobody up", async () => {
  const { db, start, drained, effects } = await cluster(await freshStore('postgres'));
  await db.sql`create unique index on effects (job)`;
  const sleeper = await start();
  await create(sleeper, { messages: ['held-after'] });
  await sleeper.waitForLine('holding');
  const heir = await start();
  heir.send('go');
  sleeper.kill('SIGSTOP');
  await drained();
  expect(await effects()).toEqual([{ job: 'held-after', pid: heir.pid }]);
});

test('Hazard: of three replicas whose clocks differ, each expiration runs on one, and not early', async () => {
  const { db, start, drained } = await cluster(await freshStore('postgres'));
  const nodes = await Promise.all([-3_600_000, 0, 3_600_000].map((skew) => start(skew)));
  const createdAt = Date.now();
  await Promise.all(
    nodes.map((node, n) => create(node, { timers: range(20).map((job) => `${n} ${job}`), delay: 4000 })),
  );
  await drained();
  const [{ total, jobs, first }] =
    await db.sql`select count(*) as total, count(distinct job) as jobs, min(at) as first from effects`;
  expect([total, jobs]).toEqual([60, 60]);
  // A node knows the database's clock only to within a round trip.
  expect(first).toBeGreaterThan(createdAt + 1000);
});

/** On SQLite a process that is frozen with the write lock stops all others until it wakes, so that moment is avoided. */
async function freeze(node, url) {
  if (!url.startsWith('sqlite:')) return node.kill('SIGSTOP');
  const db = openSqlite(url, { timeout: 0 });
  for (;;) {
    try {
      db.exec('begin immediate');
      break;
    } catch {
      await sleep(1);
    }
  }
  node.kill('SIGSTOP');
  await sleep(50);
  db.exec('rollback').close();
}
