import { freshStore, spawnProgram, STORES } from '@beanery/test-support';
import { expect, test } from 'vitest';

async function expectUnderSmallHeap(kind, outcomes, mebibytes = 56) {
  const program = spawnProgram(new URL('programs/small-heap.ts', import.meta.url), {
    args: [await freshStore(kind), ...Object.keys(outcomes)],
    env: { NODE_OPTIONS: `--max-old-space-size=${mebibytes}` },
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
    longArray: 'HEAP_LIMIT',
    bufferInJson: 'HEAP_LIMIT',
    sendAll: 60_000,
  }));

test('what just fits in the heap works as it does in an empty one', () =>
  expectUnderSmallHeap('sqlite', { repetitiveBody: 'sent', copiesOutsideHeap: 250, infosInFullHeap: 'true,true' }));

test.each(STORES)('on %s, lists and claims that outgrow the heap are refused or served in parts', (kind) =>
  expectUnderSmallHeap(kind, {
    select: 'HEAP_LIMIT',
    ...(kind === 'postgres' && { oneValue: 'HEAP_LIMIT' }),
    largeObjectInfos: 'HEAP_LIMIT',
    manyTimers: 'HEAP_LIMIT',
    cancelAll: 80_002,
    largeInfos: 70,
    largeDeadLetters: 70,
    largeClaims: 'drained',
  }),
);

test.each(STORES)('on %s, rows that fill more than four fifths of the heap are given', (kind) =>
  expectUnderSmallHeap(kind, { nearlyFullSelect: 4000 }, 256),
);
