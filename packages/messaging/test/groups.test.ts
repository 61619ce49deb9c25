import { freshStore, eventually, seededRandom, signal, spawnProgram, STORES } from '@beanery/test-support';
import { queue } from 'beanery';
import { describe, expect, test } from 'vitest';
import { deploy, fail, listener, range, slowSchema, startNode } from './support.ts';

const WORKER = new URL('programs/group-worker.ts', import.meta.url);

describe.each(STORES)('groups on %s', (kind) => {
  test('MSG-14 a group goes one at a time, in commit order and then send order, whatever the priority', async () => {
    let [running, peak] = [0, 0];
    const Worker = listener({ queue: 'work', deliveryActive: false }, async () => {
      peak = Math.max(peak, ++running);
      await new Promise(setImmediate);
      running--;
    });
    const { container, messaging, settle } = await deploy(kind, [Worker]);
    const [sent, commit] = [signal(), signal()];
    const slow = container.transaction(async () => {
      sent.resolve(await messaging.send('work', 'sent first, committed last', { group: 'g', priority: 9 }));
      await commit.promise;
    });
    await sent.promise;
    await container.transaction(async () => {
      for (const priority of [0, 9, 5]) await messaging.send('work', priority, { group: 'g', priority });
    });
    commit.resolve();
    await slow;
    await messaging.startDelivery(Worker);
    await settle();
    expect(Worker.bodies).toEqual([0, 9, 5, 'sent first, committed last']);
    expect(peak).toBe(1);
  });

  test('MSG-14 sends that wait for a schema or for subscriptions keep their order in a group', async () => {
    const ticks = async (count) => {
      for (let left = count; left > 0; left--) await new Promise(setImmediate);
    };
    const work = queue('work', { schema: slowSchema((body) => ticks(20 - body)) });
    const [Worker, Reader] = [listener({ queue: 'work' }), listener({ topic: 'news' })];
    const { container, messaging, settle } = await deploy(kind, [Worker, Reader]);
    const sendTen = (from) =>
      Promise.all([
        ...range(10).map((n) => messaging.send(n % 3 === 2 ? 'work' : work, from + n, { group: 'g' })),
        ...range(10).map((n) => messaging.publish('news', from + n, { group: 'g' })),
      ]);
    await container.transaction(() => sendTen(0));
    await sendTen(10);
    await settle();
    expect([Worker.bodies, Reader.bodies]).toEqual([range(20), range(20)]);
  });

  test('Hazard: the first message of one group keeps failing, so that group waits and the others flow', async () => {
    const Worker = listener({ queue: 'work', retry: { attempts: 3 } }, ({ body }) => body === 'a0' && fail());
    const { messaging, settle, advance } = await deploy(kind, [Worker]);
    for (const group of ['a', 'b']) await messaging.sendAll('work', [`${group}0`, `${group}1`], { group });
    await messaging.send('work', 'free');
    await settle();
    expect(Worker.bodies.toSorted()).toEqual(['a0', 'b0', 'b1', 'free']);
    await advance('1 minute');
    expect(Worker.bodies.slice(4)).toEqual(['a0', 'a0', 'a1']);
  });

  test('MSG-14 a long group that is blocked hides no other message from the claim', async () => {
    const Worker = listener({ queue: 'work' }, ({ group }) => group === 'long' && fail());
    const { messaging, settle } = await deploy(kind, [Worker]);
    await messaging.sendAll('work', range(5000), { group: 'long' });
    await messaging.sendAll('work', ['x', 'y'], { group: 'short' });
    await settle();
    expect(Worker.bodies.toSorted()).toEqual([0, 'x', 'y']);
  });

  test('MSG-14 the order of 100 groups holds across three processes, with failures and kills', async () => {
    const [GROUPS, LENGTH, KILLS, SEED] = [100, 10, 4, 20_261];
    const random = seededRandom(SEED);
    const store = await freshStore(kind);
    const { messaging, db } = await startNode(store);
    await db.sql`create table progress (name text primary key, steps text not null)`;
    for (const group of range(GROUPS)) await db.sql`insert into progress values (${`g${group}`}, '')`;

    const spawn = () => spawnProgram(WORKER, { args: [store, String(SEED)] });
    const workers = [spawn(), spawn(), spawn()];
    const everyWorker = [...workers];
    await Promise.all(workers.map((worker) => worker.waitForLine('started')));
    const handled = async () => (await db.sql`select steps from progress`).map(({ steps }) => steps);
    for (const step of range(LENGTH)) {
      const order = range(GROUPS).map((group) => [random(), group, Math.floor(random() * 10)]);
      const sends = order.sort(([a], [b]) => a - b);
      await Promise.all(sends.map(([, n, priority]) => messaging.send('steps', step, { group: `g${n}`, priority })));
      if (step % 2 === 0 || everyWorker.length === 3 + KILLS) continue;
      // The victim is killed inside a handler, whichever message it gets next.
      const victim = Math.floor(random() * workers.length);
      await workers[victim].waitForLine('started');
      workers[victim].send('die');
      everyWorker.push((workers[victim] = spawn()));
    }

    const complete = range(LENGTH).join('');
    await eventually(async () => expect((await handled()).join('').length).toBeGreaterThanOrEqual(GROUPS * LENGTH), {
      timeout: 100_000,
    });
    expect(await handled()).toEqual(range(GROUPS).map(() => complete));
    expect(await messaging.getDeadLetters('steps')).toEqual([]);
    const lines = everyWorker.flatMap((worker) => worker.lines);
    expect(lines).toContain('failing');
    expect(lines).toContain('dying');
    expect(everyWorker.filter((worker) => worker.lines.includes('handled')).length).toBeGreaterThan(1);
  }, 120_000);
});
