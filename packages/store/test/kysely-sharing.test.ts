import { freshStore, signal, STORES } from '@beanery/test-support';
import { createKysely } from 'beanery/kysely';
import { describe, expect, test } from 'vitest';
import { deploy } from './containers.ts';

describe.each(STORES)('one Kysely instance on %s', (kind) => {
  async function setUp() {
    const app = await deploy(await freshStore(kind));
    const kysely = createKysely(app.db);
    return { ...app, kysely, add: (name) => kysely.insertInto('items').values({ name }).execute() };
  }

  test("a query that waits for another transaction does not hold up that transaction's queries", async () => {
    const { runner, add, items } = await setUp();
    const [wrote, asked] = [signal(), signal()];
    const holder = runner.required(async () => {
      await add('a');
      wrote.resolve();
      await asked.promise;
      await add('b');
    });
    await wrote.promise;
    const waiter = runner.required(() => {
      setImmediate(asked.resolve);
      return add('c');
    });
    await Promise.all([holder, waiter]);
    expect(await items()).toEqual(['a', 'b', 'c']);
  });

  test('can be used inside its own transaction()', async () => {
    const { kysely, add, items } = await setUp();
    await kysely.transaction().execute(() => add('a'));
    expect(await items()).toEqual(['a']);
  });
});
