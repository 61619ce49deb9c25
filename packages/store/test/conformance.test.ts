import { NEVER } from '@beanery/store';
import { eventually, freshStore, signal, STORES } from '@beanery/test-support';
import { beforeEach, describe, expect, test } from 'vitest';
import { MAIL, manualClock, openNode, range, TIMERS, valueOf } from './harness.ts';

const DONE = { type: 'done' };
const DAY = 86_400_000;

describe.each(STORES)('%s', (kind) => {
  let url, clock, node, store, add;
  const another = (options) => openNode(url, { clock, ...options });
  const rested = async (list) => (await store.rest(), list.map((item) => item?.value ?? item));

  beforeEach(async () => {
    url = await freshStore(kind);
    clock = manualClock();
    ({ store, add } = node = await another());
  });

  describe('work', () => {
    test('comes back as it was stored', async () => {
      const text = `'"\\{},;é😀 $1 ?`;
      const fields = {
        key: text,
        entity: text,
        group: text,
        priority: 7,
        dueAt: NEVER,
        details: { a: ['\0', '\ud800'] },
      };
      const { work } = add(0, { ...fields, lane: { kind: 'queue', name: text }, payload: Buffer.from([0, 255, 92]) });
      await store.write([{ type: 'add', work }, add(0, { payload: new Uint8Array() })]);
      const found = await store.find({ kind: 'queue', name: text, key: text, entity: text });
      expect(found).toEqual([{ ...work, state: 'ready', attempts: 0, createdAt: clock.now() }]);
      expect((await store.find(MAIL))[0].payload).toHaveLength(0);
    });

    test('is paged in the byte order of its ids, counted and listed by lane', async () => {
      await store.write([...['b', 'B', '_', 'a'].map((id) => add(id, { id })), add('t', { lane: TIMERS })]);
      expect(await node.values(MAIL, { limit: 2 })).toEqual(['B', '_']);
      expect(await node.values(MAIL, { after: '_' })).toEqual(['a', 'b']);
      expect([await store.count(MAIL), await store.count({}), await store.count({ id: 'a' })]).toEqual([4, 5, 1]);
      expect([await store.lanes('queue'), await store.lanes('reply')]).toEqual([[MAIL], []]);
    });

    test('with a taken id changes nothing, not even what it would replace', async () => {
      await store.write([add('first', { id: 'x', key: 'k', onKey: 'replace' })]);
      await store.write([add('second', { id: 'x', key: 'k', onKey: 'replace' }), add('third', { id: 'x' })]);
      expect(await node.values()).toEqual(['first']);
    });

    test('with a key replaces or keeps, also within one commit', async () => {
      const [replace, keep] = [{ key: 'r', onKey: 'replace' }, { key: 'k' }];
      await store.write([add('r1', replace), add('k1', keep), add('r2', replace), add('k2', keep)]);
      expect(await node.values()).toEqual(['k1', 'r2']);
      await store.write([add('r3', replace), add('k3', keep)]);
      expect(await node.values()).toEqual(['k1', 'r3']);
    });

    test('gives up a kept key when it is claimed', async () => {
      await store.write([add('first', { key: 'k' })]);
      await rested(node.hold());
      await store.write([add('second', { key: 'k' }), add('third', { key: 'k' })]);
      expect(await node.values()).toEqual(['first', 'second']);
    });

    test('is removed by entity', async () => {
      await store.write([add(1, { entity: 'a' }), add(2, { entity: 'b' }), add(3, { entity: 'a' })]);
      await store.write([{ type: 'remove', filter: { ...MAIL, entity: 'a' } }]);
      expect(await node.values()).toEqual([2]);
    });

    test('of one application is hidden from another', async () => {
      const other = await another({ application: 'other' });
      await store.write([add('mine', { id: 'x', key: 'k' })]);
      await other.store.write([other.add('theirs', { id: 'x', key: 'k' })]);
      const seen = other.collect();
      await other.store.rest();
      expect([seen, await node.values()]).toEqual([['theirs'], ['mine']]);
    });

    test('of many statements commits as one', async () => {
      const entry = { kind: 'k', name: 'n', value: {} };
      await store.write([{ type: 'put', entry }]);
      const many = range(4500).map((n) => add(n));
      await expect(store.write([...many, { type: 'create', entry }])).rejects.toMatchObject({ code: 'ENTRY_EXISTS' });
      expect(await store.count(MAIL)).toBe(0);
      await store.write(many);
      expect(await store.count(MAIL)).toBe(4500);
    });
  });

  describe('claims', () => {
    test('go by priority, then due time, then the order added', async () => {
      const now = clock.now();
      await store.write([
        add('low', { priority: 0 }),
        add('second', { id: 'z' }),
        add('third', { id: 'a' }),
        add('first', { dueAt: now - 1 }),
        add('not yet', { priority: 9, dueAt: now + 1 }),
        add('urgent', { priority: 8 }),
      ]);
      expect(await rested(node.collect())).toEqual(['urgent', 'first', 'second', 'third', 'low']);
    });

    test('wait for the due time on one alarm, however far off', async () => {
      const seen = node.collect();
      await store.write([add('late', { dueAt: clock.now() + 30 * DAY }), add('never', { dueAt: NEVER })]);
      await store.rest();
      expect([...clock.alarms].map(({ instant }) => instant)).toEqual([clock.now() + 30 * DAY]);
      clock.advance(30 * DAY - 1);
      expect(await rested(seen)).toEqual([]);
      clock.advance(1);
      expect(await rested(seen)).toEqual(['late']);
      expect(clock.alarms.size).toBe(0);
    });

    test('keep to the concurrency, and need both switches', async () => {
      await store.write(range(5).map((n) => add(n)));
      const consumption = store.consume({ lane: MAIL, concurrency: 2, handle: () => new Promise(() => {}) });
      consumption.start();
      expect(await store.rest()).toBe(0);
      await consumption.stop();
      store.startDispatch();
      expect(await store.rest()).toBe(0);
      consumption.start();
      expect(await store.rest()).toBe(2);
    });

    test('count attempts through retry, release, repeat, fail and revive', async () => {
      await store.write([add('x')]);
      const held = node.hold();
      const next = async (outcome) => {
        await store.rest();
        await held.at(-1).end(outcome);
      };
      await next({ type: 'retry', dueAt: clock.now(), error: 'a\0b' });
      await next({ type: 'release' });
      await next({ type: 'repeat', dueAt: clock.now(), details: { n: 1 } });
      await next({ type: 'fail', error: 'fatal' });
      expect(await store.find({ ...MAIL, state: 'failed' })).toMatchObject([{ error: 'fatal', details: { n: 1 } }]);
      expect(await store.count({ ...MAIL, state: 'live' })).toBe(0);
      await store.write([{ type: 'revive', filter: MAIL }]);
      await next(DONE);
      expect(held.map(({ claim }) => claim.work.attempts)).toEqual([1, 2, 2, 1, 1]);
      expect(held[1].claim.work.error).toBe('a\uFFFDb');
      expect(await store.count({})).toBe(0);
    });

    test('that failed free their key, and take it back if it is still free', async () => {
      const keyed = (value, key) => add(value, { key, onKey: 'replace' });
      await store.write([keyed('a', 'a'), keyed('b', 'b')]);
      const held = node.hold({ concurrency: 2 });
      await store.rest();
      await held.consumption.stop();
      await Promise.all(held.map(({ end }) => end({ type: 'fail', error: 'no' })));
      await store.write([keyed('a2', 'a'), { type: 'revive', filter: MAIL }, keyed('a3', 'a'), keyed('b2', 'b')]);
      expect(await node.values()).toEqual(['a', 'a3', 'b2']);
    });

    test.for([DONE, { type: 'repeat', dueAt: 0, details: {} }])('of removed work may commit $type', async (outcome) => {
      await store.write([add('old', { id: 'x' })]);
      const held = node.hold();
      await store.rest();
      await store.write([{ type: 'remove', filter: { id: 'x' } }, add('new', { id: 'x', dueAt: NEVER })]);
      expect(held[0].claim.removed).toBe(true);
      await held[0].end(outcome, [add('effect', { id: 'y', dueAt: NEVER })]);
      expect(await store.find(MAIL)).toMatchObject([{ id: 'x', dueAt: NEVER }, { id: 'y' }]);
    });

    test('that a rollback left open can be settled again', async () => {
      await store.write([add('x')]);
      const held = node.hold();
      await store.rest();
      const rolledBack = node.inTransaction(() => {
        expect(held[0].claim.settle(DONE, [add('effect')])).toBeUndefined();
        throw new Error('no');
      });
      await expect(rolledBack).rejects.toThrow('no');
      expect(held[0].claim.settled).toBe(false);
      await held[0].end(DONE);
      expect([held[0].claim.settled, await store.count({})]).toEqual([true, 0]);
    });

    test('left unsettled are logged and retried', async () => {
      await store.write([add('x')]);
      const held = node.hold();
      await store.rest();
      await held[0].end();
      expect(await rested(held)).toEqual(['x']);
      clock.advance(1000);
      expect(await rested(held)).toEqual(['x', 'x']);
      expect(node.logger.lines).toEqual([{ level: 'error', message: expect.stringContaining('left unfinished') }]);
    });

    test('fail a row that cannot be decoded, alone', async () => {
      await store.write([add(1), add(2, { id: 'bad' }), add(3)]);
      await node.db.query(`update beanery${kind === 'sqlite' ? '_' : '.'}work set details = '{' where id = 'bad'`);
      expect(await rested(node.collect({ concurrency: 3 }))).toEqual([1, 3]);
      expect(await store.find(MAIL)).toMatchObject([{ id: 'bad', state: 'failed' }]);
    });

    test('are aborted and handed back at close, with no attempt used', async () => {
      await store.write([add('x')]);
      const held = node.hold();
      await store.rest();
      const aborted = signal();
      held[0].claim.onAbort(aborted.resolve);
      await store.close(5000);
      expect(await aborted.promise).toMatchObject({ code: 'LEASE_LOST' });
      await expect(held[0].end(DONE)).rejects.toThrow();
      expect(await (await another()).store.find(MAIL)).toMatchObject([{ state: 'ready', attempts: 0 }]);
    });

    test('stop at stopDispatch, but for auxiliary consumers', async () => {
      const [held, replies] = [node.hold(), node.collect({ lane: TIMERS, auxiliary: true })];
      await store.write([add(1), add(2)]);
      await store.rest();
      let drained = false;
      const draining = store.stopDispatch().then(() => (drained = true));
      await store.write([add('reply', { lane: TIMERS })]);
      expect([await rested(replies), drained]).toEqual([['reply'], false]);
      await held[0].end(DONE);
      await draining;
      expect(await rested(held)).toEqual([1]);
    });

    test('obey a paused lane', async () => {
      const seen = node.collect();
      const other = await another();
      const entry = { kind: 'paused-lane', name: 'queue:mail', value: {} };
      await other.store.write([{ type: 'put', entry }]);
      await store.rest();
      await store.write([add('x')]);
      expect(await rested(seen)).toEqual([]);
      await other.store.write([{ type: 'delete', ...entry }]);
      await eventually(() => expect(seen).toEqual(['x']));
    });

    test('of an exclusive lane go to one node, and to another once its handlers have ended', async () => {
      await store.write([add(1), add(2)]);
      const held = node.hold({ exclusive: true });
      await store.rest();
      const other = await another();
      const seen = other.collect({ exclusive: true });
      await held.consumption.stop();
      await other.store.rest();
      expect(seen).toEqual([]);
      await held[0].end(DONE);
      await eventually(() => expect(seen).toEqual([2]));
    });
  });

  describe('groups', () => {
    test('run one at a time and in order, whatever the priority, and hold back only themselves', async () => {
      await store.write([add('a1', { group: 'a' }), add('a2', { group: 'a', priority: 9 }), add('b1', { group: 'b' })]);
      const held = node.hold({ concurrency: 5 });
      expect(await rested(held)).toEqual(['a1', 'b1']);
      await held[0].end({ type: 'retry', dueAt: clock.now() + 10, error: 'no' });
      await held[1].end(DONE, [add('b2', { group: 'b' })]);
      expect(await rested(held)).toEqual(['a1', 'b1', 'b2']);
      clock.advance(10);
      await store.rest();
      await held[3].end(DONE);
      expect(await rested(held)).toEqual(['a1', 'b1', 'b2', 'a1', 'a2']);
    });

    test('move on past failed and removed work, and take revived work at the back', async () => {
      await store.write([1, 2, 3, 4].map((n) => add(n, { group: 'g', id: `${n}`, dueAt: n === 2 ? NEVER : 0 })));
      const held = node.hold({ concurrency: 5 });
      await store.rest();
      await held[0].end({ type: 'fail', error: 'no' });
      await store.write([
        { type: 'revive', filter: { id: '1' } },
        { type: 'remove', filter: { id: '2' } },
      ]);
      for (const turn of [1, 2]) {
        expect(await store.rest()).toBe(1);
        await held[turn].end(DONE);
      }
      expect(await rested(held)).toEqual([1, 3, 4, 1]);
    });

    test('keep their order while three nodes send and handle', async () => {
      const nodes = await Promise.all(range(3).map(() => openNode(url)));
      const seen = range(9).map(() => []);
      for (const { consume } of nodes) {
        const handle = async (claim) => {
          seen[claim.work.group].push(valueOf(claim.work));
          await claim.settle(DONE);
        };
        consume(handle, { concurrency: 4 });
      }
      const send = async (group) => {
        for (const n of range(30)) await nodes[(n + group) % 3].store.write([add(n, { group: `${group}` })]);
      };
      await Promise.all(range(9).map(send));
      await eventually(async () => expect(await store.count({})).toBe(0));
      expect(seen).toEqual(range(9).map(() => range(30)));
    });
  });

  describe('transactions', () => {
    test('see their own changes as of the call, and nobody else does', async () => {
      await store.write([add('a', { id: 'a', key: 'k' }), add('b', { id: 'b' }), add('d', { id: 'd' })]);
      const other = await another();
      await node.inTransaction(async () => {
        store.write([add('c', { id: 'c', key: 'k', onKey: 'replace' }), { type: 'remove', filter: { id: 'b' } }]);
        store.write([add('e', { id: 'e' }), { type: 'put', entry: { kind: 'k', name: 'n', value: { a: 1 } } }]);
        expect(await node.values(MAIL, { limit: 2 })).toEqual(['c', 'd']);
        expect(await node.values({ ...MAIL, key: 'k' })).toEqual(['c']);
        expect(await store.entries('k')).toEqual([{ kind: 'k', name: 'n', value: { a: 1 } }]);
        const before = store.count(MAIL);
        store.write([{ type: 'remove', filter: { id: 'e' } }]);
        expect([await before, await store.count(MAIL)]).toEqual([3, 2]);
        expect(await other.values()).toEqual(['a', 'b', 'd']);
      });
      expect(await other.values()).toEqual(['c', 'd']);
    });

    test('that share a commit fail only by themselves', async () => {
      const create = (n) => ({ type: 'create', entry: { kind: 'k', name: `${n % 15}`, value: {} } });
      const outcomes = await Promise.allSettled(
        range(20).map((n) => node.inTransaction(() => store.write([add(n), create(n)]))),
      );
      expect(outcomes.slice(15).map(({ reason }) => reason.cause.code)).toEqual(Array(5).fill('ENTRY_EXISTS'));
      expect(await node.values()).toEqual(range(15));
    });
  });

  describe('entries and slots', () => {
    test('last until an instant, or as long as their node', async () => {
      const other = await another();
      const entry = (name, until) => ({ kind: 'k', name, value: { name }, until });
      const entries = [entry('brief', clock.now() + 5), entry('kept'), entry('mine', 'node')];
      await store.write(entries.map((each) => ({ type: 'put', entry: each })));
      const names = async () => (await other.store.entries('k')).map(({ name }) => name);
      expect(await names()).toEqual(['brief', 'kept', 'mine']);
      expect(await other.store.entries('k', 'mine')).toMatchObject([{ node: store.nodeId, value: { name: 'mine' } }]);
      clock.advance(5);
      await store.close(5000);
      expect(await names()).toEqual(['kept']);
      await other.store.write([
        { type: 'create', entry: entry('brief') },
        { type: 'delete', kind: 'k', name: 'kept' },
      ]);
      expect(await names()).toEqual(['brief']);
    });

    test('slots are shared by all nodes, and freed by release or stop', async () => {
      const other = await another();
      const taken = await Promise.all(range(8).map((n) => (n % 2 ? store : other.store).takeSlot('s', 3)));
      expect(taken.filter(Boolean)).toHaveLength(3);
      await Promise.all(taken.map((slot) => slot?.release()));
      expect(await store.takeSlot('s', 1)).toBeDefined();
      expect(await other.store.takeSlot('s', 1)).toBeUndefined();
      await store.close(5000);
      expect(await other.store.takeSlot('s', 1)).toBeDefined();
    });
  });

  test('nodes that start together on an empty database all open it', async () => {
    const empty = await freshStore(kind);
    const nodes = await Promise.all(range(5).map(() => openNode(empty)));
    await Promise.all(nodes.map((each, n) => each.store.write([each.add(n)])));
    expect(await nodes[0].store.count({})).toBe(5);
  });
});
