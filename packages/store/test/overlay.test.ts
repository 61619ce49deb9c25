import { adminOf, newId } from '@beanery/store';
import { freshStore, onEnd, seededRandom, STORES } from '@beanery/test-support';
import { describe, expect, test, vi } from 'vitest';
import { openNode, range, TIMERS, valueOf } from './harness.ts';

const OTHER = { kind: 'timer', name: 'Other' };
const remove = (filter) => ({ type: 'remove', filter });

async function failAll({ db }) {
  await db.query(`update beanery${db.dialect === 'sqlite' ? '_' : '.'}work set state = 'failed', holds_key = null`);
}

describe.each(STORES)('on %s', (kind) => {
  test('a transaction reads what its commit then stores, for any mix of changes', async () => {
    const node = await openNode(await freshStore(kind));
    const { store } = node;
    const random = seededRandom(12);
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    const ids = [];
    const add = (keyed = true) => {
      const key = keyed ? pick(undefined, 'a', 'b', 'c') : undefined;
      const id = random() < 0.8 ? newId() : `${Math.floor(random() * 1e6)}-${ids.length}`;
      ids.push(id);
      const entity = pick(undefined, 'x', 'y', 'z');
      return node.add(id, { id, lane: pick(TIMERS, OTHER), key, entity, onKey: 'replace' });
    };
    const narrow = () =>
      pick(
        { kind: 'timer', id: pick(...ids) },
        { ...TIMERS, key: pick('a', 'b') },
        { ...TIMERS, entity: pick('x', 'y') },
      );
    const search = () => ({ ...pick(narrow(), TIMERS, { kind: 'timer' }), state: pick(undefined, 'live', 'failed') });
    const revive = () => ({ type: 'revive', filter: pick({ id: pick(...ids) }, { ...TIMERS, entity: 'x' }) });
    const wipe = () => remove({ ...OTHER, state: pick(undefined, 'live', 'failed') });
    const look = async ([filter, page]) => [
      (await store.find(filter, page)).map(({ id, state }) => `${id} ${state}`),
      await store.count(filter),
    ];

    for (const round of range(12)) {
      ids.length = 0;
      await store.write([remove({}), ...range(8).map(() => add(false))]);
      await failAll(node);
      await store.write(range(10).map(() => add()));
      const searches = range(8).map(() => [search(), { limit: pick(undefined, 1, 3), after: pick(undefined, '4') }]);
      const inside = await node.inTransaction(async () => {
        for (const _ of range(16)) {
          store.write([pick(add, add, add, revive, wipe, () => remove(narrow()))()]);
          await look(pick(...searches));
        }
        return Promise.all(searches.map(look));
      });
      expect(inside, `round ${round}`).toEqual(await Promise.all(searches.map(look)));
    }
  });

  test('of the timers that one commit replaces again and again, only the last is written', async () => {
    const node = await openNode(await freshStore(kind));
    const timer = (value, labels) => node.add(value, { lane: TIMERS, onKey: 'replace', ...labels });
    await node.store.write([timer('old', { key: 'taken' }), timer('kept')]);
    const write = vi.spyOn(adminOf(node.store).access.driver.fast, 'write');
    onEnd(() => write.mockRestore());
    const entity = { ...TIMERS, entity: 'e' };
    const round = (n) => [timer(n, { key: 'k' }), timer(n, { entity: 'e', key: 'taken' }), remove(entity)];
    await node.store.write(range(50).flatMap(round));
    expect(write.mock.calls.flatMap(([, , added]) => added)).toHaveLength(2);
    expect(await node.values(TIMERS)).toEqual(['kept', 49]);
  });

  test.each([40, 300])('work that is committed among %i removed rows is listed', async (removed) => {
    const url = await freshStore(kind);
    const [node, other] = [await openNode(url), await openNode(url)];
    const { store } = node;
    const timer = (id) => node.add(id, { id, lane: TIMERS });
    const ids = range(removed).map((n) => `t${1000 + n}`);
    await store.write(ids.map(timer));
    await node.inTransaction(async () => {
      store.write(ids.map((id) => remove({ id })));
      for (const late of ['t1001x', `${ids.at(-2)}x`]) {
        for (const _ of range(5)) expect(await node.values(TIMERS)).toEqual([]);
        await other.store.write([remove({ id: late.slice(0, -1) }), timer(late)]);
        expect(await node.values(TIMERS)).toEqual([late]);
        store.write([remove({ id: late })]);
      }
    });
  });

  test.each([false, true])('a long list is of one instant (after a write of its own: %s)', async (writes) => {
    const url = await freshStore(kind);
    const [node, other] = [await openNode(url), await openNode(url)];
    const timer = (n) => node.add(n, { lane: TIMERS, key: `k${n}`, onKey: 'replace' });
    await node.store.write(range(2100).map(timer));
    const { driver } = adminOf(node.store).access;
    const read = driver.read.bind(driver);
    let replaced = 0;
    const spy = vi.spyOn(driver, 'read').mockImplementation(async (script) => {
      const result = await read(script);
      await other.store.write([timer(replaced++)]);
      return result;
    });
    onEnd(() => spy.mockRestore());
    const listed = await node.inTransaction(() => {
      if (writes) node.store.write([remove(OTHER)]);
      return node.store.find(TIMERS);
    });
    expect(listed.map(({ key }) => key).sort()).toEqual(
      range(2100)
        .map((n) => `k${n}`)
        .sort(),
    );
  });

  test('changes that were packed are read, and stored, like any others', async () => {
    const node = await openNode(await freshStore(kind));
    const { store } = node;
    const details = { padding: 'x'.repeat(2000) };
    const valueAt = (n) => (n % 7 === 0 ? `${n} `.repeat(200) : n);
    const labels = (n) => ({ details, key: `k${n % 1100}`, entity: `e${n % 5}`, priority: n % 10, onKey: 'replace' });
    const additions = range(1300).map((n) => node.add(valueAt(n), { lane: TIMERS, ...labels(n) }));
    const read = async () =>
      (await store.find(TIMERS)).map((work) => ({ ...work, payload: valueOf(work), createdAt: 0 }));
    const inside = await node.inTransaction(async () => {
      for (const [n, addition] of additions.entries()) {
        store.write([addition]);
        if (n === 100) store.write([{ type: 'put', entry: { kind: 'k', name: 'n', value: {} } }]);
        if (n === 300) store.write([remove({ id: additions[250].work.id })]);
      }
      return read();
    });
    const kept = range(1300).filter((n) => n >= 200 && n !== 250);
    expect(inside.map(({ payload }) => payload)).toEqual(kept.map(valueAt));
    expect(await read()).toEqual(inside);
    expect(await store.entries('k')).toHaveLength(1);
  });
});

