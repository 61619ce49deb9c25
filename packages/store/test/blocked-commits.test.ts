import { eventually, freshStore, onEnd, signal } from '@beanery/test-support';
import pg from 'pg';
import { beforeEach, expect, test, vi } from 'vitest';
import { planLocks } from '../src/postgres/lock-plan.ts';
import { MAIL, openNode, range, valueOf } from './harness.ts';

const OTHER = { kind: 'queue', name: 'other' };
const DONE = { type: 'done' };

let url, node, store, add, outsider;
beforeEach(async () => {
  url = await freshStore('postgres');
  ({ store, add } = node = await openNode(url));
  outsider = new pg.Client(url);
  await outsider.connect();
  onEnd(() => outsider.end());
});

/** As a peer does that falls silent just before its commit. */
async function lockGroup(...groups) {
  await outsider.query('begin');
  await outsider.query("select beanery.lock_scoped('{}', '{queue:mail}', $1)", [
    groups.map((group) => `queue:mail\n"${group}"`),
  ]);
}

const inOrder = async () =>
  (await outsider.query("select payload from beanery.work where lane = 'mail' order by seq")).rows.map(valueOf);

test('a commit that waits for a lock delays only those that share the lock, which keep their order', async () => {
  await lockGroup('a');
  const write = (value, fields) => store.write([add(value, fields)]);
  const blocked = [write('a1', { group: 'a' }), store.write([add('a2', { group: 'a' }), add('b1', { group: 'b' })])];
  const passing = [write('plain'), write('c1', { group: 'c' })];
  blocked.push(write('b2', { group: 'b' }));
  await Promise.all(passing);
  blocked.push(write('a3', { group: 'a' }));
  await write('c2', { group: 'c' });
  expect(await inOrder()).toEqual(['plain', 'c1', 'c2']);
  await outsider.query('rollback');
  await Promise.all(blocked);
  expect((await inOrder()).slice(3)).toEqual(['a1', 'a2', 'b1', 'b2', 'a3']);
});

test("a lane that is locked as a whole delays no other lane's groups", async () => {
  await outsider.query("begin; select beanery.lock_scoped('{queue:mail}', '{}', '{}')");
  const blocked = range(500).map((n) => store.write([add(n, { group: `${n % 100}` })]));
  await store.write([add('passes', { lane: OTHER, group: '1' })]);
  await outsider.query('rollback');
  await Promise.all(blocked);
  const stored = await inOrder();
  expect(stored).toHaveLength(500);
  expect(stored.filter((n) => n % 100 === 7)).toEqual([7, 107, 207, 307, 407]);
});

test('a huge commit delays only its own lane', async () => {
  await lockGroup('0');
  const huge = store.write(range(3000).map((n) => add(n, { group: `${n}` })));
  const behind = store.write([add('behind')]);
  await store.write([add('passes', { lane: OTHER, group: '0', key: 'k' })]);
  await store.write(range(3000).map((n) => add(n, { lane: OTHER })));
  expect(await inOrder()).toEqual([]);
  await outsider.query('rollback');
  await Promise.all([huge, behind]);
  expect(await inOrder()).toEqual([...range(3000), 'behind']);
});

test('many locked groups hold back no other group of their lane', async () => {
  await lockGroup(...range(12));
  const blocked = range(12).map((n) => store.write([add(n, { group: `${n}` })]));
  await store.write([add('free', { group: 'free' })]);
  await outsider.query('rollback');
  await Promise.all(blocked);
  expect((await inOrder())[0]).toBe('free');
});

test('a commit that is found blocked does not go behind a later one of its group', async () => {
  await lockGroup('x', 'y');
  const write = (...groups) => store.write(groups.map((name) => add(name, { group: name[0] })));
  const blocked = [write('x1')];
  await store.write([add('passes', { lane: OTHER })]);
  blocked.push(write('a1'), write('y1'), write('a2', 'x2'));
  await store.write([add('passes', { lane: OTHER })]);
  await outsider.query('rollback');
  await Promise.all(blocked);
  expect((await inOrder()).filter((name) => name[0] === 'a')).toEqual(['a1', 'a2']);
});

test('a removal by key does not overtake the blocked commit that adds the key', async () => {
  await lockGroup('a');
  const writes = [store.write([add('blocked', { group: 'a' }), add('keyed', { key: 'k' })])];
  writes.push(store.write([{ type: 'remove', filter: { ...MAIL, key: 'k' } }]));
  await store.write([add('passes', { lane: OTHER })]);
  await outsider.query('rollback');
  await Promise.all(writes);
  expect(await inOrder()).toEqual(['blocked']);
});

