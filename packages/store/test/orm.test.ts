import { freshStore, STORES } from '@beanery/test-support';
import { drizzlePostgres, drizzleSqlite } from 'beanery/drizzle';
import { createKysely } from 'beanery/kysely';
import { eq, TransactionRollbackError } from 'drizzle-orm';
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { Migrator } from 'kysely';
import { beforeEach, describe, expect, test } from 'vitest';
import { deploy, failureOf } from './containers.ts';

const fail = () => Promise.reject(new Error('no'));

describe.each(STORES)('%s', (kind) => {
  const isSqlite = kind === 'sqlite';
  const items = isSqlite
    ? sqlite.sqliteTable('items', { name: sqlite.text() })
    : pg.pgTable('items', { name: pg.text() });
  const drizzleOf = isSqlite ? drizzleSqlite : drizzlePostgres;
  let app;
  beforeEach(async () => void (app = await deploy(await freshStore(kind))));

  const ORMS = {
    Kysely: {
      create: () =>
        createKysely(app.db).withPlugin({
          transformQuery: ({ node }) => node,
          transformResult: ({ result }) => result,
        }),
      insert: (orm, name) => orm.insertInto('items').values({ name }).execute(),
      transaction: (orm, work) => orm.transaction().execute(work),
      serializable: (orm) => orm.transaction().setIsolationLevel('serializable').execute(fail),
    },
    Drizzle: {
      create: () => drizzleOf(app.db),
      insert: async (orm, name) => void (await orm.insert(items).values({ name })),
      transaction: (orm, work) => orm.transaction(work),
      serializable: (orm) => orm.transaction(fail, { isolationLevel: 'serializable' }),
    },
  };

  describe.each(Object.entries(ORMS))('%s', (_, { create, insert, transaction, serializable }) => {
    test('joins the current transaction by itself', async () => {
      const orm = create();
      await insert(orm, 'outside');
      await app.runner.required(() => insert(orm, 'committed'));
      await failureOf(app.runner.required(() => insert(orm, 'rolled back').then(fail)));
      expect(await app.items()).toEqual(['committed', 'outside']);
    });

    test('its transaction() begins one that messages and other SQL join', async () => {
      const orm = create();
      const work = (name) => (inner) =>
        Promise.all([insert(inner, name), app.insert(`${name}!`), app.messaging.send('mail', 1)]);
      await transaction(orm, work('a'));
      await expect(transaction(orm, (inner) => work('b')(inner).then(fail))).rejects.toThrow('no');
      expect([await app.items(), await app.stored()]).toEqual([['a', 'a!'], 1]);
    });

    test('its transaction() joins an open one, which it neither commits nor half undoes', async () => {
      const orm = create();
      await failureOf(app.runner.required(() => transaction(orm, (inner) => insert(inner, 'a')).then(fail)));
      const caught = app.runner.required(() => failureOf(transaction(orm, (inner) => insert(inner, 'b').then(fail))));
      await expect(caught).rejects.toMatchObject({ code: 'TRANSACTION_ROLLED_BACK' });
      expect(await app.items()).toEqual([]);
    });

    test('another isolation level is refused', async () => {
      await expect(serializable(create())).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    });
  });

  test('Kysely reads, counts changed rows and logs, and refuses what cannot join', async () => {
    const logged = [];
    const kysely = createKysely(app.db, { log: ({ query }) => void logged.push(query.sql) });
    await kysely
      .insertInto('items')
      .values([{ name: 'a' }, { name: 'b' }])
      .execute();
    expect(await kysely.deleteFrom('items').where('name', '=', 'a').executeTakeFirst()).toEqual({ numDeletedRows: 1n });
    expect(await kysely.selectFrom('items').selectAll().limit(5).execute()).toEqual([{ name: 'b' }]);
    expect(logged).toHaveLength(3);
    await expect(kysely.startTransaction().execute()).rejects.toMatchObject({ code: 'ILLEGAL_STATE' });
    expect(() => createKysely({})).toThrow('needs the Database that the container injects');
  });

  test("Kysely's migrator runs, reports a failure, and leaves no lock behind", async () => {
    const migrations = { 1: { up: (db) => db.schema.createTable('orders').addColumn('id', 'integer').execute() } };
    const migrator = new Migrator({ db: createKysely(app.db), provider: { getMigrations: async () => migrations } });
    expect(await migrator.migrateToLatest()).toMatchObject({ results: [{ status: 'Success' }] });
    migrations[2] = migrations[1];
    expect(await migrator.migrateToLatest()).toMatchObject({
      error: { code: 'SQL_FAILED' },
      results: [{ status: 'Error' }],
    });
    expect(await app.db.sql`select * from orders`).toEqual([]);
    if (!isSqlite) expect(await app.db.sql`select 1 from pg_locks where locktype = 'advisory'`).toEqual([]);
  });

  test('Drizzle decodes its column types, answers relational queries and rolls back on request', async () => {
    const events = isSqlite
      ? sqlite.sqliteTable('events', {
          id: sqlite.integer(),
          at: sqlite.integer({ mode: 'timestamp_ms' }),
          done: sqlite.integer({ mode: 'boolean' }),
          data: sqlite.text({ mode: 'json' }),
        })
      : pg.pgTable('events', {
          id: pg.bigint({ mode: 'number' }),
          at: pg.timestamp(),
          done: pg.boolean(),
          data: pg.jsonb(),
        });
    const columns = isSqlite ? 'at integer, done integer, data text' : 'at timestamp, done boolean, data jsonb';
    await app.db.query(`create table events (id bigint, ${columns})`);
    const drizzle = drizzleOf(app.db, { schema: { events } });
    const event = { id: 1, at: new Date('2030-06-01T12:00:00.123Z'), done: true, data: { list: [1] } };
    expect(await drizzle.insert(events).values(event).returning()).toEqual([event]);
    const undone = drizzle.transaction((inner) => inner.delete(events).then(() => inner.rollback()));
    await expect(undone).rejects.toBeInstanceOf(TransactionRollbackError);
    expect(await drizzle.query.events.findFirst({ where: eq(events.id, 1) })).toEqual(event);
    expect(await drizzle.query.events.findFirst({ where: eq(events.id, 2) })).toBeUndefined();
    expect(() => (isSqlite ? drizzlePostgres : drizzleSqlite)(app.db)).toThrow(`was given a ${kind} store`);
  });
});

test("Drizzle's batch is one transaction", async () => {
  const items = sqlite.sqliteTable('items', { name: sqlite.text() });
  const drizzle = drizzleSqlite((await deploy('sqlite::memory:')).db);
  const insert = (name) => drizzle.insert(items).values({ name });
  await expect(drizzle.batch([insert('a'), insert('a')])).rejects.toMatchObject({ code: 'SQL_FAILED' });
  expect((await drizzle.batch([insert('b'), drizzle.select().from(items)]))[1]).toEqual([{ name: 'b' }]);
});
