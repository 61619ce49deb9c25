import { freshStore, spawnProgram, STORES } from '@beanery/test-support';
import { expect, test } from 'vitest';

async function expectUnderSmallHeap(kind, outcomes) {
  const program = spawnProgram(new URL('programs/small-heap.ts', import.meta.url), {
    args: [await freshStore(kind), ...Object.keys(outcomes)],
    env: { NODE_OPTIONS: '--max-old-space-size=56' },
  });
  const exit = await program.exited;
  expect(program.lines).toEqual(Object.entries(outcomes).map(([name, outcome]) => `${name}: ${outcome}`));
  expect(exit).toMatchObject({ code: 0 });
}

test('what cannot fit in the heap is refused, and the process goes on', () =>
  expectUnderSmallHeap('sqlite', {
    endlessIterable: 'HEAP_LIMIT',
    endlessSends: 'HEAP_LIMIT',
    enormousBody: 'HEAP_LIMIT',
    sendAll: 60_000,
  }));

test.each(STORES)('on %s, lists and claims that outgrow the heap are refused or served in parts', (kind) =>
  expectUnderSmallHeap(kind, {
    ...(kind === 'postgres' && { select: 'HEAP_LIMIT' }),
    manyTimers: 'HEAP_LIMIT',
    cancelAll: 80_002,
    largeInfos: 70,
    largeDeadLetters: 70,
    largeClaims: 'drained',
  }),
);
