import { spawnProgram } from '@beanery/test-support';
import { expect, test } from 'vitest';

test('a process outlives the garbage of closed stores and of many statements', async () => {
  const program = spawnProgram(new URL('programs/collects-garbage.ts', import.meta.url));
  expect(await program.exited).toMatchObject({ code: 0 });
  expect(program.lines).toEqual(['100000']);
});
