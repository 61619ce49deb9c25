import { setImmediate as nextTurn } from 'node:timers/promises';
import { inspect } from 'node:util';
import { eventually, freshStore, signal, STORES } from '@beanery/test-support';
import { ComponentContext, Database, Inject, PostConstruct, Singleton, Stateful, TransactionAttribute } from 'beanery';
import { TestContainer } from 'beanery/testing';
import { beforeEach, describe, expect, test } from 'vitest';
import { deploy, failureOf, Locked } from './containers.ts';
import { range } from './harness.ts';

const storeOf = (kind) => (kind === 'memory' ? 'sqlite::memory:' : freshStore(kind));

/** Begins a transaction that stays open after `first` until `finish` or `fail` is called. */
async function openTransaction({ runner }, first) {
  const [begun, ended] = [signal(), signal()];
  const outcome = runner.required(async (timers) => {
    await first(timers);
    begun.resolve();
    return (await ended.promise)?.(timers);
  });
  await Promise.race([begun.promise, outcome]);
  return {
    finish: (last) => (ended.resolve(last), outcome),
    fail: () => (ended.reject(new Error('given up')), failureOf(outcome)),
  };
}

describe.each([...STORES, 'memory'])('%s', (kind) => {
  let app, db, runner, insert, items;
  beforeEach(async () => void ({ db, runner, insert, items } = app = await deploy(await storeOf(kind))));

  test('TX-21 a transaction sees its own rows and timers before the commit, and no other does', async () => {
    const view = async (timers) => [await items(), (await timers.getTimers()).length];
    const open = await openTransaction(app, async (timers) => {
      await insert('a');
      await timers.createSingleActionTimer('1 hour');
      expect(await view(timers)).toEqual([['a'], 1]);
      expect(await runner.requiresNew(view)).toEqual([[], 0]);
    });
    expect(await runner.required(view)).toEqual([[], 0]);
    expect(await runner.notSupported(view)).toEqual([[], 0]);
    await open.finish();
    expect(await runner.required(view)).toEqual([['a'], 1]);
  });

  test('TX-22 reads are read committed', async () => {
    const open = await openTransaction(app, async () => expect(await items()).toEqual([]));
    await insert('a');
    expect(await open.finish(items)).toEqual(['a']);
  });

  test('TX-22 a failed statement dooms the transaction, even if it is caught', async () => {
    let first, later;
    const error = await failureOf(
      runner.required(async () => {
        await insert('a');
        await app.messaging.send('mail', 1);
        first = await failureOf(insert('a'));
        later = await failureOf(items());
      }),
    );
    expect(first).toMatchObject({ code: 'SQL_FAILED', cause: { code: expect.stringMatching(/23505|CONSTRAINT/) } });
    expect(first.message).toContain('insert into items values ($1)');
    expect(later).toMatchObject({ code: 'TRANSACTION_ROLLED_BACK', cause: first });
    expect(error).toMatchObject({ code: 'TRANSACTION_ROLLED_BACK', cause: first });
    expect([await items(), await app.stored()]).toEqual([[], 0]);
  });

  test('TX-22 query takes $1…$n in any order, and gives rows and a count', async () => {
    const inserted = await db.query(`insert into items values ($2), ($1), ($2 || '$1?')`, ['a', 'b']);
    expect(inserted).toEqual({ rows: [], rowCount: 3 });
    expect(await items()).toEqual(['a', 'b', 'b$1?']);
    expect(await db.query('delete from items where name = $1 returning name', ['a'])).toEqual({
      rows: [{ name: 'a' }],
      rowCount: 1,
    });
    expect(await db.query('select count(*) as n from items')).toEqual({ rows: [{ n: 2 }], rowCount: 1 });
    expect(await db.query('create table other (n integer)')).toEqual({ rows: [], rowCount: 0 });
  });

  test('TX-22 values are bound, and come back alike', async () => {
    const isSqlite = db.dialect === 'sqlite';
    await db.query(`create table t (big bigint, number text, json text, nothing_ text, flag boolean,
      at ${isSqlite ? 'text' : 'timestamptz'}, bytes ${isSqlite ? 'blob' : 'bytea'}, attack text)`);
    const [big, at, attack] = [2n ** 60n + 1n, new Date(5), `'); drop table t; --`];
    await db.sql`insert into t values (${big}, ${7}, ${{ a: 1 }}, ${undefined}, ${true}, ${at}, ${Uint8Array.of(1, 2)}, ${attack})`;
    expect(await db.sql`select * from t`).toEqual([
      {
        big,
        number: '7',
        json: '{"a":1}',
        nothing_: null,
        flag: isSqlite ? 1 : true,
        at: isSqlite ? '1970-01-01T00:00:00.005Z' : at,
        bytes: Buffer.of(1, 2),
        attack,
      },
    ]);
  });

  test('bad arguments are refused, and leave the transaction unharmed', async () => {
    await runner.required(async () => {
      await insert('a');
      const attempts = [
        () => db.sql('select 1'),
        () => db.query(''),
        () => db.query('select $1', 'x'),
        () => db.query('/* end it */ COMMIT'),
        () => db.query('; -- again\nbegin'),
        () => db.sql`select ${() => 1}`,
        () => db.sql`select ${new Date(NaN)}`,
        () => db.sql`select ${Promise.resolve(1)}`,
      ];
      for (const attempt of attempts) await expect(attempt()).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    });
    expect(await items()).toEqual(['a']);
  });

  test('two statements in one call and a missing value fail, and a failure outside a transaction harms nothing', async () => {
    for (const text of ["insert into items values ('a'); select 1", 'insert into items values ($1)']) {
      await expect(db.query(text)).rejects.toMatchObject({ code: 'SQL_FAILED' });
    }
    await insert('b');
    expect(await items()).toEqual(['b']);
  });

  test('the commit waits for statements that nobody awaited, and fails with them', async () => {
    await runner.required(() => void [insert('a'), insert('b')]);
    expect(await items()).toEqual(['a', 'b']);
    const error = await failureOf(runner.required(() => void [insert('c'), insert('a').catch(() => {})]));
    expect(error).toMatchObject({ code: 'TRANSACTION_ROLLED_BACK', cause: { code: 'SQL_FAILED' } });
    expect(await items()).toEqual(['a', 'b']);
  });

  test('Hazard: an insert that comes after the rollback of its Promise.all is refused', async () => {
    const slow = signal();
    let late;
    const failing = insert('kept').then(() =>
      runner.required(() => {
        late = failureOf(slow.promise.then(() => insert('late')));
        return Promise.all([insert('early').then(() => Promise.reject(new Error('no'))), late]);
      }),
    );
    await expect(failing).rejects.toThrow('no');
    slow.resolve();
    expect(await late).toMatchObject({ code: 'TRANSACTION_ENDED' });
    expect(await items()).toEqual(['kept']);
  });

  test('Hazard: interleaved requests keep their statements to their own transactions', async () => {
    const request = (n) =>
      runner.required(async () => {
        await items();
        await insert(`${n}a`);
        await nextTurn();
        await insert(`${n}b`);
        if (n % 2) throw new Error('odd');
      });
    await Promise.allSettled([...range(8).map(request), nextTurn().then(() => insert('outside'))]);
    expect(await items()).toEqual(['0a', '0b', '2a', '2b', '4a', '4b', '6a', '6b', 'outside']);
  });

  test('TX-08 Hazard: a COMMIT that fails rolls back, says so, and harms no other', async () => {
    await db.sql`create table parts (item text references items deferrable initially deferred)`;
    const part = (name) =>
      runner.required(async () => {
        await db.sql`insert into parts values (${name})`;
        await app.messaging.send('mail', name);
      });
    await insert('real');
    const [error] = await Promise.all([failureOf(part('missing')), part('real'), app.messaging.send('mail', 0)]);
    expect(error).toMatchObject({ code: 'TRANSACTION_ROLLED_BACK', cause: { code: 'SQL_FAILED' } });
    expect([await db.sql`select item from parts`, await app.stored()]).toEqual([[{ item: 'real' }], 2]);
  });

  test('printing the Database shows no password', () => {
    expect(inspect(db, { depth: 10 })).not.toContain('s3cret');
  });
});

