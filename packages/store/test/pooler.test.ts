import { eventually, freshStore, hasPooler, startPooler } from '@beanery/test-support';
import { Database, Inject, MessageDriven } from 'beanery';
import { expect, test } from 'vitest';
import { deploy, failureOf } from './containers.ts';
import { range } from './harness.ts';

@MessageDriven({ queue: 'jobs', concurrency: 4 })
class Worker {
  @Inject(Database) db;

  async onMessage({ body }) {
    await this.db.sql`insert into items values (${body})`;
  }
}

const preparedCount = async ({ db }) => (await db.sql`select count(*) as n from pg_prepared_statements`)[0].n;

test.skipIf(!hasPooler)('two nodes behind a transaction pooler do each job once, and prepare nothing', async () => {
  const { url } = await startPooler(await freshStore('postgres'));
  const nodes = [await deploy(url, { components: [Worker] }), await deploy(url, { components: [Worker] })];
  const jobs = range(200).map((n) => `job ${n}`);
  await Promise.all(
    jobs.map((job, n) => {
      const { runner, db, messaging } = nodes[n % 2];
      return n % 3
        ? messaging.send('jobs', job)
        : runner.required(() => db.sql`select 1`.then(() => messaging.send('jobs', job)));
    }),
  );
  await eventually(async () => expect(await nodes[0].stored()).toBe(0));
  expect(await nodes[0].items()).toEqual(jobs.toSorted());
  expect(await preparedCount(nodes[0])).toBe(0);
  expect(nodes.flatMap(({ logger }) => logger.lines.filter(({ level }) => /warn|error/.test(level)))).toEqual([]);
});

test.for(['deallocate all', 'discard all'])('a direct connection prepares again after %s', async (statement) => {
  const app = await deploy(await freshStore('postgres'), { postgres: { poolSize: 1 } });
  const order = (name) => app.runner.required(() => app.insert(name).then(() => app.messaging.send('mail', name)));
  await order('a');
  expect(await preparedCount(app)).toBeGreaterThan(0);
  await app.db.query(statement);
  await order('b');
  expect([await app.items(), await app.stored()]).toEqual([['a', 'b'], 2]);
});

test.for(['selec 1', "insert into items values ('a')"])(
  'a first statement that fails takes its BEGIN with it: %s',
  async (statement) => {
    const app = await deploy(await freshStore('postgres'), { postgres: { poolSize: 1 } });
    await app.insert('a');
    expect(await failureOf(app.runner.required(() => app.db.query(statement)))).toMatchObject({ code: 'SQL_FAILED' });
    await app.runner.required(() => app.insert('b'));
    expect(await app.items()).toEqual(['a', 'b']);
  },
);
