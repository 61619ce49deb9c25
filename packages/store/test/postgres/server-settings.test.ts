import { eventually, freshStore, onEnd } from '@beanery/test-support';
import { MessageDriven } from 'beanery';
import pg from 'pg';
import { describe, expect, test } from 'vitest';
import { deploy } from '../containers.ts';
import { MAIL, openNode, range, valueOf } from '../harness.ts';
import { connect, databaseOf, reach, ROUTES, warningsOf } from './support.ts';

async function databaseWith(setting) {
  const url = await freshStore('postgres');
  await (
    await connect(url)
  )(`alter database ${databaseOf(url)} set ${setting}`);
  return url;
}

async function databaseIn(encoding) {
  const url = await freshStore('postgres');
  const name = `${databaseOf(url)}_encoded`;
  await (
    await connect(url)
  )(`create database ${name} encoding '${encoding}' template template0 strategy file_copy`);
  return new URL(name, url).href;
}

describe.each(ROUTES)('%s', (route) => {
  test('statements are read committed under a default of serializable', async () => {
    const url = await databaseWith("default_transaction_isolation = 'serializable'");
    const received = [];
    @MessageDriven({ queue: 'mail' })
    class Mailer {
      onMessage({ body }) {
        received.push(body);
      }
    }
    const app = await deploy(await reach(url, route), { components: [Mailer] });
    const admin = await connect(url);
    await admin(`
      create function note() returns trigger language plpgsql as $$ begin
        insert into items values (current_setting('transaction_isolation')) on conflict do nothing; return null;
      end $$;
      create trigger note after insert or update or delete on beanery.work execute function note()`);
    await Promise.all(range(20).map((n) => app.messaging.send('mail', n)));
    await eventually(async () => expect(await app.stored()).toBe(0));
    await app.db.sql`insert into items values (${[]}::text[]::text || current_setting('transaction_isolation'))`;
    await app.db.sql`vacuum items`;
    expect([received.length, await app.items(), warningsOf(app)]).toEqual([
      20,
      ['read committed', '{}read committed'],
      [],
    ]);
  });
});

test.for(['hex', 'escape'])("payloads in %s form are read without the application's type parsers", async (form) => {
  for (const type of [17, 20, 23, 25]) {
    const parser = pg.types.getTypeParser(type);
    onEnd(() => pg.types.setTypeParser(type, parser));
    pg.types.setTypeParser(type, () => 'spoilt');
  }
  const { store, add, collect } = await openNode(await databaseWith(`bytea_output = ${form}`));
  const value = 'a \\ \\\\101 \\x00 é 😀';
  await store.write([add(value)]);
  const seen = collect();
  await eventually(() => expect(seen).toEqual([value]));
});

test.for([
  ['LATIN1', 'é'],
  ['WIN1252', '€'],
  ['EUC_JP', '日'],
  ['SQL_ASCII', 'é'],
])('a %s database keeps any text, and its own characters as they are', async ([encoding, native]) => {
  const { store, db, add, consume } = await openNode(await databaseIn(encoding));
  const text = `“Łukasz” ${native} 😀 ก \x7f0041`;
  const lane = { kind: 'queue', name: text };
  const entry = { kind: 'k', name: text, value: { text } };
  await store.write([add(1, { lane, id: text, key: text, group: text, details: { text } }), { type: 'put', entry }]);
  consume((claim) => claim.settle({ type: 'fail', error: text }), { lane });
  await eventually(async () =>
    expect(await store.find({ ...lane, state: 'failed' }, {})).toMatchObject([
      { id: text, key: text, group: text, details: { text }, error: text },
    ]),
  );
  expect(await store.entries('k')).toMatchObject([entry]);

  await store.write([add(2, { key: native })]);
  expect(await db.sql`select key from beanery.work where lane = ${MAIL.name}`).toEqual([{ key: native }]);
  expect((await store.find({ ...MAIL, key: native }, {})).map(valueOf)).toEqual([2]);
});
