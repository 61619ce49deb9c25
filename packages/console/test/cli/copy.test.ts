import { eventually, freshStore, openSqlite, startProxy } from '@beanery/test-support';
import { Database } from 'beanery';
import { expect, test } from 'vitest';
import { startOffice } from '../operations/office.ts';
import { beanery, json, output, refusal } from './installed.ts';

const stores = async () => ({ from: await freshStore('sqlite'), to: await freshStore('postgres') });
const copy = (from, to) => ['migrate', '--store', from, '--to', to];

async function withBacklog(store, bodies, options) {
  const office = await startOffice(store, { listen: false, ...options });
  await office.container.transaction(async () => {
    for (const body of bodies) await office.messaging.send('mail', body, { group: 'one' });
  });
  await office.container.stop();
}

test('everything stored carries on in PostgreSQL', async () => {
  const { from, to } = await stores();
  const before = await startOffice(from);
  const info = new Map([[1n, new Uint8Array([0, 255])]]);
  const keyed = await before.remind('1h', 'old', { key: 'seat' });
  const soon = await before.remind('1h', info);
  await before.failTimer('lost');
  await before.failMail(['dead']);
  await before.container.get(Database).sql`create table orders (id integer)`;
  await before.container.stop();
  const sender = await startOffice(from, { listen: false });
  await sender.messaging.publish('sales', 'before');
  await sender.container.stop();
  await withBacklog(from, [1, 2, 3, 4, 5]);
  await withBacklog(from, ['other'], { name: 'depot' });
  await output(['queues', 'pause', 'mail', '--store', from]);
  await output(['timers', 'pause', keyed, '--store', from]);

  const { out, err } = await beanery(copy(from, to));
  expect(out).toMatch(/^Copied 4 timers and 7 messages of "app".*\nCopied 1 timer and 1 message of "depot"/);
  expect(err).toMatch(/\(100%\)[^]*tables are not copied: orders/);
  for (const list of [['timers'], ['queues', 'dead']]) {
    expect(await json([...list, '--store', to])).toEqual(await json([...list, '--store', from]));
  }

  const publisher = await startOffice(to, { listen: false });
  await publisher.messaging.publish('sales', 'after');
  await publisher.remind('1h', 'new', { key: 'seat' });
  await publisher.container.stop();
  expect(await refusal(1, ['timers', 'show', keyed, '--store', to])).toContain('No timer');
  const after = await startOffice(to);
  await output(['timers', 'run', soon, '--store', to]);
  await eventually(() => expect([after.fired, after.audited.toSorted()]).toEqual([[info], ['after', 'before']]));
  expect(after.mailed).toEqual([]);
  await output(['queues', 'resume', 'mail', '--store', to]);
  await eventually(() => expect(after.mailed).toEqual([1, 2, 3, 4, 5]));
});

test('an interrupted copy leaves nothing, and a finished one is not made twice', async () => {
  const { from, to } = await stores();
  // This leaves a subscription, which is copied last.
  await (await startOffice(from)).container.stop();
  await withBacklog(
    from,
    Array.from({ length: 2100 }, (_, index) => index),
  );
  const proxy = await startProxy(to);
  proxy.cutAfter(/select \$1, kind, name, value, until/);
  expect(await refusal(1, copy(from, proxy.url))).toMatch(/Copying app[^]*connection/);
  expect(await json(['queues', '--store', to])).toEqual([]);

  expect((await json(copy(from, to))).applications).toMatchObject([{ messages: 2100, timers: 1 }]);
  await output(['timers', 'cancel', '--component', 'Reports', '--yes', '--store', to]);
  expect(await output(copy(from, to))).toContain('has been copied already');
  expect((await json(['timers', '--store', to])).items).toEqual([]);

  await withBacklog(from, ['late']);
  expect(await refusal(1, copy(from, to))).toContain('would run again');
  expect((await json([...copy(from, to), '--yes'])).applications).toMatchObject([{ messages: 1, skipped: 2100 }]);
  const office = await startOffice(to);
  await eventually(() => expect(office.mailed.length).toBeGreaterThan(3));
  expect(office.mailed).toEqual(office.mailed.map((_, index) => index));
});

test('a copy waits for the nodes of both stores to stop, and doubles no schedule', async () => {
  const { from, to } = await stores();
  const [source, target] = [await startOffice(from), await startOffice(to)];
  const id = await source.remind('1h', 'crashed');
  expect(await refusal(1, copy(from, to))).toContain('is running on the source');
  await source.container.stop();
  expect(await refusal(1, copy(from, to))).toContain('is running on the target');
  await target.container.stop();

  const file = openSqlite(from);
  const claim =
    "update beanery_work set state = 'claimed', node = 'dead', token = 1, attempts = 1, due_at = 1 where id = ?";
  file.prepare(claim).run(id);
  file.close();
  expect((await json(copy(from, to))).applications).toMatchObject([{ timers: 1, skipped: 1 }]);
  const office = await startOffice(to);
  await eventually(() => expect(office.fired).toEqual(['crashed']));
  expect((await json(['timers', '--component', 'Reports', '--store', to])).items).toHaveLength(1);
});

test('a copy goes only from a SQLite store that exists to PostgreSQL', async () => {
  const { from, to } = await stores();
  expect(await refusal(1, copy(to, from))).toContain('from a SQLite file');
  expect(await refusal(1, copy(from, to))).toContain('does not exist');
  await withBacklog(from, [1]);
  expect(await refusal(1, [...copy(from, to), '--name', 'shop'])).toContain('It holds "app"');
  expect(await refusal(1, ['timers', '--store', to])).toContain('holds no Beanery store');
});
