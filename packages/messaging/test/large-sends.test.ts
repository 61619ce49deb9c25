import { onEnd, STORES } from '@beanery/test-support';
import { queue } from 'beanery';
import { describe, expect, test } from 'vitest';
import { coded, deploy, listener, range, slowSchema } from './support.ts';

/** These fill the part of a sendAll that is encoded during the call. */
const FILLERS = range(3).map(() => 'x'.repeat(800_000));

/** Calls `look` once in every turn of the event loop. */
function onEachTurn(look) {
  let next = setImmediate(function turn() {
    look();
    next = setImmediate(turn);
  });
  onEnd(() => clearImmediate(next));
}

describe.each(STORES)('a large sendAll on %s', (kind) => {
  test('sends the bodies as they were at the call, in order', async () => {
    const Worker = listener({ queue: 'work' });
    const { messaging, settle } = await deploy(kind, [Worker]);
    const body = () => {
      const bytes = Buffer.from('abc');
      return {
        list: [1],
        bytes,
        again: bytes,
        raw: new ArrayBuffer(1),
        at: new Date(5),
        url: new URL('https://a.test'),
      };
    };
    const changed = body();
    const bodies = [...FILLERS, changed, 'last'];
    const sending = messaging.sendAll('work', bodies, { group: 'g' });
    const later = messaging.send('work', 'later', { group: 'g' });
    changed.list.push(2);
    changed.bytes.fill(0);
    new Uint8Array(changed.raw).fill(1);
    changed.at.setTime(6);
    changed.url.pathname = '/other';
    bodies.fill('gone');
    const ids = [...(await sending), await later];
    await settle();
    expect(Worker.messages.map(({ id }) => id)).toEqual(ids);
    expect(Worker.bodies.slice(3)).toEqual([body(), 'last', 'later']);
    expect(new Uint8Array(Worker.bodies[3].raw)[0]).toBe(0);
    expect(Worker.bodies[3].again).toBe(Worker.bodies[3].bytes);
  });

  test('takes a body with an own __proto__ key as it was, too', async () => {
    const Worker = listener({ queue: 'work', concurrency: 1 });
    const { messaging, settle } = await deploy(kind, [Worker]);
    const [odd, after] = [JSON.parse('{"__proto__":1}'), [1]];
    const sending = messaging.sendAll('work', [...FILLERS, 0, odd, after]);
    odd.more = after.push(2);
    const ids = await sending;
    expect(ids).toEqual(ids.toSorted());
    await settle();
    expect(JSON.stringify(Worker.bodies.slice(3))).toBe('[0,{"__proto__":1},[1]]');
  });

  test('sends nothing if a late body is refused', async () => {
    const { messaging, stored } = await deploy(kind);
    await expect(messaging.sendAll('work', [...FILLERS, () => {}])).rejects.toMatchObject(
      coded('INVALID_ARGUMENT', /index 3 .* is a function/),
    );
    await expect(messaging.sendAll('work', [...FILLERS, 'é'.repeat(600_000)])).rejects.toMatchObject(
      coded('INVALID_ARGUMENT', /index 3 .* too large/),
    );
    await expect(
      messaging.sendAll(queue('work', { schema: slowSchema() }), [...range(5001), 'x']),
    ).rejects.toMatchObject(coded('INVALID_BODY', /index 5001 /));
    expect(await stored()).toBe(0);
  });

  test('is not overtaken by later sends, in a transaction or outside one', async () => {
    const Worker = listener({ queue: 'work', concurrency: 1 });
    const { container, messaging, settle } = await deploy(kind, [Worker]);
    const due = { delay: new Date(0) };
    const sendThree = () =>
      Promise.all([
        messaging.sendAll('work', [...FILLERS, 1, ...FILLERS, 2], due),
        messaging.sendAll('work', [...FILLERS, 3], due),
        messaging.send('work', 4, due),
      ]);
    await container.transaction(sendThree);
    await sendThree();
    await settle();
    expect(Worker.bodies.filter(Number)).toEqual([1, 2, 3, 4, 1, 2, 3, 4]);
  });

  test('gives its ids when its transaction rolls back, as do the sends behind it', async () => {
    const { container, messaging, stored } = await deploy(kind);
    let sends;
    const failing = container.transaction(async () => {
      sends = Promise.all([messaging.sendAll('work', range(12_000)), messaging.send('work', 0, { group: 'g' })]);
      throw new RangeError();
    });
    await expect(failing).rejects.toThrow(RangeError);
    expect(new Set((await sends).flat()).size).toBe(12_001);
    expect(await stored()).toBe(0);
  });

  test('shares the fate of its transaction, even if nobody awaits it', async () => {
    const { container, messaging, stored, db } = await deploy(kind);
    const sendThen = (end) =>
      container.transaction(async () => {
        await db.query('create table notes (n integer)');
        messaging.sendAll('work', range(5100)).catch(() => {});
        end();
      });
    await expect(sendThen(() => JSON.parse(''))).rejects.toThrow(SyntaxError);
    expect(await stored()).toBe(0);
    await sendThen(() => {});
    expect(await stored()).toBe(5100);
  });
});