describe.each(STORES)('%s in virtual time', (kind) => {
  test('a transaction that times out frees what it holds, and one that waits its turn leaves the queue', async () => {
    const options = { type: TestContainer, defaults: { transactionTimeout: '1 min' }, postgres: { poolSize: 1 } };
    const app = await deploy(await freshStore(kind), options);
    const open = await openTransaction(app, () => app.insert('slow'));
    const queued = failureOf(app.runner.required(() => app.insert('queued')));
    const outside = app.insert('outside');
    await app.container.advance('1 min');
    expect(await queued).toMatchObject({ code: 'TRANSACTION_TIMEOUT' });
    await outside;
    await expect(open.finish()).rejects.toMatchObject({ code: 'TRANSACTION_TIMEOUT' });
    expect(await app.items()).not.toContain('slow');
  });
});

describe.each(['sqlite', 'memory'])("%s's one writer", (kind) => {
  @Stateful
  class Session {
    @Inject(Database) db;

    @PostConstruct
    @TransactionAttribute('REQUIRES_NEW')
    async open() {
      await this.db.sql`insert into items values ('session')`;
    }

    async use() {}
  }

  @Singleton
  class Finder {
    @Inject(ComponentContext) context;

    async useSession() {
      await this.context.lookup(Session).use();
    }
  }

  let app;
  beforeEach(async () => void (app = await deploy(await storeOf(kind), { components: [Session, Finder] })));

  test.for(
    Object.entries({
      'REQUIRES_NEW SQL': () => app.runner.requiresNew(() => app.insert('inner')),
      'a REQUIRES_NEW message': () => app.runner.requiresNew(() => app.messaging.send('mail', 1)),
      'NOT_SUPPORTED SQL': () => app.runner.notSupported(() => app.insert('inner')),
      'a NOT_SUPPORTED timer': () => app.runner.notSupported((timers) => timers.createSingleActionTimer(0)),
      'request()': () => app.messaging.request('prices', 1),
      "a new instance's @PostConstruct": () => app.container.get(Finder).useSession(),
    }),
  )('TX-20 %s under the write lock fails with DEADLOCK and the remedy', async ([, inner]) => {
    const error = await failureOf(app.runner.required(() => app.insert('outer').then(inner)));
    expect(error).toMatchObject({ code: 'DEADLOCK', message: expect.stringContaining('SQLite has one writer') });
    await app.insert('later');
    expect([await app.items(), await app.stored()]).toEqual([['later'], 0]);
  });

  test.for(['SQL', 'message'])(
    'TX-20 the deadlock of an inner %s is found when the lock is only handed over',
    async (what) => {
      const { runner, insert, messaging } = app;
      const open = await openTransaction(app, () => insert('first'));
      const inner = () => (what === 'SQL' ? insert('inner') : messaging.send('mail', 1));
      const stuck = failureOf(
        runner.required(() => Promise.all([insert('outer'), nextTurn().then(() => runner.requiresNew(inner))])),
      );
      for (const _ of range(5)) await nextTurn();
      await open.finish();
      expect(await stuck).toMatchObject({ code: 'DEADLOCK' });
    },
  );

  test('TX-23 reads before the first write hold nothing', async () => {
    await app.runner.required(async () => {
      await app.items();
      await app.runner.requiresNew(() => app.insert('inner'));
      await app.insert('outer');
    });
    expect(await app.items()).toEqual(['inner', 'outer']);
  });

  test('a write that waits for the lock goes through once its holder has rolled back', async () => {
    const open = await openTransaction(app, () => app.insert('first'));
    const waiting = Promise.all([app.insert('second'), app.messaging.send('mail', 1)]);
    await nextTurn();
    expect([await app.items(), await app.stored()]).toEqual([[], 0]);
    await open.fail();
    await waiting;
    expect([await app.items(), await app.stored()]).toEqual([['second'], 1]);
  });
});

