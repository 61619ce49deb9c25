import { eventually } from '@beanery/test-support';
import { expect, test } from 'vitest';
import { manualClock, openNode, range } from './harness.ts';

test('no more work begins while several megabytes wait for their commit', async () => {
  const { store, add, hold } = await openNode('sqlite::memory:', { clock: manualClock() });
  await store.write(range(7).map(() => add('x'.repeat(1_000_000))));
  const held = hold();
  for (const index of range(5)) {
    await eventually(() => expect(held).toHaveLength(index + 1));
    held[index].claim.makeRoom();
  }
  await store.rest();
  expect(held).toHaveLength(5);
  await held[0].end({ type: 'done' });
  await eventually(() => expect(held).toHaveLength(6));
});
