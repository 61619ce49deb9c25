import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lacksConnection } from '@beanery/store';
import { eventually, freshStore, onEnd, signal, startProxy, tempDir } from '@beanery/test-support';
import { MessageDriven } from 'beanery';
import { TestContainer } from 'beanery/testing';
import pg from 'pg';
import { describe, expect, test, vi } from 'vitest';
import { deploy, failureOf } from '../containers.ts';
import { connect, databaseOf, OTHERS, reach, ROUTES, warningsOf } from './support.ts';

describe.each(ROUTES)('%s', (route) => {
  test('a statement whose transaction times out is cancelled, and its locks are freed', async () => {
    const url = await freshStore('postgres');
    const app = await deploy(await reach(url, route), { type: TestContainer });
    const admin = await connect(url);
    // One statement, so that nothing but a request to cancel it can find its backend behind a pooler.
    const slow = () => app.db.sql`with a as (insert into items values ('a') returning 1) select pg_sleep(600) from a`;
    const failure = failureOf(app.runner.required(slow));
    await eventually(async () => expect(await admin(`select ${OTHERS} and wait_event = 'PgSleep'`)).toHaveLength(1));
    await app.container.advance('5m');
    expect(await failure).toMatchObject({ code: 'TRANSACTION_TIMEOUT' });
    await admin("insert into items values ('a')");
  });

  test('a silent connection fails its statement and frees its locks, while a slow one goes on', async () => {
    const url = await freshStore('postgres');
    const proxy = await startProxy(await reach(url, route));
    const [app, patient] = [await deploy(proxy.url, { lease: 1000 }), await deploy(proxy.url, { lease: 1000 })];
    const admin = await connect(url);
    await admin('select pg_advisory_lock(7)');
    const slow = () => patient.db.sql`select pg_advisory_xact_lock_shared(7)`;
    const waiting = Promise.all([slow(), patient.runner.required(slow)]);
    await eventually(async () => expect(await admin(`select ${OTHERS} and wait_event = 'advisory'`)).toHaveLength(2));

    void proxy.silence("'unheard'");
    const silent = app.runner.required(() => app.insert('a').then(() => app.db.sql`select 'unheard'`));
    expect(await failureOf(silent)).toMatchObject({ code: 'STORE_UNAVAILABLE' });
    await admin("insert into items values ('a')");
    void proxy.silence("'unanswered'", { delivered: true });
    expect(await failureOf(app.db.sql`select 'unanswered'`)).toMatchObject({ code: 'STORE_UNAVAILABLE' });

    await admin('select pg_advisory_unlock(7)');
    await waiting;
  });

  test('read-only connections are given up, and the node goes on once there is a writer', async () => {
    const url = await freshStore('postgres');
    const app = await deploy(await reach(url, route), { lease: 2000 });
    const admin = await connect(url);
    await admin(`alter database ${databaseOf(url)} set default_transaction_read_only = on`);
    await admin(`select pg_terminate_backend(pid) ${OTHERS}`);
    const writes = [
      () => app.messaging.send('mail', 1),
      () => app.insert('a'),
      () => app.runner.required(() => app.insert('b')),
    ];
    for (const write of writes) {
      await eventually(async () => {
        const error = await failureOf(write());
        expect([error.message, lacksConnection(error)]).toEqual([expect.stringContaining('takes no writes'), true]);
      });
    }
    await eventually(async () => expect(await app.items()).toEqual([]));

    await admin(`alter database ${databaseOf(url)} reset default_transaction_read_only`);
    const [{ now }] = await admin('select beanery.now()');
    for (const write of writes) await eventually(write);
    await eventually(async () =>
      expect(await admin('select from beanery.nodes where heartbeat_at > $1', [now])).toHaveLength(1),
    );
  });
});

test('a statement is given up when the whole network stays silent', { timeout: 120_000 }, async () => {
  const proxy = await startProxy(await freshStore('postgres'));
  const app = await deploy(proxy.url, { lease: 1000 });
  proxy.freeze();
  expect(await failureOf(app.items())).toMatchObject({ code: 'STORE_UNAVAILABLE' });
});

test('a write in a transaction that the application made read-only is its own fault', async () => {
  const app = await deploy(await freshStore('postgres'));
  const error = await failureOf(
    app.runner.required(() => app.db.sql`set transaction read only`.then(() => app.insert('a'))),
  );
  expect([error.code, error.cause.code, lacksConnection(error)]).toEqual(['SQL_FAILED', '25006', false]);
  await app.insert('a');
});

test('a value that cannot be serialised never reaches pg, which before 8.22 would not recover', async () => {
  const app = await deploy(await freshStore('postgres'), { postgres: { poolSize: 1 } });
  const bind = vi.spyOn(pg.Connection.prototype, 'bind');
  onEnd(() => bind.mockRestore());
  const broken = {
    toPostgres() {
      throw new Error('no text');
    },
  };
  const backend = () => app.db.sql`select pg_backend_pid()`;
  const before = await backend();
  for (const work of [() => app.insert(broken), () => app.runner.required(() => app.insert([broken]))]) {
    expect(await failureOf(work())).toMatchObject({ code: 'SQL_FAILED', cause: { message: 'no text' } });
  }
  expect(bind.mock.results.filter(({ type }) => type === 'throw')).toEqual([]);
  expect(await backend()).toEqual(before);
});

test('a certificate file that is missing for a while only delays new connections', async () => {
  const url = await freshStore('postgres');
  const file = join(tempDir(), 'ca.pem');
  writeFileSync(file, 'x');
  const received = signal();
  @MessageDriven({ queue: 'mail' })
  class Mailer {
    onMessage() {
      received.resolve();
    }
  }
  // pg reads the file even where it uses no TLS.
  const app = await deploy(`${url}?sslrootcert=${file}&sslmode=disable`, { components: [Mailer] });
  const admin = await connect(url);
  const listeners = () => admin(`select pid ${OTHERS} and query = 'listen beanery'`);
  await eventually(async () => expect(await listeners()).toHaveLength(1));
  rmSync(file);
  await eventually(async () => {
    await admin(`select pg_terminate_backend(pid) ${OTHERS}`);
    expect((await failureOf(app.items())).message).toContain('ENOENT');
  });
  await eventually(() => expect(warningsOf(app)).not.toEqual([]));
  const failures = await Promise.all(Array.from({ length: 30 }, () => failureOf(app.items())));
  expect(new Set(failures.map(({ code }) => code))).toEqual(new Set(['STORE_UNAVAILABLE']));
  writeFileSync(file, 'x');
  await app.messaging.send('mail', 1);
  await received.promise;
  await eventually(async () => expect(await listeners()).toHaveLength(1));
});