test('a store whose table stays locked is not ready, and its commits fail in the end', async () => {
  await outsider.query('begin; lock table beanery.work in share mode');
  const outcome = store.write([add('x')]).catch(({ code }) => code);
  const now = performance.now.bind(performance);
  let ahead = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + ahead);
  onEnd(() => clock.mockRestore());
  // Once this has passed it, the first has been set aside.
  await store.write([{ type: 'put', entry: { kind: 'passes', name: '', value: {} } }]);
  ahead = 61_000;
  expect(await outcome).toBe('STORE_UNAVAILABLE');
  await expect(store.ping()).rejects.toThrow('lock timeout');
  await outsider.query('rollback');
  await store.write([add('y')]);
  expect([await store.ping(), await inOrder()]).toEqual([undefined, ['y']]);
});

test("transactions that wait for a whole lane take next to nothing of the server's lock table", async () => {
  await outsider.query("begin; select beanery.lock_scoped('{queue:mail}', '{}', '{}')");
  const sends = range(5).map(() =>
    node.inTransaction(async () => {
      await node.db.query('select 1');
      store.write(range(250).map((n) => add(n, { group: `${n}` })));
    }),
  );
  const locks = `select granted from pg_locks
    where locktype = 'advisory' and database = (select oid from pg_database where datname = current_database())`;
  await eventually(async () => expect((await outsider.query(`${locks} and not granted`)).rowCount).toBe(5));
  expect((await outsider.query(locks)).rowCount).toBe(6);
  await outsider.query('rollback');
  await Promise.all(sends);
});

test('a stop waits for a commit that was set aside', async () => {
  await lockGroup('a');
  const blocked = store.write([add('late', { group: 'a' })]);
  await store.write([add('passes', { lane: OTHER })]);
  const closed = store.close(20_000);
  await outsider.query('rollback');
  await Promise.all([blocked, closed]);
  expect(await inOrder()).toEqual(['late']);
});

test('nodes of format 1 and 2 keep each other out of a group', async () => {
  await outsider.query("insert into beanery.nodes values ('old', 'app', 'host', 1, 0, 0, 8e15)");
  await outsider.query('begin');
  await outsider.query('select beanery.lock($1)', [['queue:mail\n"a"']]);
  const blocked = store.write([add('a', { group: 'a' })]);
  await store.write([add('plain')]);
  expect(await inOrder()).toEqual(['plain']);
  await outsider.query('rollback');
  await blocked;
});

test('very many names are locked by their scope, and the few beside them by name', () => {
  const many = range(100_000).map((n) => `big\n${n}`);
  expect(planLocks(['small\na', ...many, 'small\na'])).toEqual({
    wholeScopes: ['big'],
    scopes: ['small'],
    names: ['small\na'],
  });
  expect(planLocks([])).toBeUndefined();
});

test.for(['repeatable read', 'serializable'])('a group moves on after a commit at %s', async (level) => {
  const [read, sent, seen] = [signal(), signal(), []];
  node.consume(
    (claim) =>
      node.inTransaction(async () => {
        await node.db.query(`set transaction isolation level ${level}`);
        await node.db.query('select 1');
        read.resolve();
        await sent.promise;
        seen.push(valueOf(claim.work));
        claim.settle(DONE, seen.length === 1 ? [add(3, { group: 'g' })] : []);
      }),
    { concurrency: 3 },
  );
  await store.write([add(1, { group: 'g' })]);
  await read.promise;
  await store.write([add(2, { group: 'g' })]);
  sent.resolve();
  await eventually(async () => expect([seen, await store.count(MAIL)]).toEqual([[1, 2, 3], 0]));
  await eventually(async () => expect(await store.entries('deferred-groups')).toEqual([]));
});

test('a group whose node died right after such a commit is moved on by another', async () => {
  await store.write([add(1, { group: 'g' })]);
  await outsider.query("update beanery.work set state = 'blocked'");
  const value = { groups: [['queue', 'mail', 'g', 0]] };
  await store.write([{ type: 'put', entry: { kind: 'deferred-groups', name: 'left', value } }]);
  const seen = (await openNode(url, { lease: 300 })).collect();
  await eventually(() => expect(seen).toEqual([1]));
});

test('work in whose favour an addition is dropped is not claimed before that commit', async () => {
  await store.write([add('holder', { key: 'k' })]);
  await outsider.query(`create table documents (id integer unique deferrable initially deferred)`);
  // The other transaction's row makes this one's COMMIT wait.
  await outsider.query('begin; insert into documents values (1)');
  const edit = node.inTransaction(async () => {
    await node.db.query('insert into documents values (1)');
    store.write([add('dropped', { key: 'k' })]);
  });
  const waiting = 'select from pg_locks where not granted and pg_backend_pid() = any (pg_blocking_pids(pid))';
  await eventually(async () => expect((await outsider.query(waiting)).rowCount).toBe(1));
  const other = await openNode(url);
  const seen = other.collect();
  await other.store.write([other.add('later')]);
  await eventually(() => expect(seen).toEqual(['later']));
  await outsider.query('rollback');
  await edit;
  await eventually(() => expect(seen).toEqual(['later', 'holder']));
});
