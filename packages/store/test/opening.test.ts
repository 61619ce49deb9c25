import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inspect } from 'node:util';
import { importPeer, migrationsOf, openDirect, redactUrl } from '@beanery/store';
import {
  eventually,
  freshStore,
  onEnd,
  openSqlite,
  recordingLogger,
  startProxy,
  STORES,
  tempDir,
} from '@beanery/test-support';
import { Container } from 'beanery';
import pg from 'pg';
import { describe, expect, test, vi } from 'vitest';
import { deploy, failureOf, Locked, table } from './containers.ts';
import { MAIL, openNode } from './harness.ts';

/** Why `start()` fails on this store, and all that it printed or logged. */
async function refusal(store, options = {}) {
  const logger = recordingLogger();
  const error = await failureOf(new Container({ components: [Locked], store, logger, ...options }).start());
  const printed = inspect([error, logger.lines], { depth: 10 });
  return { code: error.code === 'DEPLOYMENT_FAILED' ? (error.cause ?? error).code : error.code, printed };
}

function sqliteFile(sql) {
  const path = join(tempDir(), 'own.db');
  openSqlite(path).exec(sql).close();
  return path;
}

async function onPostgres(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  return client.query(sql).finally(() => client.end());
}

test.for([
  'mysql://root:hunter2@host/db',
  'postgres://me:hunter2@host:port/db',
  'postgres://me:hunter2/x@host/db',
  'postgres://me:12#hunter2@host/db',
  'postgres:/me:hunter2@host',
  'host=db password=hunter2',
  'store.db',
  'sqlite:',
  'sqlite:memory:',
])('the URL %s is refused, with no password shown', async (url) => {
  const { printed } = await refusal(url);
  expect(printed).toMatch(/names no store|no valid URL|names no file/);
  expect(printed).not.toContain('hunter2');
});

test.for([
  ['postgres://me:p@ss@host:5432/db', 'postgres://me:***@host:5432/db'],
  ['postgres://me@host:5432/db?password=a&b', 'postgres://me@host:5432/db?password=***'],
  ['postgres://host:5432/db?password=a@b', 'postgres://host:***'],
  ['amqp://guest:guest@host', 'amqp://guest:***@host'],
  ['postgres://host:5432/db', 'postgres://host:5432/db'],
])('%s is shown as %s', ([url, shown]) => {
  expect(redactUrl(url)).toBe(shown);
});

test('a missing peer gives the install command', async () => {
  const name = 'no-such-peer';
  const error = await failureOf(importPeer(name, 'This', () => import(name)));
  expect(error).toMatchObject({ code: 'MISSING_PEER', message: expect.stringContaining('npm install no-such-peer') });
});

