import { freshStore, onEnd, STORES } from '@beanery/test-support';
import { createDashboard } from 'beanery/console';
import { describe, expect, test } from 'vitest';
import { openOperations } from '../../src/operations/index.ts';
import { ask, listen } from '../dashboard/support.ts';
import { startOffice } from './office.ts';

async function setUp(kind) {
  const store = await freshStore(kind);
  const office = await startOffice(store);
  const operations = await openOperations({ store });
  onEnd(() => operations.close());
  return { office, operations };
}

describe.each(STORES)('on %s', (kind) => {
  test('dead letters follow a cursor whose letter has gone, and refuse one that no page gave', async () => {
    const { office, operations } = await setUp(kind);
    await office.failSale('sold');
    await office.failMail(['a']);
    const { next } = await operations.deadLetters({ limit: 1 });
    await operations.purge({ id: next });
    expect((await operations.deadLetters({ after: next })).items).toMatchObject([{ message: { body: "'a'" } }]);
    for (const after of ['yesterday', '25', '1700000000000.4']) {
      await expect(operations.deadLetters({ after })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    }
  });

  test('a page of timers with large infos ends early, and the next goes on from there', async () => {
    const { office, operations } = await setUp(kind);
    const info = Object.fromEntries(Array.from({ length: 480 }, (_, n) => [n, `${n}`.padEnd(1990, 'x')]));
    const ids = [];
    for (let n = 1; n <= 20; n++) ids.push(await office.remind(`${n}h`, info));
    const first = await operations.timers({ component: 'Reminders' });
    const second = await operations.timers({ component: 'Reminders', after: first.next });
    expect(first.items.length).toBeLessThan(20);
    expect([[...first.items, ...second.items].map(({ id }) => id), second.next]).toEqual([ids, undefined]);
  });
});

test("the dashboard's lists refuse a cursor that no page gave", async () => {
  const { container } = await startOffice('sqlite::memory:');
  const url = await listen(createDashboard({ container, authorize: () => true }));
  for (const view of ['queues', 'nodes', 'locks', 'timers', 'deadLetters']) {
    for (const after of ['7', '0x19', 'yesterday']) {
      const refused = { status: 400, body: { code: 'INVALID_ARGUMENT' } };
      expect(await ask(`${url}?view=${view}&after=${after}`), view).toMatchObject(refused);
    }
  }
  expect(await ask(`${url}?view=queues&after=25`)).toMatchObject({ status: 200 });
});
