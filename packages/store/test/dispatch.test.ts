import { eventually, freshStore, onEnd, signal, STORES } from '@beanery/test-support';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { table } from './containers.ts';
import { MAIL, manualClock, openNode, PAUSE, range, stopPolling, TIMERS, valueOf } from './harness.ts';

const DONE = { type: 'done' };
/** A node with this lease polls often, and soon gives up waiting for a handler. */
const BRISK = { lease: 100 };
const boom = new Error('boom');

let url, clock, node, store, add;

async function open(kind, options) {
  url = kind === 'memory' ? 'sqlite::memory:' : await freshStore(kind);
  clock = manualClock();
  ({ store, add } = node = await openNode(url, { clock, ...options }));
}

const rested = async (list) => (await store.rest(), list.map((item) => item?.value ?? item));
const logged = (level) => node.logger.lines.filter((line) => line.level === level).map(({ message }) => message);
const claimed = async () => (await store.find(MAIL)).filter(({ state }) => state === 'claimed').length;
const update = (assignments) => node.db.query(`update ${table(node.db, 'work')} set ${assignments}`);

/** Leaves the work with these ids as its second crash does. */
const orphan = (...ids) =>
  update(`state = 'suspect', attempts = 2, crashes = 2, due_at = 0 where id in ('${ids.join("', '")}')`);
const named = (id, fields) => add(id, { id, ...fields });

