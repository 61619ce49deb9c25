import { freshStore, signal, STORES } from '@beanery/test-support';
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

test('a long statement that fails shows no password', async () => {
  await start('sqlite::memory:');
  const { message } = await failureOf(run(`select missing('postgres://me:hunter2${'x'.repeat(2000)}@db')`));
  expect(message).toContain("missing('postgres://me:***@db')");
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

  test('are turned off outside a transaction', async () => {
    await run(OFF);
    await inTransaction(...REBUILD);
    await run(...REBUILD, ON);
    expect(await state()).toEqual({ orders: 3, on: 1 });
  });

  test('stay off to the end of a migration that turns them on between two rebuilt tables', async () => {
    await run(OFF);
    await inTransaction(OFF, ...REBUILD, ON, ...REBUILD);
    await run(ON);
    expect(await state()).toEqual({ orders: 3, on: 1 });
  });

  test('stay off after a commit, and not after a rollback', async () => {
    await failureOf(inTransaction(OFF, WRITE, 'select missing'));
    expect([await state(), await app.items()]).toEqual([{ orders: 3, on: 1 }, []]);
    await inTransaction(WRITE, OFF);
    expect([await state(), await valueOf('select * from pragma_foreign_keys')]).toEqual([{ orders: 3, on: 0 }, 0]);
  });

  const CHILD = (action, schema = 'main') => [
    `create table ${schema}.teams (a, b, primary key (b, a))`,
    `create table ${schema}."the ""Members" (x, y, foreign key (x, y) references Teams ${action})`,
    `insert into ${schema}.teams values (1, 2)`,
    `insert into ${schema}."the ""Members" values (2, 1)`,
  ];
  const TREE = [
    'create table tree (id integer primary key, up references tree (id) on delete cascade)',
    'insert into tree values (1, null), (2, 1)',
  ];

  test.for(
    Object.entries({
      'a rebuilt parent': REBUILD,
      'a deleted parent': ['delete from users'],
      'a replaced parent': ['insert or replace into users values (1)'],
      'a child that is rebuilt after its parent': [
        ...REBUILD,
        'create table copy as select * from orders',
        'drop table orders',
      ],
      'a child that is only partly deleted': ['delete from users', 'delete from orders where user = 2'],
      "a trigger's delete": ['create trigger t after insert on items begin delete from users; end', WRITE],
      'set null': [...CHILD('on delete set null'), 'drop table teams'],
      'set default': [...CHILD('on update set default'), 'update teams set a = 5'],
      'an attached database': [...CHILD('on delete cascade', 'other'), 'drop table other.teams'],
      'a key to the same table': [...TREE, 'delete from tree where id = 1'],
    }),
  )('turned off in a transaction, they lose nothing to %s', async ([, statements]) => {
    await run("attach ':memory:' as other");
    const error = await failureOf(inTransaction(OFF, ...statements, ON));
    expect(error.cause ?? error).toMatchObject({ code: 'ILLEGAL_STATE', message: expect.stringContaining('refer to') });
    expect([await state(), await app.items()]).toEqual([{ orders: 3, on: 1 }, []]);
  });

  test.for(
    Object.entries({
      'cascades to no row': [0, 'delete from orders', OFF, ...REBUILD, ON, OFF, 'delete from users where id = 2', ON],
      'fires a trigger': [
        3,
        'create trigger t after update on users begin insert into items values (new.id); end',
        OFF,
        'update users set id = id',
        ON,
      ],
      'cascades once they are on again': [0, OFF, WRITE, ON, 'delete from users where id = 1'],
      'empties the child too': [
        0,
        OFF,
        'delete from users',
        'insert into users values (1)',
        'delete from "Orders";',
        ON,
      ],
      'drops the child too': [
        0,
        OFF,
        'drop table users',
        'drop table if exists main.orders',
        'create table orders (n)',
        ON,
      ],
      'drops a table that refers to itself': [3, ...TREE, OFF, 'drop table tree', ON],
      'changes a key that its children follow': [
        3,
        ...CHILD('on update cascade on delete set null'),
        OFF,
        'update teams set a = 5',
        ON,
      ],
    }),
  )('a migration that %s commits, with one warning', async ([, [orders, ...statements]]) => {
    await inTransaction(...statements);
    expect(await state()).toEqual({ orders, on: 1 });
    expect(warnings()).toEqual([expect.stringContaining('keeps foreign keys on')]);
    await run('create temp table seen as select * from sqlite_temp_master');
    expect(await valueOf("select count(*) from seen where type = 'trigger'")).toBe(0);
  });

  test('a migration may delete old orphans', async () => {
    await run(...TREE, OFF, 'insert into orders values (9)', 'insert into tree values (3, 9)', ON);
    await inTransaction(OFF, 'delete from orders where user = 9', 'delete from tree where up = 9', ON);
    expect([await state(), await valueOf('select count(*) from tree')]).toEqual([{ orders: 3, on: 1 }, 2]);
  });

  test('a table that was made in an attached database before the pragma is kept', async () => {
    await run("attach ':memory:' as archive");
    await inTransaction('create table archive.old as select * from orders', OFF, 'delete from orders', ON);
    expect(await valueOf('select count(*) from archive.old')).toBe(3);
  });

  test('turned on in a transaction, they hold from the commit, with a warning', async () => {
    await run(OFF);
    await inTransaction(...REBUILD, ON);
    expect([await state(), warnings()]).toEqual([{ orders: 3, on: 1 }, [expect.stringContaining('keys off until')]]);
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

  test('synchronous is refused in a transaction, and obeyed outside', async () => {
    await expect(inTransaction('pragma synchronous = normal')).rejects.toMatchObject({ code: 'SQL_FAILED' });
    await run('pragma synchronous = normal');
    expect(await valueOf('pragma synchronous')).toBe(1);
  });

  test('a pragma that would lock one out is refused, and one with no effect logs one warning', async () => {
    for (const pragma of ['journal_mode = delete', "locking_mode = 'EXCLUSIVE'"]) {
      await expect(run(`pragma ${pragma}`)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    }
    const idle = ['foreign_key', 'page_size', 'encoding', 'auto_vacuum', 'defer_foreign_keys'];
    await run(...[...idle, ...idle].map((name) => `pragma ${name} = 1`));
    expect(warnings()).toEqual(idle.map((name) => expect.stringContaining(name)));
  });

  test('both know of a table, index or column that has just been dropped', async () => {
    const make = ['create table a (n)', 'create index by_n on a (n)', 'alter table a add m', 'select m from a'];
    const again = (text) => `/* again */ ${text}`;
    await run(...make, 'drop table a', ...make.map(again));
    await run('create table b (k)', 'select k from b', 'alter table a drop m', 'alter table a add m integer');
    await run('drop table a', 'alter table b rename to a', 'insert into a values (7)');
    expect(await app.db.sql`select * from a`).toEqual([{ k: 7 }]);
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

  test('SET stays on one connection, and any number of them log one warning, without a value', async () => {
    await run("set local.tenant = 'secret'", "set time zone 'Asia/Tokyo'", "select set_config('shop.a', 'b', false)");
    await inTransaction("set session shop.b to 'secret'");
    expect(new Set(await everywhere('local.tenant'))).toEqual(new Set(['secret', null]));
    expect(warnings()).toEqual([expect.stringContaining('stays on one pooled connection')]);
    expect(warnings().join()).not.toContain('secret');
  });

  test('what is for one transaction is obeyed in one, and refused outside', async () => {
    const local = ["set local shop.a = '1'", 'set transaction read only', 'set constraints all deferred'];
    for (const text of local) await expect(run(`/* a */ ${text}`)).rejects.toMatchObject({ code: 'ILLEGAL_STATE' });
    expect(await app.runner.required(() => run(...local).then(() => valueOf('show shop.a')))).toBe('1');
    expect(warnings()).toEqual([]);
  });

  test('settings and locks of a transaction draw no warning in one', async () => {
    await inTransaction("select set_config('shop.a', 'b', true)", 'select pg_advisory_xact_lock(1)');
    expect(warnings()).toEqual([]);
  });

  test('COPY that needs a stream is refused, and leaves the transaction unharmed', async () => {
    await app.runner.required(async () => {
      for (const text of ['copy items (name) from STDIN', 'copy (select 1) to /* here */ stdout with csv']) {
        await expect(run(text)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
      }
      await run("copy (with stdin as (select 1) select * from stdin) to '/dev/null'");
      await app.insert('kept');
    });
    expect(await app.items()).toEqual(['kept']);
  });

  test.for([
    ["select set_config('shop.a', 'b', false)", 'set_config'],
    ["select set_config('shop.a', 'b', true)", 'set_config() ends with its statement'],
    ['select pg_try_advisory_xact_lock(1)', 'pg_try_advisory_xact_lock() ends with its statement'],
    ['select pg_advisory_lock(1), pg_advisory_unlock(1)', 'leaves its lock with one pooled connection'],
    ['listen a', 'LISTEN has no effect'],
    ["set transaction_isolation = 'serializable'", 'has no effect outside a transaction'],
  ])('%s logs one warning', async ([text, warning]) => {
    await run(text, text);
    expect(warnings()).toEqual([expect.stringContaining(warning)]);
  });
});