test('the event loop turns while a large sendAll is encoded and while it commits, and no reader sees a part', async () => {
  const { container, messaging, db, workTable } = await deploy('sqlite');
  const count = async () => (await db.query(`select count(*) as n from ${workTable}`)).rows[0].n;
  const turns = { encoding: 0, committing: 0 };
  const counts = new Set();
  let phase = 'encoding';
  onEachTurn(() => phase && turns[phase]++ && count().then((n) => counts.add(n)));
  await container.transaction(async () => {
    await messaging.sendAll('work', range(30_000));
    phase = 'committing';
  });
  phase = undefined;
  expect(turns.encoding).toBeGreaterThanOrEqual(4);
  expect(turns.committing).toBeGreaterThanOrEqual(4);
  expect([[...counts], await count()]).toEqual([[0], 30_000]);
});

test('a commit that fails after it has paused stores nothing, and frees the write lock', async () => {
  const { messaging, db, stored } = await deploy('sqlite');
  await db.query(
    "create trigger full before insert on beanery_work when new.seq = -1 and (select max(seq) from beanery_work) > 7000 begin select raise(abort, 'full'); end",
  );
  await expect(messaging.sendAll('work', range(8000))).rejects.toMatchObject(coded('SQL_FAILED', /full/));
  await messaging.send('work', 1);
  expect(await stored()).toBe(1);
});

test.each(STORES)('on %s, a subscription with more groups than one batch holds is removed whole', async (kind) => {
  const { messaging, db, workTable, stored } = await deploy(kind);
  await messaging.send('kept', 1);
  await db.query(
    `with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < 20100)
     insert into ${workTable} (app, id, kind, lane, state, priority, due_at, created_at, grp, details, payload)
     select app, 'm' || n, 'subscription', 'news/old', 'ready', 4, 0, 0, 'g' || n, details, payload
     from numbers, ${workTable}`,
  );
  expect(await messaging.removeSubscription('news', 'old')).toBe(true);
  expect(await stored()).toBe(1);
});

test.each(STORES)('on %s, a topic with hundreds of subscriptions gives each its copy', async (kind) => {
  const Reader = listener({ topic: 'news', subscription: 'live' });
  const { messaging, db, workTable, stored, settle } = await deploy(kind, [Reader]);
  const entries = workTable.replace('work', 'entries');
  await db.query(
    `with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < 600)
     insert into ${entries} (app, kind, name, value)
     select app, kind, name || n, value from numbers, ${entries} where kind = 'topic:news'`,
  );
  const properties = { text: 'x'.repeat(3000) };
  const id = await messaging.publish('news', 'body', { properties });
  await settle();
  expect(Reader.messages).toMatchObject([{ id, body: 'body', properties }]);
  expect(await stored()).toBe(600);
});