describe('work on n timers in one transaction is linear in n', () => {
  /** Counts every look at a change, and every row that is read or written. */
  async function operations(n, step, stored = () => ({})) {
    const node = await openNode('sqlite::memory:');
    const { store } = node;
    let count = 0;
    const watched = (object) => new Proxy(object, { get: (target, field) => (count++, target[field]) });
    const timer = (index, labels) => node.add(index, { lane: TIMERS, onKey: 'replace', ...labels });
    await store.write(range(n).map((index) => timer(index, stored(index))));
    if (stored(0).failed) await failAll(node);
    const { reader, writer } = adminOf(store).access.driver;
    for (const connection of [reader, writer]) {
      const run = connection.step.bind(connection);
      const spy = vi.spyOn(connection, 'step').mockImplementation((statement) => {
        const result = run(statement);
        count += 1 + result.rowCount;
        return result;
      });
      onEnd(() => spy.mockRestore());
    }
    const change = async (type, filter) => {
      await store.count(filter);
      store.write([{ type, filter: watched(filter) }]);
    };
    const timers = {
      find: (filter, page) => store.find({ ...TIMERS, state: 'live', ...filter }, page),
      count: () => store.count(TIMERS),
      cancel: (filter) => change('remove', { ...TIMERS, ...filter }),
      retry: (filter) => change('revive', { ...TIMERS, ...filter }),
      create(labels) {
        const addition = timer(0, labels);
        store.write([{ ...addition, work: watched(addition.work) }]);
        return addition.work;
      },
    };
    await node.inTransaction(async () => {
      for (const index of range(n)) await step(timers, index);
    });
    return count;
  }

  const byEntity = (n) => ({ entity: `e${n}` });
  const byKey = (n) => ({ key: `k${n}` });
  const MIXES = {
    'cancelAll and create for each entity': [
      (t, n) => t.cancel(byEntity(n)).then(() => t.create(byEntity(n))),
      byEntity,
    ],
    'cancelAll and create for one entity': [
      (t) => t.cancel(byEntity(0)).then(() => t.create(byEntity(0))),
      () => byEntity(0),
    ],
    'cancelAll, create and count': [(t) => t.cancel({}).then(() => t.create({}) && t.count())],
    'find and replace each key': [(t, n) => t.find(byKey(n)).then(() => t.create(byKey(n))), byKey],
    'find and replace one key': [(t) => t.find(byKey(0)).then(() => t.create(byKey(0))), byKey],
    'create and cancel': [(t) => t.cancel({ id: t.create({}).id })],
    'create and read the first page': [(t) => t.create({}) && t.find({}, { limit: 2 })],
    'cancel the last of the first page': [async (t) => t.cancel({ id: (await t.find({}, { limit: 2 })).at(-1).id })],
    'retry the first that has failed': [
      async (t) => t.retry({ id: (await t.find({ state: 'failed' }, { limit: 1 }))[0].id }),
      () => ({ failed: true }),
    ],
  };

  test.each(Object.keys(MIXES))('%s', async (name) => {
    const [few, many] = [await operations(100, ...MIXES[name]), await operations(400, ...MIXES[name])];
    expect(many / few).toBeLessThan(5);
  });
});