describe.each(STORES)('%s', (kind) => {
  describe('a handler', () => {
    beforeEach(() => open(kind));

    test('begins in order of priority, due time and arrival, also within one claim', async () => {
      const now = clock.now();
      const ties = range(3).map((n) => add(`tie ${n}`, { id: `${9 - n}`, dueAt: now - 1 }));
      await store.write([
        add('due last'),
        ...ties,
        add('due first', { dueAt: now - 2 }),
        add('urgent', { priority: 9 }),
      ]);
      const order = ['urgent', 'due first', 'tie 0', 'tie 1', 'tie 2', 'due last'];
      expect(await rested(node.hold({ concurrency: 6 }))).toEqual(order);
    });

    test('that makes room lets one more begin, and no more is claimed than can', async () => {
      await store.write(range(6).map((n) => add(n)));
      const held = node.hold({ concurrency: 2 });
      await store.rest();
      held[0].claim.makeRoom();
      held[0].claim.makeRoom();
      expect([await rested(held), await claimed()]).toEqual([[0, 1, 2], 3]);
      await held[0].end(DONE);
      expect([await rested(held), await claimed()]).toEqual([[0, 1, 2], 2]);
    });

    test.for([
      ['throws', () => JSON.parse('')],
      ['rejects', async () => JSON.parse('')],
    ])('that %s is logged with its error, and its work is retried', async ([, fail]) => {
      await store.write([named('x')]);
      node.consume((claim) => (claim.work.attempts === 1 ? fail() : claim.settle(DONE)));
      await store.rest();
      clock.advance(1000);
      await store.rest();
      expect(await store.count({})).toBe(0);
      expect(logged('error')).toEqual([expect.stringMatching(/x of queue .mail. was left unfinished.*JSON/s)]);
    });

    test('gets the stored details, and need not await its settle', async () => {
      await store.write([named('x', { details: { n: 1 } })]);
      const seen = [];
      node.consume(async (claim) => void (seen.push(claim.work.details), claim.settle(DONE)));
      await store.rest();
      expect([seen, await store.count({}), node.logger.lines]).toEqual([[{ n: 1 }], 0, []]);
    });

    test('whose settle was rolled back has its work retried', async () => {
      await store.write([named('x')]);
      node.consume((claim) => node.inTransaction(() => (claim.settle(DONE), Promise.reject(boom))));
      await store.rest();
      expect(await store.find(MAIL)).toMatchObject([{ state: 'ready', attempts: 1 }]);
    });

    test('is not begun while 2,000 others wait for their commit', async () => {
      await store.write(range(2200).map((n) => add(n)));
      node.consume((claim) => (claim.makeRoom(), signal().promise), { concurrency: 700 });
      expect(await store.rest()).toBe(2000);
    });

    test('cannot settle twice, and its failure after the first is logged', async () => {
      await store.write([named('x')]);
      node.consume((claim) => claim.settle(DONE).then(() => claim.settle(DONE, [add('effect')])));
      await store.rest();
      expect(await store.count({})).toBe(0);
      expect(logged('error')).toEqual([expect.stringMatching(/Handling the work x .*settled already/s)]);
    });

    test('is told of the removal of its own work only, and of the stop of its consumer', async () => {
      await store.write([named('a'), named('b')]);
      const held = node.hold({ concurrency: 2 });
      await store.rest();
      await store.write([{ type: 'remove', filter: { id: 'b' } }]);
      const flags = (name) => held.map(({ claim }) => claim[name]);
      expect([...flags('removed'), ...flags('recalled')]).toEqual([false, true, false, false]);
      await held.consumption.stop();
      expect(flags('recalled')).toEqual([true, true]);
    });

    test('is aborted unless it has settled or is auxiliary, whatever the listeners of the others do', async () => {
      await store.write([named('throws'), named('late'), named('settled'), named('reply', { lane: TIMERS })]);
      const [held, replies] = [node.hold({ concurrency: 3 }), node.hold({ lane: TIMERS, auxiliary: true })];
      await store.rest();
      const claims = [...held, ...replies].map(({ claim }) => claim);
      claims[0].onAbort(() => {
        throw boom;
      });
      await claims[2].settle(DONE);
      store.abortClaims();
      expect(claims.map(({ aborted }) => aborted)).toEqual([true, true, false, false]);
      const reasons = [];
      claims[1].onAbort(({ code }) => reasons.push(code));
      expect(reasons).toEqual(['LEASE_LOST']);
      expect(logged('error')).toEqual([expect.stringMatching(/Aborting the work throws .*boom/s)]);
    });

    test('whose work another node has taken is aborted at its commit, with one warning', async () => {
      await store.write([named('x')]);
      const held = node.hold();
      await store.rest();
      await update("node = 'another'");
      const reasons = [];
      held[0].claim.onAbort(({ code }) => reasons.push(code));
      await expect(held[0].claim.settle(DONE)).rejects.toMatchObject({ code: 'LEASE_LOST' });
      expect(logged('warn')).toHaveLength(1);
      await expect(held[0].end(DONE)).rejects.toMatchObject({ code: 'LEASE_LOST' });
      await store.rest();
      expect([reasons, logged('error')]).toEqual([['LEASE_LOST'], []]);
      expect(logged('warn')).toEqual([expect.stringMatching(/The handler of x .* could not commit/)]);
    });
  });

  describe('a consumer', () => {
    beforeEach(() => open(kind));

    test('keeps one alarm, for its earliest work, and none while it is stopped', async () => {
      const held = node.hold();
      const alarms = async () => (await store.rest(), [...clock.alarms].map(({ instant }) => instant - clock.now()));
      for (const delay of [50, 20, 90]) {
        await store.write([add(delay, { dueAt: clock.now() + delay })]);
        await store.rest();
      }
      expect(await alarms()).toEqual([20]);
      await held.consumption.stop();
      expect(await alarms()).toEqual([]);
      held.consumption.start();
      expect(await alarms()).toEqual([20]);
      clock.advance(20);
      await eventually(() => expect(held).toHaveLength(1));
    });

    test('that stops in the turn in which it started takes nothing', async () => {
      await store.write([add('x')]);
      const held = node.hold();
      await held.consumption.stop();
      expect([await rested(held), await claimed()]).toEqual([[], 0]);
    });

    test('that starts again sees a pause that came while it was stopped', async () => {
      const held = node.hold();
      await store.rest();
      await held.consumption.stop();
      await store.write([PAUSE]);
      held.consumption.start();
      await store.write([add('x')]);
      expect(await rested(held)).toEqual([]);
    });

    test('is waited for by stopDispatch until its last handler ends, unless it is auxiliary', async () => {
      await store.write([add(1), add(2), add('reply', { lane: TIMERS })]);
      const held = node.hold({ concurrency: 2 });
      node.hold({ lane: TIMERS, auxiliary: true });
      await store.rest();
      let drained = false;
      const draining = store.stopDispatch().then(() => (drained = true));
      await held[0].end(DONE);
      expect([await store.rest(), drained]).toEqual([2, false]);
      await held[1].end(DONE);
      await draining;
    });

    test('that is auxiliary takes nothing where stopDispatch comes before any start', async () => {
      await store.write([add('x')]);
      store.consume({ lane: MAIL, concurrency: 1, auxiliary: true, handle: () => signal().promise }).start();
      await store.stopDispatch();
      expect(await store.rest()).toBe(0);
    });

    test('that is exclusive keeps its lane until the last of its handlers has ended', async () => {
      await store.write([add(1), add(2), add(3)]);
      const held = node.hold({ exclusive: true, concurrency: 2 });
      await store.rest();
      const other = await openNode(url, { clock });
      const taken = other.hold({ exclusive: true });
      const takenNow = async () => (await store.rest(), await other.store.rest(), taken.map(({ value }) => value));
      await held.consumption.stop();
      await held[0].end(DONE);
      expect(await takenNow()).toEqual([]);
      await held[1].end(DONE);
      expect(await takenNow()).toEqual([3]);
    });

    test('that is exclusive keeps its lane while it is idle, and frees it at its stop', async () => {
      await store.write([add(1)]);
      const held = node.hold({ exclusive: true });
      await store.rest();
      await held[0].end(DONE);
      const slots = async () => (await store.entries('slot:lane:queue:mail')).map(({ name }) => name);
      const before = await slots();
      await store.rest();
      expect([before.length, await slots()]).toEqual([1, before]);
      await held.consumption.stop();
      await eventually(async () => expect(await slots()).toEqual([]));
    });
  });

  describe('work that was in two crashes', () => {
    test('runs with nothing beside it in its lane, and then the lane goes on', async () => {
      await open(kind);
      await store.write([named('ready'), named('a'), named('b')]);
      await orphan('a', 'b');
      const held = node.hold({ concurrency: 5 });
      expect(await rested(held)).toEqual(['a']);
      await held[0].end(DONE);
      expect(await rested(held)).toEqual(['a', 'b']);
      await held[1].end(DONE);
      expect(await rested(held)).toEqual(['a', 'b', 'ready']);
    });

    test('waits for a start once its consumer has stopped', async () => {
      await open(kind);
      await store.write([named('a'), named('b')]);
      await orphan('a', 'b');
      const held = node.hold();
      await store.rest();
      await held.consumption.stop();
      await held[0].end(DONE);
      expect(await rested(held)).toEqual(['a']);
      expect((await node.db.query(`select state from ${table(node.db, 'work')}`)).rows).toEqual([{ state: 'suspect' }]);
      held.consumption.start();
      expect(await rested(held)).toEqual(['a', 'b']);
    });

    test('is not held up for good by a long handler, holds up nothing for good, and keeps to the concurrency', async () => {
      await open(kind, BRISK);
      await store.write([named('long'), ...['a', 'b', 'c'].map((id) => named(id, { dueAt: clock.now() + 1 }))]);
      const held = node.hold({ concurrency: 3 });
      await store.rest();
      await orphan('a', 'b', 'c');
      await eventually(() => expect(held).toHaveLength(3));
      const { rows } = await node.db.query(`select id from ${table(node.db, 'work')} where alone > 0`);
      expect([await rested(held), rows]).toEqual([['long', 'a', 'b'], []]);
      await held[0].end(DONE);
      await eventually(() => expect(held).toHaveLength(4));
    });
  });

  describe('work that is claimed ahead', () => {
    /** Quick handlers get through 200 of 400, which in real time makes the node claim ahead. Then one stalls. */
    async function stalled() {
      await open(kind, { clock: undefined });
      await store.write(range(400).map((n) => add(n, { id: `${n}` })));
      const [reached, go] = [signal(), signal()];
      const seen = [];
      const consumption = node.consume(async (claim) => {
        if (seen.push(valueOf(claim.work)) === 200) await (reached.resolve(), go.promise);
        await claim.settle(DONE);
      });
      await reached.promise;
      return { seen, consumption, resume: go.resolve };
    }

    test('never begins once it has been removed', async () => {
      const { seen, resume } = await stalled();
      await store.write([{ type: 'remove', filter: { id: '200' } }]);
      resume();
      await eventually(async () => expect(await store.count({})).toBe(0));
      expect(seen).toEqual(range(400).filter((n) => n !== 200));
    });

    test('does not begin after a stop, and keeps its order for the next start', async () => {
      stopPolling();
      const { seen, consumption, resume } = await stalled();
      await consumption.stop();
      expect(await claimed()).toBe(1);
      resume();
      await store.rest();
      expect([seen.length, await claimed()]).toEqual([200, 0]);
      consumption.start();
      await eventually(() => expect(seen).toEqual(range(400)));
    });

    test('makes way for higher priority', async () => {
      const { seen, resume } = await stalled();
      await store.rest();
      await store.write([add('urgent', { priority: 9, dueAt: 0 })]);
      resume();
      await eventually(() => expect(seen).toHaveLength(401));
      expect(seen).toEqual([...range(200), 'urgent', ...range(400).slice(200)]);
    });

    test('does not begin once the node has seen a pause', async () => {
      const { seen, resume } = await stalled();
      await store.write([PAUSE]);
      await store.rest();
      resume();
      expect(await rested(seen)).toHaveLength(200);
    });
  });

  describe('with no poll to help', () => {
    beforeEach(stopPolling);

    test('delayed work begins by the system clock', async () => {
      await open(kind, { clock: undefined });
      const seen = node.collect();
      await store.write([add('x', { dueAt: store.now() + 300 })]);
      await eventually(() => expect(seen).toEqual(['x']));
    });

    test('a node hears of each commit of another', async () => {
      await open(kind);
      const other = await openNode(url, { clock });
      const seen = node.collect();
      for (const n of range(3)) {
        await store.rest();
        await other.store.write([other.add(n)]);
        await eventually(() => expect(seen).toEqual(range(n + 1)));
      }
    });
  });

  test('a node that was given up for dead does not take back an exclusive lane that another has by then', async () => {
    await open(kind, BRISK);
    const heir = await openNode(url, { clock });
    const held = node.hold({ exclusive: true });
    await store.rest();
    const [nodes, entries] = ['nodes', 'entries'].map((name) => table(heir.db, name));
    await heir.inTransaction(async () => {
      await heir.db.query(`delete from ${nodes} where id = $1`, [store.nodeId]);
      await heir.db.query(`update ${entries} set node = $1, name = 'taken over'`, [heir.store.nodeId]);
    });
    await eventually(async () => expect((await heir.db.query(`select id from ${nodes}`)).rows).toHaveLength(2));
    await store.write([add('x')]);
    expect(await rested(held)).toEqual([]);
    expect((await heir.db.query(`select name from ${entries}`)).rows).toEqual([{ name: 'taken over' }]);
  });

  test('polling goes on finding work that nothing announces, also after another consumer has stopped', async () => {
    await open(kind, BRISK);
    await store.write(['a', 'b'].map((id) => named(id, { lane: { kind: 'queue', name: 'elsewhere' } })));
    const [seen, other] = [node.collect(), node.hold({ lane: TIMERS })];
    await store.rest();
    await other.consumption.stop();
    for (const id of ['a', 'b']) {
      await update(`lane = 'mail' where id = '${id}'`);
      await eventually(() => expect(seen.at(-1)).toBe(id));
    }
  });
});

