import { freshStore, hasPooler, signal, startPooler, STORES } from '@beanery/test-support';
import { drizzleSqlite } from 'beanery/drizzle';
import { sql } from 'drizzle-orm';
import { beforeEach, describe, expect, test } from 'vitest';
import { deploy, failureOf } from './containers.ts';
import { range } from './harness.ts';

let app;
const start = async (store, options = {}) => void (app = await deploy(store, options));
const warnings = () => app.logger.lines.filter(({ level }) => level === 'warn').map(({ message }) => message);
const valueOf = async (text) => Object.values((await app.db.query(text)).rows[0])[0];
const inTransaction = (...statements) => app.runner.required(() => run(...statements));

async function run(...statements) {
  for (const statement of statements) await app.db.query(statement);
}

test.for(STORES)('on %s, no comment hides the end of a transaction', async (kind) => {
  await start(await freshStore(kind));
  const hidden = {
    sqlite: ['/* a /* b */ commit', '-- a\r b\nend', '\ufeff/**/;rollback'],
    postgres: ['/* a /* b */ c */ commit', '-- a\rcommit', "prepare /* a */ transaction 'b'", '/*/**/*/;abort'],
  };
  const harmless = { sqlite: '-- a\rcommit\nselect 1', postgres: '/* a /* b */ commit */ select 1' };
  const error = await failureOf(
    app.runner.required(async () => {
      await app.insert('a');
      for (const text of hidden[kind]) await expect(run(text)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
      expect(await valueOf(harmless[kind])).toBe(1);
      await run('select 1; commit');
    }),
  );
  expect(error).toMatchObject({ code: 'SQL_FAILED', message: expect.stringContaining('select 1; commit') });
  expect(await app.items()).toEqual([]);
});

describe("SQLite's foreign keys", () => {
  const [OFF, ON, WRITE] = ['PRAGMA foreign_keys=OFF;', 'PRAGMA foreign_keys=ON;', "insert into items values ('a')"];
  const REBUILD = [
    'create table new_users (id integer primary key, name text)',
    'insert into new_users (id) select id from users',
    'drop table `users`',
    'alter table new_users rename to users',
  ];
  const state = async () => ({
    orders: await valueOf('select count(*) from orders'),
    on: await valueOf('pragma foreign_keys'),
  });

  beforeEach(async () => {
    await start('sqlite::memory:');
    await run(
      'create table users (id integer primary key)',
      'create table orders (user integer references users on delete cascade)',
      'insert into users values (1), (2)',
      'insert into orders values (1), (1), (1)',
    );
  });

  test.for([
    [],
    [ON, 'pragma journal_mode = wal', 'pragma user_version', 'create table if not exists items (name)', 'select 1'],
  ])('are turned off in a transaction that has written nothing (%#)', async (before) => {
    await inTransaction(...before, OFF, ...REBUILD, ON, WRITE);
    expect([await state(), await app.items(), warnings()]).toEqual([{ orders: 3, on: 1 }, ['a'], []]);
  });

  test('are turned off outside a transaction', async () => {
    await run(OFF);
    await inTransaction(...REBUILD);
    await run(ON);
    expect(await state()).toEqual({ orders: 3, on: 1 });
  });

  test('stay off after a commit, and not after a rollback', async () => {
    await failureOf(inTransaction(OFF, WRITE, 'select missing'));
    expect([await state(), await app.items()]).toEqual([{ orders: 3, on: 1 }, []]);
    await inTransaction(WRITE, OFF);
    expect([await state(), await valueOf('select * from pragma_foreign_keys')]).toEqual([{ orders: 3, on: 0 }, 0]);
  });

  test.for([REBUILD, ['delete from users'], ['insert or replace into users values (1)']])(
    'turned off too late, they refuse to cascade (%#)',
    async (statements) => {
      expect(await failureOf(inTransaction(WRITE, OFF, ...statements, ON))).toMatchObject({
        code: 'ILLEGAL_STATE',
        message: expect.stringContaining('refer to "users"'),
      });
      expect([await state(), await app.items()]).toEqual([{ orders: 3, on: 1 }, []]);
    },
  );

  test('turned off too late, they let a migration through that cascades to no row, with one warning', async () => {
    await inTransaction('delete from orders', OFF, ...REBUILD, ON, OFF, 'delete from users where id = 2', ON);
    expect((await app.db.query('select * from users')).rows).toEqual([{ id: 1, name: null }]);
    expect(warnings()).toEqual([expect.stringContaining('keeps foreign keys on')]);
  });

  test('turned on too late, they let no orphan be committed', async () => {
    const error = await failureOf(inTransaction(OFF, WRITE, ON, 'insert into orders values (9)'));
    expect(error).toMatchObject({ code: 'TRANSACTION_ROLLED_BACK', cause: { code: 'ILLEGAL_STATE' } });
    expect(await state()).toEqual({ orders: 3, on: 1 });
  });

  test('are not turned off by a statement that is refused', async () => {
    await expect(run(`${OFF} select 1`)).rejects.toMatchObject({ code: 'SQL_FAILED' });
    await expect(run('pragma foreign_keys = enabled')).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    expect(await state()).toEqual({ orders: 3, on: 1 });
  });
});

describe("SQLite's two connections", () => {
  beforeEach(() => start('sqlite::memory:'));

  test('both obey a pragma, each time that it is set', async () => {
    const match = "select 'a' like 'A'";
    const onWriter = () => app.runner.required(() => run('delete from items').then(() => valueOf(match)));
    for (const on of [1, 0, 1]) {
      await run(`/* mind the case */ pragma main.case_sensitive_like(${on})`);
      expect([await valueOf(match), await onWriter()]).toEqual([1 - on, 1 - on]);
    }
  });

  test('synchronous can be set in a transaction that has written nothing', async () => {
    await inTransaction('pragma synchronous = normal');
    expect(await valueOf('pragma synchronous')).toBe(1);
  });

  test('a pragma that would lock one out is refused, and one with no effect logs one warning', async () => {
    for (const pragma of ['journal_mode = delete', "locking_mode = 'EXCLUSIVE'"]) {
      await expect(run(`pragma ${pragma}`)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    }
    const idle = ['foreign_key', 'page_size', 'auto_vacuum', 'defer_foreign_keys'];
    await run(...[...idle, ...idle].map((name) => `pragma ${name} = 1`));
    expect(warnings()).toEqual(idle.map((name) => expect.stringContaining(name)));
  });

  test('temporary tables and attached databases can be read and written', async () => {
    await run("attach ':memory:' as other", 'create table other.a (n)', 'insert into other.a values (1)');
    await run('create temp table b as select n + 1 as n from other.a');
    expect(await valueOf('select n from b')).toBe(2);
    await expect(run('select * from missing')).rejects.toMatchObject({ code: 'SQL_FAILED' });
  });

  test('last_insert_rowid() is refused where it would give 0', async () => {
    const ask = () => valueOf('select last_insert_rowid()');
    expect(await app.runner.required(() => app.insert('a').then(ask))).toBe(1);
    await expect(ask()).rejects.toMatchObject({ code: 'ILLEGAL_STATE' });
    expect(await valueOf("select 'changes()'")).toBe('changes()');
  });

  test.for(['immediate', 'exclusive'])("Drizzle's behavior %s lets no update be lost", async (behavior) => {
    await app.insert('0');
    const drizzle = drizzleSqlite(app.db);
    const add = async (inner) => {
      const [count] = await inner.get(sql`select name from items`);
      await inner.run(sql`update items set name = ${Number(count) + 1}`);
    };
    await Promise.all(range(5).map(() => drizzle.transaction(add, { behavior })));
    expect(await app.items()).toEqual(['5']);
    await expect(drizzle.transaction(add, { behavior: 'now' })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });
});

describe("PostgreSQL's settings", () => {
  const POOL = 3;
  beforeEach(async () => start(await freshStore('postgres'), { postgres: { poolSize: POOL } }));

  /** The values that a setting has on the pool's connections, all held at once. */
  async function everywhere(name) {
    const allHeld = signal();
    const values = [];
    const ask = async () => {
      if (values.push(await valueOf(`select current_setting('${name}', true)`)) === POOL) allHeld.resolve();
      await allHeld.promise;
    };
    await Promise.all(range(POOL).map(() => app.runner.required(ask)));
    return [...new Set(values)];
  }

  test('SET and RESET outside a transaction reach every connection, in their order', async () => {
    await run("set time zone 'Asia/Tokyo'", "set shop.a = '1'", "set session shop.b to '2'", "set local_.c = '3'");
    expect(await everywhere('timezone')).toEqual(['Asia/Tokyo']);
    expect([await everywhere('shop.a'), await everywhere('shop.b')]).toEqual([['1'], ['2']]);
    await run('reset shop.b');
    expect([await everywhere('shop.a'), await everywhere('shop.b')]).toEqual([['1'], ['']]);
    await run('reset all', "set shop.b = '4'");
    await failureOf(run("set timezone = 'Nowhere'"));
    expect([await everywhere('shop.a'), await everywhere('shop.b')]).toEqual([[''], ['4']]);
    expect(await Promise.all(range(POOL).map(() => valueOf('show shop.b')))).toEqual(['4', '4', '4']);
    expect(warnings()).toEqual([]);
  });

  test('what is for one transaction is obeyed in one, and refused outside', async () => {
    const local = ["set local shop.a = '1'", 'set transaction read only', 'set constraints all deferred'];
    for (const text of local) await expect(run(`/* a */ ${text}`)).rejects.toMatchObject({ code: 'ILLEGAL_STATE' });
    expect(await app.runner.required(() => run(...local).then(() => valueOf('show shop.a')))).toBe('1');
    expect(warnings()).toEqual([]);
  });

  test('what stays on one connection logs one warning, without its value', async () => {
    for (const tenant of ['secret1', 'secret2']) {
      await inTransaction(
        `set shop.tenant = '${tenant}'`,
        `select set_config('shop.a', '${tenant}', false)`,
        'listen a',
      );
    }
    expect(warnings()).toEqual(
      ['SET shop.tenant ran', 'set_config', 'LISTEN'].map((it) => expect.stringContaining(it)),
    );
    expect(warnings().join()).not.toContain('secret');
    expect(new Set(await everywhere('shop.tenant'))).toEqual(new Set(['secret2', null]));
  });

  test.skipIf(!hasPooler)('behind a pooler, SET logs a warning', async () => {
    await start((await startPooler(await freshStore('postgres'))).url);
    await run("set shop.a = '1'");
    expect(warnings()).toEqual([expect.stringContaining('through a pooler')]);
  });
});
