import { writeFileSync } from 'node:fs';
import { InvalidConfigError, loadConfig } from '@beanery/config';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeFile } from './load-file.ts';

const PIECES = [
  ...'{}[],:"\'#=\\\n\n\t.ab1?|!',
  ': ',
  '- ',
  '  ',
  '"a"',
  '&a ',
  '*a',
  '<<: ',
  '---\n',
  'null',
  'hunter2',
];

test.each([
  ['a.json', '{"a": '],
  ['a.yaml', 'a: '],
  ['.env', 'A='],
])('any %s is read or gives a coded error', async (name, start) => {
  const path = writeFile(name, '');
  let read = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }), async (pieces) => {
      writeFileSync(path, start + pieces.join('') + (name === 'a.json' ? '}' : ''));
      try {
        (await loadConfig(path, {})).read('a');
        read++;
      } catch (error) {
        if (!(error instanceof InvalidConfigError) || error.message.includes('hunter2')) throw error;
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(read).toBeGreaterThan(5);
});
