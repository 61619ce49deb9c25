import { eventually, freshStore, hasPooler, startPooler, startPostgres, startProxy } from '@beanery/test-support';
import { describe, expect, test } from 'vitest';
import { deploy, failureOf } from '../containers.ts';
import { COMMIT, connect, OTHERS, reach, ROUTES } from './support.ts';

/** No heartbeat's commit is to meet a trap. */
const QUIET = { lease: '1 hour' };

/** Makes every commit that has inserted an item wait for an advisory lock, which the returned connection holds. */
async function holdCommits(url) {
  const admin = await connect(url);
  await admin(`
    create function wait() returns trigger language plpgsql as 'begin perform pg_advisory_xact_lock(7); return null; end';
    create constraint trigger wait after insert on items initially deferred for each row execute function wait();
    select pg_advisory_lock(7)`);
  const held = () =>
    eventually(async () => expect(await admin(`select ${OTHERS} and wait_event = 'advisory'`)).toHaveLength(1));
  return { admin, held };
}

describe.each(ROUTES)('%s', (route) => {
  test.for([
    ['rows', () => {}, 0],
    ['rows and a message', (app) => app.messaging.send('mail', 1), 1],
    ['rows and a group', (app) => app.messaging.send('mail', 1, { group: 'a' }), 1],
  ])('a commit of %s whose answer is lost is found to have succeeded', async ([, more, stored]) => {
    const proxy = await startProxy(await reach(await freshStore('postgres'), route));
    const app = await deploy(proxy.url, QUIET);
    const answer = proxy.delayAnswer('COMMIT\0');
    const committing = app.runner.required(() => app.insert('a').then(() => more(app)));
    await answer;
    proxy.cut();
    await committing;
    expect([await app.items(), await app.stored()]).toEqual([['a'], stored]);
  });

  test('a COMMIT that never arrives is rolled back, and frees its locks', async () => {
    const proxy = await startProxy(await reach(await freshStore('postgres'), route));
    const app = await deploy(proxy.url, { lease: 3000 });
    const lost = app.runner.required(() => app.insert('a').then(() => void proxy.silence(COMMIT)));
    expect(await failureOf(lost)).toMatchObject({ code: 'TRANSACTION_ROLLED_BACK' });
    await app.insert('a');
  });
});

test("the outcome of the store's own transaction is found too", async () => {
  const proxy = await startProxy(await freshStore('postgres'));
  const app = await deploy(proxy.url, QUIET);
  const cut = proxy.cutAfter(COMMIT);
  await app.messaging.send('mail', 1, { group: 'a' });
  await cut;
  expect(await app.stored()).toBe(1);
});

test('a commit that is still running when its connection is cut is waited for', async () => {
  const url = await freshStore('postgres');
  const proxy = await startProxy(url);
  const app = await deploy(proxy.url, QUIET);
  const { admin, held } = await holdCommits(url);
  const committing = app.runner.required(() => app.insert('a'));
  await held();
  const asked = proxy.delayAnswer('in progress');
  proxy.cut();
  const deliver = await asked;
  await admin('select pg_advisory_unlock(7)');
  deliver();
  await committing;
  expect(await app.items()).toEqual(['a']);
});

test.skipIf(!hasPooler)("a pooler's error about its own lost connection is not taken for a rollback", async () => {
  const url = await freshStore('postgres');
  const proxy = await startProxy(url);
  const app = await deploy((await startPooler(proxy.url)).url, QUIET);
  void proxy.cutAfter(COMMIT);
  await app.runner.required(() => app.insert('a'));
  void proxy.cutAfter("values ('b')");
  expect(await failureOf(app.db.sql`insert into items values ('b')`)).toMatchObject({ code: 'TRANSACTION_IN_DOUBT' });
  await eventually(async () => expect(await app.items()).toEqual(['a', 'b']));
});

test('a server that has restarted is not believed, since it may have given the id out again', async () => {
  const server = await startPostgres({ fsync: false });
  const proxy = await startProxy(server.url);
  const app = await deploy(proxy.url, QUIET);
  const lost = proxy.silence(COMMIT, { delivered: true });
  const failure = failureOf(app.runner.required(() => app.insert('a')));
  await lost;
  await server.restart();
  proxy.cut();
  expect(await failure).toMatchObject({ code: 'TRANSACTION_IN_DOUBT' });
});

test('a commit that the server refuses is rolled back, and its connection is kept', async () => {
  const app = await deploy(await freshStore('postgres'), { postgres: { poolSize: 1 } });
  const backend = () => app.db.sql`select pg_backend_pid()`;
  const before = await backend();
  await app.db.sql`create table pairs (n integer unique initially deferred)`;
  const failure = await failureOf(app.runner.required(() => app.db.sql`insert into pairs values (1), (1)`));
  expect(failure).toMatchObject({ code: 'TRANSACTION_ROLLED_BACK', cause: { cause: { code: '23505' } } });
  expect(await backend()).toEqual(before);
});

test("a commit that pg's own query_timeout gives up on is not left to succeed unreported", async () => {
  const url = await freshStore('postgres');
  await deploy(url, QUIET);
  const app = await deploy(`${url}?query_timeout=2000`, QUIET);
  const { admin } = await holdCommits(url);
  expect(await failureOf(app.runner.required(() => app.insert('a')))).toMatchObject({
    code: 'TRANSACTION_ROLLED_BACK',
  });
  await admin('select pg_advisory_unlock(7)');
  await app.insert('a');
});