describe('SQLite', () => {
  const textFile = (text) => () => {
    const path = join(tempDir(), 'notes.txt');
    writeFileSync(path, text);
    return path;
  };

  test.for([
    ['no SQLite database', textFile('x')],
    ['no SQLite database', textFile('notes '.repeat(1000))],
    ['that Beanery did not make', () => sqliteFile('create table beanery_work (id)')],
    [
      'that Beanery did not make',
      () => sqliteFile('create table beanery_format (version); insert into beanery_format values (1)'),
    ],
    [
      'store format 99',
      () => sqliteFile(`${migrationsOf('sqlite').join('')} insert into beanery_format values (99, 0)`),
    ],
  ])('a file is refused and left untouched: %s', async ([reason, make]) => {
    const path = make();
    const before = readFileSync(path);
    expect(await refusal(`sqlite:${path}`)).toEqual({ code: 'STORE_FORMAT', printed: expect.stringContaining(reason) });
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(dirname(path))).toHaveLength(1);
  });

  test('a path that cannot be opened is named', async () => {
    for (const path of [tempDir(), join(textFile('x')(), 'store.db')]) {
      expect(await refusal(`sqlite:${path}`)).toEqual({
        code: 'STORE_UNAVAILABLE',
        printed: expect.stringContaining(path),
      });
    }
  });

  test("the application's own database is a store, durable and in WAL mode", async () => {
    const path = sqliteFile("create table items (name text); insert into items values ('old')");
    const { items, db } = await deploy(`sqlite:${path}`);
    expect(await items()).toEqual(['old']);
    expect([await db.sql`pragma journal_mode`, await db.sql`pragma synchronous`]).toEqual([
      [{ journal_mode: 'wal' }],
      [{ synchronous: 2 }],
    ]);
  });

  test("another connection's write lock is waited for without blocking the event loop", async () => {
    const url = await freshStore('sqlite');
    const { insert, items, messaging } = await deploy(url);
    const other = openSqlite(url).exec('begin immediate');
    const writes = Promise.all([insert('a'), messaging.send('mail', 1)]);
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect(await items()).toEqual([]);
    other.exec('commit').close();
    await writes;
    expect(await items()).toEqual(['a']);
  });

  test('the default file is made on first need, and a node that began without it finds it', async () => {
    const folder = tempDir();
    const cwd = vi.spyOn(process, 'cwd').mockReturnValue(folder);
    onEnd(() => cwd.mockRestore());
    const [sender, receiver] = [await openNode(undefined), await openNode(undefined)];
    const seen = receiver.collect();
    await sender.store.write([{ type: 'remove', filter: MAIL }]);
    await sender.store.ping();
    expect([await sender.values(), await sender.store.entries('k'), await receiver.store.rest()]).toEqual([[], [], 0]);
    expect(readdirSync(folder)).toEqual([]);
    await sender.store.write([sender.add('x')]);
    await eventually(() => expect(seen).toEqual(['x']));
    expect(readdirSync(join(folder, '.beanery'))).toContain('store.db');
  });

  test('an in-memory store leaves nothing behind, and refuses work once it is closed', async () => {
    const { db, store, add } = await openNode('sqlite::memory:');
    const [{ file }] = await db.sql`select file from pragma_database_list`;
    await store.close(1000);
    expect(existsSync(dirname(file))).toBe(false);
    await expect(store.write([add(1)])).rejects.toMatchObject({ code: 'STORE_UNAVAILABLE' });
    await expect(db.sql`select 1`).rejects.toMatchObject({ code: 'STORE_UNAVAILABLE' });
  });
});

describe('PostgreSQL', () => {
  test.for([
    ['password authentication failed', async (url) => void (url.password = 'wrong-s3cret')],
    ['database "nowhere" does not exist', async (url) => void (url.pathname = 'nowhere')],
    [
      'ECONNREFUSED',
      async (url) => {
        const proxy = await startProxy(url.href);
        await proxy.close();
        url.href = proxy.url;
      },
    ],
    [
      'timeout',
      async (url) => {
        const proxy = await startProxy(url.href);
        proxy.freeze();
        url.href = proxy.url;
      },
    ],
    ['does not support SSL', async () => ({ postgres: { ssl: true } })],
  ])('start() fails with the cause and no password: %s', async ([cause, spoil]) => {
    const url = new URL(await freshStore('postgres'));
    const options = await spoil(url);
    const { code, printed } = await refusal(url.href, options);
    expect([code, printed]).toEqual(['STORE_UNAVAILABLE', expect.stringContaining(cause)]);
    expect(printed).not.toContain('s3cret');
  });

  test.for([
    ['that Beanery did not make', 'create schema beanery; create table beanery.work (id text)'],
    ['store format 99', `${migrationsOf('postgres').join('')} insert into beanery.format values (99, 0)`],
  ])('a schema is refused and left untouched: %s', async ([reason, sql]) => {
    const url = await freshStore('postgres');
    await onPostgres(url, sql);
    const writes = async () => (await onPostgres(url, 'select count(*) from pg_class')).rows;
    const before = await writes();
    expect(await refusal(url)).toEqual({ code: 'STORE_FORMAT', printed: expect.stringContaining(reason) });
    expect(await writes()).toEqual(before);
  });

  test("its tables keep out of the application's schema", async () => {
    const { db } = await deploy(await freshStore('postgres'));
    expect(await db.sql`select tablename from pg_tables where schemaname = 'public'`).toEqual([{ tablename: 'items' }]);
  });
});

test.for(STORES)('a tool neither creates a %s store unasked nor counts as a node', async (kind) => {
  const url = await freshStore(kind);
  const code = kind === 'sqlite' ? 'STORE_UNAVAILABLE' : 'STORE_FORMAT';
  for (const _ of [1, 2])
    await expect(openDirect({ url, application: 'app', migrate: false })).rejects.toMatchObject({ code });
  const { db } = await deploy(url);
  const driver = await openDirect({ url, application: 'app', migrate: false });
  onEnd(() => driver.close());
  expect((await db.query(`select pid from ${table(db, 'nodes')}`)).rows).toEqual([{ pid: process.pid }]);
});