// A store in memory gets no hints from other processes either.
describe.each([...STORES, 'memory'])('%s, with no poll to help', (kind) => {
  beforeEach(stopPolling);

  test('work begins at its commit, or at its due time though later work was committed since', async () => {
    await open(kind);
    const seen = node.collect();
    await store.rest();
    await store.write([add('now')]);
    await eventually(() => expect(seen).toEqual(['now']));
    await store.rest();
    await store.write([add('soon', { dueAt: clock.now() + 10 }), add('later', { dueAt: clock.now() + 20 })]);
    clock.advance(10);
    await eventually(() => expect(seen).toEqual(['now', 'soon']));
  });

  test('work that was in two crashes runs in one lane of a node at a time', async () => {
    await open(kind);
    await store.write([named('mail'), named('timer', { lane: TIMERS })]);
    await orphan('mail', 'timer');
    const lanes = [node.hold(), node.hold({ lane: TIMERS })];
    expect(await store.rest()).toBe(1);
    await lanes.flat()[0].end(DONE);
    await eventually(() => expect(lanes.flat()).toHaveLength(2));
  });
});

describe("while a transaction holds SQLite's write lock", () => {
  async function prepare(options) {
    await open('sqlite', options);
    await store.write([named('x')]);
    await node.db.sql`create table notes (note text)`;
  }

  /** Starts a consumer whose first write has to wait, and runs `meanwhile` in the transaction that it waits for. */
  const blocked = (settings, meanwhile) =>
    node.inTransaction(async () => {
      await node.db.sql`insert into notes values ('held')`;
      const held = node.hold(settings);
      await store.rest();
      await meanwhile(held.consumption);
      return held;
    });

  test.for(['ready work', 'an exclusive lane', 'work whose node died'])(
    'a consumer that stops as it asks for %s keeps nothing',
    async (what) => {
      await prepare();
      if (what === 'work whose node died') await orphan('x');
      const held = await blocked({ exclusive: what === 'an exclusive lane' }, (consumption) => consumption.stop());
      expect([await rested(held), await claimed(), await store.entries('slot:lane:queue:mail')]).toEqual([[], 0, []]);
    },
  );

  test('a claim that is under way at an abort is undone, and uses no attempt', async () => {
    await prepare(BRISK);
    const held = await blocked({}, (consumption) => (store.abortClaims(), consumption.stop()));
    await eventually(async () => expect(await store.find(MAIL)).toMatchObject([{ state: 'ready', attempts: 0 }]));
    expect(await rested(held)).toEqual([]);
  });

  test('a claim that is under way at an abort begins nothing', async () => {
    // Nor is there a heartbeat, which would undo the claim and so free the work for the next.
    stopPolling();
    await prepare();
    expect(await rested(await blocked({}, () => store.abortClaims()))).toEqual([]);
  });
});

test('a closed store leaves no timer running, and starts none', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onEnd(() => vi.useRealTimers());
  await open('sqlite');
  for (const lane of [MAIL, TIMERS]) node.collect({ lane });
  await store.rest();
  await store.close(2000);
  store.startDispatch();
  expect(vi.getTimerCount()).toBe(0);
});

test.for([
  ['a look', 'alter table beanery_work rename to away', 'alter table away rename to beanery_work'],
  [
    'a claim',
    "create trigger refuse before update on beanery_work begin select raise(abort, 'refused'); end",
    'drop trigger refuse',
  ],
  [
    'taking an exclusive lane',
    "create trigger refuse before insert on beanery_entries begin select raise(abort, 'refused'); end",
    'drop trigger refuse',
  ],
])('where %s fails, that is logged and the work goes on once the store is mended', async ([, harm, mend]) => {
  await open('sqlite', BRISK);
  await store.write([named('x')]);
  await node.db.query(harm);
  const seen = node.collect({ exclusive: true });
  await eventually(() => expect(logged('warn')[0]).toContain('waiting for the store'));
  await node.db.query(mend);
  await eventually(() => expect(seen).toEqual(['x']));
});