test('Hazard: a full disk fails only the commit that does not fit', async () => {
  const { db, messaging, runner, insert, items, stored } = await deploy(await freshStore('sqlite'));
  const [{ page_count: pages }] = await db.sql`pragma page_count`;
  await db.query(`pragma max_page_count = ${pages + 10}`);
  const huge = 'x'.repeat(500_000);
  const outcomes = await Promise.allSettled([
    runner.required(() => messaging.send('mail', 1)),
    runner.required(() => messaging.send('mail', huge)),
    runner.required(() => messaging.send('mail', 2)),
    runner.required(() => insert('lost').then(() => messaging.send('mail', huge))),
  ]);
  const full = { reason: { code: 'TRANSACTION_ROLLED_BACK', message: expect.stringContaining('disk is full') } };
  expect(outcomes).toMatchObject([{ status: 'fulfilled' }, full, { status: 'fulfilled' }, full]);
  await insert('later');
  expect([await items(), await stored()]).toEqual([['later'], 2]);
});

test.for(STORES)("LOCK-17 on %s, a cycle through the database and a component's lock is named", async (kind) => {
  const app = await deploy(await freshStore(kind), { postgres: { poolSize: 1 } });
  const locked = app.container.get(Locked);
  const open = await openTransaction(app, () => app.insert('a'));
  const other = locked.run(() => app.insert('b'));
  await nextTurn();
  const error = await failureOf(open.finish(() => locked.run(() => {})));
  expect(error.code).toBe('DEADLOCK');
  expect(error.message).toMatch(
    /Locked\.run waits for (SQLite's write lock|.*PostgreSQL connections), held by Runner\.required/,
  );
  await other;
  expect(await app.items()).toEqual(['b']);
});

describe("PostgreSQL's pool", () => {
  let app;
  beforeEach(async () => void (app = await deploy(await freshStore('postgres'), { postgres: { poolSize: 3 } })));

  test('TX-20 Hazard: held wholly by callers that wait for REQUIRES_NEW, it fails one with the remedy', async () => {
    const callers = await Promise.all(range(3).map((n) => openTransaction(app, () => app.insert(`outer ${n}`))));
    const outcomes = await Promise.allSettled(
      callers.map((open, n) => open.finish(() => app.runner.requiresNew(() => app.insert(`inner ${n}`)))),
    );
    expect(outcomes.filter(({ reason }) => reason).map(({ reason }) => reason)).toMatchObject([
      { code: 'DEADLOCK', message: expect.stringContaining('postgres.poolSize') },
    ]);
    expect(await app.items()).toHaveLength(4);
  });

  test('held wholly by the application, it keeps no message from being sent', async () => {
    const callers = await Promise.all(range(3).map((n) => openTransaction(app, () => app.insert(`${n}`))));
    await callers[0].finish(() => app.runner.requiresNew(() => app.messaging.send('mail', 1)));
    expect(await app.stored()).toBe(1);
  });

  test('a statement that is running at the rollback is stopped on the server', async () => {
    const sleepers = async () => (await app.db.sql`select 1 from pg_stat_activity where wait_event = 'PgSleep'`).length;
    let sleeping;
    const open = await openTransaction(app, () => void (sleeping = failureOf(app.db.sql`select pg_sleep(600)`)));
    await eventually(async () => expect(await sleepers()).toBe(1));
    await open.fail();
    expect(await sleeping).toMatchObject({ code: 'TRANSACTION_ENDED' });
    await eventually(async () => expect(await sleepers()).toBe(0));
  });
});
