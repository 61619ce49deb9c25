import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { readYaml } from '../src/formats/yaml.ts';
import { Origin } from '../src/origin.ts';
import { loadFile, refusalOf } from './load-file.ts';

const RUNS = { seed: 7, numRuns: 300 };

/** The tree with its lines. Of several faults, slices may meet another one first. */
const outcomeOf = (text, lexemesInSlice) =>
  readYaml(text, new Origin('a.yaml'), lexemesInSlice).catch((error) => error.code ?? error);

async function expectSameInSlices(text, lexemesInSlice) {
  expect(await outcomeOf(text, lexemesInSlice), text).toEqual(await outcomeOf(text, Infinity));
}

test('YAML gives the same tree however it is sliced, also with a slip in it', async () => {
  const key = fc.constantFrom('a', 'b', 'c', 'd e', '1');
  const { section } = fc.letrec((tie) => ({
    section: fc.dictionary(key, tie('value'), { minKeys: 1 }),
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, null, 'x', '', 'two\nlines\n', ['shared'], { shared: 1 }),
      fc.array(tie('value'), { maxLength: 4 }),
      tie('section'),
    ),
  }));
  const style = fc.constantFrom(
    {},
    { indentSeq: false },
    { collectionStyle: 'flow' },
    { collectionStyle: 'flow', lineWidth: 0 },
  );
  const slip = fc.constantFrom(
    ...',,:[]{} \n\t?',
    '',
    '',
    '',
    ' # c\n',
    '\n\n',
    '\n  # c\n',
    '- ',
    '&z ',
    '<<: *a1\n',
    '!!str ',
  );
  await fc.assert(
    fc.asyncProperty(
      section,
      style,
      slip,
      fc.nat(),
      fc.integer({ min: 1, max: 9 }),
      (values, options, piece, at, size) => {
        const text = stringify(values, options);
        const index = at % text.length;
        return expectSameInSlices(text.slice(0, index) + piece + text.slice(index), size);
      },
    ),
    RUNS,
  );
});

test('a long YAML file keeps its anchors, merges, directives and lines', async () => {
  const many = (line) => Array.from({ length: 2000 }, (_, index) => line(index)).join('');
  const text = `%TAG !y! tag:yaml.org,2002:\n---\nbase: &base\n${many((n) => `  k${n}: &v${n} !y!str ${n}\n`)}own:\n  k0: own\n  <<: *base\nlist: [${many((n) => `*v${n}, `)}]\n`;
  const config = await loadFile('a.yaml', text);
  expect([config.read('own.k0'), config.read('own.k1999')]).toEqual(['own', '1999']);
  expect(config.read('list').join()).toBe([...Array(2000).keys()].join());
  expect(await refusalOf(() => loadFile('a.yaml', text.replace('k1500:', 'k3:')))).toContain(
    'line 1504: the key "k3" is set twice, here and on line 7',
  );
  expect(await refusalOf(() => loadFile('a.yaml', `${text}more: [${'*base, '.repeat(100)}]`))).toContain(
    'aliases expand',
  );
});
