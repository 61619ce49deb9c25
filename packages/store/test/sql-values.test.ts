import { Readable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { freshStore, STORES } from '@beanery/test-support';
import { drizzlePostgres, drizzleSqlite } from 'beanery/drizzle';
import { createKysely } from 'beanery/kysely';
import { sql } from 'drizzle-orm';
import { DateTime } from 'luxon';
import { beforeEach, describe, expect, test } from 'vitest';
import { deploy, failureOf } from './containers.ts';
import { range } from './harness.ts';

class Decimal {
  digits = [1, 50];
  toJSON = () => '1.50';
}

class Sealed {
  #content = 1;
  get content() {
    return this.#content;
  }
}

class Money {
  cents = 5;
  toString() {
    return '5 cents';
  }
}

const eight = () => Uint8Array.of(0, 1, 2, 3, 4, 5, 6, 7).buffer;
const shared = new SharedArrayBuffer(4);
new Uint8Array(shared).set([4, 5, 6, 7]);

/** Each holds the bytes 4 to 7. */
const BYTES = [
  eight().slice(4),
  shared,
  new DataView(eight(), 4),
  ...[Int8Array, Uint8ClampedArray, Uint16Array, Int32Array, Float32Array].map((View) => new View(eight(), 4)),
  runInNewContext('Uint8Array.of(4, 5, 6, 7).buffer'),
  runInNewContext('Uint8Array.of(3, 4, 5, 6, 7).subarray(1)'),
];

const TEXTS = [
  [new URL('https://shop.example/a?b'), 'https://shop.example/a?b'],
  [new URLSearchParams({ a: 'b c' }), 'a=b+c'],
  [DateTime.fromISO('2030-01-02T03:04:05Z', { zone: 'utc' }), '2030-01-02T03:04:05.000Z'],
  [new Decimal(), '1.50'],
  [Object('boxed'), 'boxed'],
  [Object(7), '7'],
  [Object(7n), '7'],
  [runInNewContext('Object("far")'), 'far'],
  [runInNewContext('({ a: [1] })'), '{"a":[1]}'],
  [{ a: Object.create(null) }, '{"a":{}}'],
  [{ at: new Date(0), price: new Decimal() }, '{"at":"1970-01-01T00:00:00.000Z","price":"1.50"}'],
  [{ query: new URLSearchParams({ a: 1 }), left: undefined }, '{"query":"a=1"}'],
];

const LOST = [
  new Blob(['a']),
  new Response('a'),
  Readable.from(['a']),
  new Headers({ a: 'b' }),
  new Map([[1, 2]]),
  new WeakSet(),
  [1].values(),
  new Error('a'),
  new Sealed(),
  Promise.resolve(1),
  // oxlint-disable-next-line no-thenable
  { then() {} },
  runInNewContext('new Set([1])'),
];

describe.each(STORES)('%s', (kind) => {
  const isSqlite = kind === 'sqlite';
  let app, db;
  const warnings = () => app.logger.lines.filter(({ level }) => level === 'warn').map(({ message }) => message);

  beforeEach(async () => {
    ({ db } = app = await deploy(await freshStore(kind)));
    await db.query(`create table t (n integer, words text, bytes ${isSqlite ? 'blob' : 'bytea'})`);
  });

  test.for(
    Object.entries({
      sql: () => (n, words, bytes) => db.sql`insert into t values (${n}, ${words}, ${bytes})`,
      query:
        () =>
        (...values) =>
          db.query('insert into t values ($1, $2, $3)', values),
      Kysely: () => (n, words, bytes) => createKysely(db).insertInto('t').values({ n, words, bytes }).execute(),
      Drizzle: () => (n, words, bytes) => {
        const insert = sql`insert into t values (${n}, ${sql.param(words)}, ${sql.param(bytes)})`;
        return isSqlite ? drizzleSqlite(db).run(insert) : drizzlePostgres(db).execute(insert);
      },
    }),
  )('through %s, bytes are stored as bytes, and what stands for text as that text', async ([, writer]) => {
    const insert = writer();
    await app.runner.required(async () => {
      for (const [n, [value]] of TEXTS.entries()) await insert(n, value, BYTES[n % BYTES.length]);
    });
    expect(await db.sql`select words, bytes from t order by n`).toEqual(
      TEXTS.map(([, words]) => ({ words, bytes: Buffer.of(4, 5, 6, 7) })),
    );
    expect(warnings()).toEqual([]);
  });

  test('what would lose its content is refused at any depth, and leaves the transaction unharmed', async () => {
    const circular = { list: [] };
    circular.list.push(circular);
    const refused = [
      ...LOST.flatMap((value) => [value, [value], { a: [{ b: value }] }]),
      ...[eight(), Uint8Array.of(1), 1n].map((a) => ({ a })),
      circular,
      Object(Symbol('a')),
      ...(isSqlite ? [NaN] : [[new Date(NaN)], [() => 1]]),
    ];
    await app.runner.required(async () => {
      for (const value of refused) {
        expect(await failureOf(db.sql`insert into t (n, words) values (${1}, ${value})`)).toMatchObject({
          code: 'INVALID_ARGUMENT',
          message: expect.stringContaining('parameter $2'),
        });
      }
      await app.insert('kept');
    });
    expect(await app.items()).toEqual(['kept']);
    await expect(db.sql`select ${{ tags: new Set() }}`).rejects.toThrow('holds, under "tags", a Map or a Set');
  });

  test('a value that may be misread keeps its JSON, with one warning', async () => {
    for (const n of range(2)) await db.sql`insert into t (words) values (${new Money()}), (${{ mean: n / 0 }})`;
    expect(await db.sql`select distinct words from t order by words`).toEqual([
      { words: '{"cents":5}' },
      { words: '{"mean":null}' },
    ]);
    expect(warnings()).toEqual([expect.stringContaining('is a Money'), expect.stringContaining('NaN under "mean"')]);
  });

  test('an error with fields of its own and an invalid date keep their JSON, each with a warning', async () => {
    const error = Object.assign(new Error('lost'), { code: 'E_CARD' });
    await db.sql`insert into t (n, words) values (1, ${error}), (2, ${{ error, days: [new Date(NaN)] }})`;
    expect(await db.sql`select words from t order by n`).toEqual([
      { words: '{"code":"E_CARD"}' },
      { words: '{"error":{"code":"E_CARD"},"days":[null]}' },
    ]);
    expect(warnings()).toEqual([expect.stringContaining('holds an error'), expect.stringContaining('an invalid date')]);
  });

  test('an object whose toJSON() gives no value is stored as JSON would have it, with a warning', async () => {
    await db.sql`insert into t (n, words) values (1, ${DateTime.invalid('no such day')}), (2, ${{ toJSON() {} }})`;
    expect(await db.sql`select words from t order by n`).toEqual([{ words: 'null' }, { words: null }]);
    expect(warnings()).toEqual(['DateTime', 'Object'].map((name) => expect.stringContaining(`${name} whose toJSON()`)));
  });

  test('a statement that waits its turn stores an object as it was at the call', async () => {
    const value = { n: 1 };
    await app.runner.required(() => {
      const inserts = [app.insert('first'), app.insert(value)];
      value.n = 2;
      return Promise.all(inserts);
    });
    expect(await app.items()).toContain('{"n":1}');
  });

  test('a bulk insert takes as many values as the database does, and one more is refused', async () => {
    const most = isSqlite ? 32_766 : 65_535;
    const rows = range(most / 3).map((n) => ({ n, words: `row ${n}`, bytes: null }));
    const insert = (list) => createKysely(db).insertInto('t').values(list).execute();
    await insert(rows);
    expect(await db.sql`select count(*) as n from t where words = 'row ' || n`).toEqual([{ n: rows.length }]);
    await expect(insert([...rows, { n: 0 }])).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });

  test('many parameters may repeat and come in any order, beside text that only looks like one', async () => {
    const values = range(150).map((n) => `v${n + 1}`);
    const rows = range(150).map((n) => `(${150 - n}, $${150 - n} || '$1?' || $2) /* $3 */ -- $4 ?\n`);
    const insert = `insert into t (n, words) values ${rows.join(',')}`;
    await db.query(insert, values);
    expect((await db.sql`select words from t order by n`).map(({ words }) => words)).toEqual(
      values.map((value) => `${value}$1?v2`),
    );
    await expect(db.query(insert, values.slice(1))).rejects.toMatchObject({ code: 'SQL_FAILED' });
    const columns = values.map((_, index) => `$${index + 1}`);
    if (isSqlite) expect(Object.keys((await db.query(`select ${columns}`, values)).rows[0])).toEqual(columns);
  });
});

test('PostgreSQL takes such values in arrays, in typed columns and as JSON', async () => {
  const { db, runner } = await deploy(await freshStore('postgres'));
  const url = new URL('https://shop.example/');
  const select = () => db.sql`select ${[eight().slice(6)]}::bytea[] as bytes, ${[[url], [null]]}::text[] as texts,
    ${new Decimal()}::numeric as price, ${DateTime.fromMillis(5)}::timestamptz as at, ${url}::jsonb as json,
    ${[url]}::jsonb[] as jsons, ${[]}::jsonb as empty, ${[]}::text[] as none, ${NaN}::float8 as nan,
    ${{ toPostgres: () => '(1,2)' }}::point as point`;
  const row = {
    bytes: [Buffer.of(6, 7)],
    texts: [[url.href], [null]],
    price: '1.50',
    at: new Date(5),
    json: url.href,
    jsons: [url.href],
    empty: [],
    none: [],
    nan: NaN,
    point: { x: 1, y: 2 },
  };
  expect([await select(), await runner.required(select)]).toEqual([[row], [row]]);
  await expect(db.sql`select ${url} from missing`).rejects.toMatchObject({ code: 'SQL_FAILED' });
  await failureOf(runner.required(() => db.sql`insert into items values (${url})`.then(() => Promise.reject(url))));
  expect(await db.sql`select * from items`).toEqual([]);
});

test("PostgreSQL's domains take what their base types take", async () => {
  const { db, runner } = await deploy(await freshStore('postgres'));
  const domains = { doc: 'jsonb', memo: 'doc', docs: 'memo[]', label: 'text' };
  for (const [name, base] of Object.entries(domains)) await db.query(`create domain ${name} as ${base}`);
  await db.query('create table t (a memo, b memo, c docs, d doc[], e label, f label[])');
  const price = new Decimal();
  const insert = () => db.sql`insert into t values (${price}, ${[]}, ${[price]}, ${[]}, ${price}, ${[price]})
    returning to_jsonb(t) as row`;
  const rows = [{ row: { a: '1.50', b: [], c: ['1.50'], d: [], e: '1.50', f: ['1.50'] } }];
  expect([await runner.required(insert), await insert()]).toEqual([rows, rows]);
});

test('PostgreSQL takes empty arrays and objects among more values than it can describe', async () => {
  const { db, runner, logger } = await deploy(await freshStore('postgres'));
  await db.query('create table t (price jsonb, tags text[])');
  const rows = range(16_384);
  const text = `insert into t values ${rows.map((n) => `($${2 * n + 1}, $${2 * n + 2})`)}`;
  const values = rows.flatMap(() => [new Decimal(), []]);
  await failureOf(runner.required(() => db.query(text, values).then(() => db.query('select missing'))));
  await expect(db.query(text, values.slice(0, 2))).rejects.toMatchObject({ code: 'SQL_FAILED' });
  await db.query(text, values);
  expect(await db.sql`select *, count(*) as n from t group by 1, 2`).toEqual([{ price: '1.50', tags: [], n: 16_384 }]);
  expect(logger.lines.filter(({ message }) => message.includes("in JSON's quotes"))).toHaveLength(1);
});
