import { copyStore, migrationsOf } from '@beanery/store';
import { eventually, freshStore, onEnd, openSqlite, STORES } from '@beanery/test-support';
import pg from 'pg';
import { expect, test } from 'vitest';
import { MAIL, openNode, range } from './harness.ts';

async function connect(url) {
  const client = new pg.Client(url);
  await client.connect();
  onEnd(() => client.end());
  return client;
}

/** A store of format 1 with these rows, each `[id, state, group, details]`. */
async function formatOne(kind, rows) {
  const url = await freshStore(kind);
  const columns = '(app, kind, lane, priority, due_at, created_at, payload, id, state, grp, details)';
  const fixed = "'app', 'queue', 'mail', 4, 0, 0, '[1]'";
  if (kind === 'sqlite') {
    const db = openSqlite(url).exec(migrationsOf(kind)[0]);
    for (const row of rows) db.prepare(`insert into beanery_work ${columns} values (${fixed}, ?, ?, ?, ?)`).run(row);
    db.close();
    return url;
  }
  const client = await connect(url);
  await client.query(migrationsOf(kind)[0]);
  for (const row of rows)
    await client.query(`insert into beanery.work ${columns} values (${fixed}, $1, $2, $3, $4)`, row);
  return url;
}

test.for(STORES)('format 2 on %s takes over times to live, and nothing that only looks like one', async (kind) => {
  const details = {
    plain: '{"expiresAt":1000}',
    fraction: '{"id":"x","expiresAt":1000.5}',
    behind: JSON.stringify({ properties: { expiresAt: 1, text: '"},"expiresAt":2,\0\\' }, expiresAt: 3000 }),
    property: JSON.stringify({ properties: { brace: '}', expiresAt: 1 } }),
    text: JSON.stringify({ correlationId: ',"expiresAt":1,' }),
    damaged: '{"expiresAt":',
  };
  const rows = Object.entries(details).map(([id, text]) => [id, 'ready', null, text]);
  const { store } = await openNode(await formatOne(kind, rows));
  const found = (await store.find(MAIL)).map(({ id, expiresAt }) => [id, expiresAt]);
  expect([found.length, Object.fromEntries(found)]).toEqual([6, { plain: 1000, fraction: 1001, behind: 3000 }]);
});

test('a copy to PostgreSQL reads a store of format 1 as it is, times to live included', async () => {
  const from = await formatOne('sqlite', [['x', 'ready', null, '{"expiresAt":1000}']]);
  const to = await freshStore('postgres');
  await copyStore({ from, to, holdsOne: () => false, localEntries: [], onProgress() {} });
  expect(await (await openNode(to)).store.find(MAIL)).toMatchObject([{ id: 'x', expiresAt: 1000 }]);
  const source = openSqlite(from);
  onEnd(() => source.close());
  expect(source.prepare('select max(version) from beanery_format').pluck().get()).toBe(1);
});

test('format 2 frees a group that was left with no head', async () => {
  const states = { a1: 'failed', a2: 'blocked', a3: 'blocked', b1: 'claimed', b2: 'blocked' };
  const rows = Object.entries(states).map(([id, state]) => [id, state, id[0], '{}']);
  const { store } = await openNode(await formatOne('postgres', rows));
  expect(Object.fromEntries((await store.find(MAIL)).map(({ id, state }) => [id, state]))).toEqual({
    ...states,
    a2: 'ready',
  });
});

test("format 1's prepared statements go on through the migration, and nothing is lost or doubled", async () => {
  const url = await formatOne('postgres', []);
  const [sent, done] = [[], []];
  let running = true;
  async function oldNode(name) {
    const client = await connect(url);
    const run = async (text, ...values) => (await client.query({ name: text.slice(-40), text, values })).rows;
    await run("insert into beanery.nodes values ($1, 'app', 'host', 1, 0, 0, 8e15)", name);
    for (let token = 1; running; token++) {
      const id = `${name} ${token}`;
      await run(
        "select beanery.add('app', 0, $1, '')",
        JSON.stringify([[id, 'queue', 'mail', 4, 0, null, null, null, null, '{}', 1, 0]]),
      );
      sent.push(id);
      const claim = "select id from beanery.claim('app', 'queue', 'mail', 'ready', $1, $2, 1, 9, 0)";
      // A claim that was waiting for the migration expects the old columns. It fails, and takes nothing.
      const claimed = await run(claim, name, token).catch((error) => (expect(error.code).toBe('42804'), []));
      const ids = claimed.map((row) => row.id);
      await client.query('begin');
      await run('select beanery.lock($1)', ['shared']);
      await run('select beanery.finish($1, $2, $3)', name, token, ids);
      await client.query('commit');
      done.push(...ids);
    }
  }
  const nodes = Promise.all(range(3).map((n) => oldNode(`node ${n}`)));
  const progress = (from) => Promise.race([nodes, eventually(() => expect(done.length).toBeGreaterThan(from + 30))]);
  await progress(0);
  const { store } = await openNode(url);
  await progress(done.length);
  running = false;
  await nodes;
  expect([...done, ...(await store.find(MAIL)).map(({ id }) => id)].toSorted()).toEqual(sent.toSorted());
});
