import { lacksConnection } from '@beanery/store';
import { eventually, freshStore, hasPooler, signal, startPooler } from '@beanery/test-support';
import { MessageDriven, Stateless, TransactionTimeout } from 'beanery';
import { TestContainer } from 'beanery/testing';
import { expect, test } from 'vitest';
import { deploy, failureOf } from '../containers.ts';
import { range } from '../harness.ts';
import { connect, createRole, databaseOf, warningsOf } from './support.ts';

/** The URL of a role that may make a store, and the function that limits its connections. */
async function limitedRole() {
  const url = await freshStore('postgres');
  const role = await createRole(url);
  const admin = await connect(url);
  await admin(`grant create on database ${databaseOf(url)} to ${role.name}`);
  return { url: role.url, limit: (count) => admin(`alter role ${role.name} connection limit ${count}`) };
}

test.for([2, 3, 5])('a busy node keeps to %i connections of its own', async (storeConnections) => {
  const { url, limit } = await limitedRole();
  await limit(storeConnections + 1);
  const seen = [];
  const components = range(6).map((n) => {
    @MessageDriven({ name: `Worker${n}`, queue: `jobs ${n}` })
    class Worker {
      onMessage({ body }) {
        seen.push(body);
      }
    }
    return Worker;
  });
  const app = await deploy(url, { components, postgres: { storeConnections, poolSize: 1 } });
  await Promise.all(range(120).map((n) => app.messaging.send(`jobs ${n % 6}`, n, n % 4 ? {} : { group: 'a' })));
  await eventually(async () => expect(await app.stored()).toBe(0));
  expect([seen.toSorted((a, b) => a - b), warningsOf(app)]).toEqual([range(120), []]);
});

test.for([{ postgres: { storeConnections: 1 } }, { config: { beanery: { postgres: { storeConnections: 1 } } } }])(
  '%j is refused',
  async (options) => {
    expect((await failureOf(deploy('sqlite::memory:', options))).message).toMatch(/storeConnections.* 2\b/);
  },
);

test('a server with no connection to spare is a lack of connections', async () => {
  const { url, limit } = await limitedRole();
  const app = await deploy(url);
  await limit(0);
  const error = await failureOf(app.runner.required(() => app.items().then(() => app.runner.requiresNew(app.items))));
  expect([error.message, lacksConnection(error)]).toEqual([expect.stringContaining('too many connections'), true]);
});

test('a timeout is a lack of connections only for a transaction that was still waiting for one', async () => {
  @Stateless
  class Hasty {
    @TransactionTimeout('1s')
    async run(work) {
      await work();
    }
  }
  const options = { type: TestContainer, components: [Hasty], postgres: { poolSize: 1 } };
  const app = await deploy(await freshStore('postgres'), options);
  const [holds, waits] = [signal(), signal()];
  const holder = failureOf(app.runner.required(() => app.items().then(() => (holds.resolve(), signal().promise))));
  await holds.promise;
  const waiter = failureOf(app.container.get(Hasty).run(() => Promise.all([app.items(), waits.resolve()])));
  await waits.promise;
  await app.container.advance('5m');
  expect((await Promise.all([holder, waiter])).map((error) => [error.code, lacksConnection(error)])).toEqual([
    ['TRANSACTION_TIMEOUT', false],
    ['TRANSACTION_TIMEOUT', true],
  ]);
});

test.skipIf(!hasPooler)("the end of a pooler's wait for a backend is a lack of connections", async () => {
  const url = await freshStore('postgres');
  await deploy(url);
  const pooler = await startPooler(url, { default_pool_size: 1, query_wait_timeout: 2 });
  const app = await deploy(pooler.url, { lease: '1 hour' });
  const other = await connect(pooler.url);
  await other('begin');
  const error = await failureOf(app.insert('a'));
  expect([error.code, lacksConnection(error)]).toEqual(['STORE_UNAVAILABLE', true]);
  await other('rollback');
});
