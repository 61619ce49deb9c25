import { spawnProgram } from '@beanery/test-support';
import { expect, test } from 'vitest';
import { loadFile, writeFile } from './load-file.ts';

// A quarter of the largest file, in a quarter of a 256 MB heap.
test.each([
  ['a list of numbers', `ids: [${'1,'.repeat(130_000)}]`, '130000'],
  ['a fault for each character', `ids: [${','.repeat(260_000)}]`, 'INVALID_CONFIG'],
])('YAML with %s fits in a small heap', async (_, text, outcome) => {
  const program = spawnProgram(new URL('programs/reads-file.ts', import.meta.url), {
    args: [writeFile('a.yaml', text)],
    env: { NODE_OPTIONS: '--max-old-space-size=64' },
  });
  expect([(await program.exited).code, program.lines]).toEqual([0, [outcome]]);
});

test('a key beneath one empty section does not show in another', async () => {
  const config = await loadFile('a.yaml', 'all: { a: {}, b: {} }\nall.a.size: 1');
  expect(config.read('all')).toEqual({ a: { size: 1 }, b: {} });
});
