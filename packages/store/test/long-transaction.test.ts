import { eventually, freshStore, onEnd } from '@beanery/test-support';
import pg from 'pg';
import { beforeEach, expect, test } from 'vitest';
import { MAIL, openNode, range } from './harness.ts';

const FINISHED = 20_000;
let url, sender, admin;

async function connect() {
  const client = new pg.Client(url);
  await client.connect();
  onEnd(() => client.end());
  return client;
}

/** A report holds its snapshot while a lane's backlog is finished. */
beforeEach(async () => {
  url = await freshStore('postgres');
  sender = await openNode(url);
  admin = await connect();
  await (await connect()).query('begin isolation level repeatable read; select 1');
  await admin.query(
    `insert into beanery.work (app, id, kind, lane, state, priority, due_at, created_at, details, payload)
     select 'app', n, 'queue', 'mail', 'ready', 4, beanery.now() - 60000 + n, 0, '{}', '' from generate_series(1, ${FINISHED}) n`,
  );
  await admin.query('delete from beanery.work');
});

test('a message costs a small part of the index entries that its queue has finished', async () => {
  const node = await openNode(url);
  const seen = node.collect();
  for (const n of range(100)) {
    await node.store.write([node.add(n)]);
    await eventually(() => expect(seen).toHaveLength(n + 1));
  }
  await node.store.close(5000);
  // Connections report their counts as they close.
  const others = 'select from pg_stat_activity where datname = current_database() and application_name like $1';
  await eventually(async () => expect((await admin.query(others, [`%${node.store.nodeId}%`])).rowCount).toBe(0));
  const { rows } = await admin.query("select idx_tup_read from pg_stat_user_indexes where indexrelname = 'work_due'");
  expect(Number(rows[0].idx_tup_read) / 100).toBeGreaterThan(FINISHED / 100);
  expect(Number(rows[0].idx_tup_read) / 100).toBeLessThan(FINISHED / 4);
});

test('priorities and groups keep their order', async () => {
  const node = await openNode(url);
  const seen = node.collect();
  await node.store.rest();
  const old = (value, fields) => node.add(value, { dueAt: 1000, ...fields });
  await node.store.write([
    old('low', { priority: 0 }),
    ...range(300).map((n) => old(n, { group: `${n % 3}` })),
    old('high', { priority: 9 }),
  ]);
  await eventually(() => expect(seen).toHaveLength(302));
  expect(seen[0]).toBe('high');
  for (const group of range(3))
    expect(seen.filter((n) => n % 3 === group)).toEqual(range(100).map((n) => n * 3 + group));
});

test.for([1000, 30_000, 3_600_000])(
  'work that another node commits %i ms after its due time is found',
  async (late) => {
    const node = await openNode(url);
    const seen = node.collect();
    await sender.store.write([sender.add('prompt')]);
    await eventually(() => expect(seen).toEqual(['prompt']));
    await node.store.rest();
    await sender.store.write([sender.add('late', { dueAt: Date.now() - late })]);
    await eventually(async () => expect([seen, await node.store.count(MAIL)]).toEqual([['prompt', 'late'], 0]));
  },
);
