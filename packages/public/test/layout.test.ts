import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** A package may import only those before it. */
const LAYERS =
  'core telemetry calendar config transaction store timer messaging container testing console public'.split(' ');

const root = new URL('../../../', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');
const manifestOf = (folder) => JSON.parse(read(`${folder}/package.json`));
const find = (pattern) => globSync(pattern, { cwd: fileURLToPath(root), ignore: ['**/node_modules', '**/dist'] });

/** Every import in these files, with the package or app that holds it. */
function importsIn(pattern) {
  return find(`${pattern}/*.{ts,tsx,mts,js,mjs}`).flatMap((file) =>
    ts.preProcessFile(read(file), true, true).importedFiles.map(({ fileName: specifier }) => {
      const [top, name] = file.split('/');
      return { file, specifier, name, home: `${top}/${name}` };
    }),
  );
}

const sourceImports = importsIn('packages/*/src/**').filter(({ name }) => name !== 'test-support');
const appImports = importsIn('apps/*/**');
const siblingImports = sourceImports.filter(({ specifier }) => /^@?beanery(\/|$)/.test(specifier));
const listed = (imports) => imports.map(({ file, specifier }) => `${file} imports ${specifier}`);

test('every package has its place in the order', () => {
  const names = find('packages/*/package.json').map((path) => path.split('/')[1]);
  expect(names.toSorted()).toEqual([...LAYERS, 'test-support'].toSorted());
});

test('a package imports only earlier packages, and only their index', () => {
  const wrong = siblingImports.filter(
    ({ name, specifier }) => !LAYERS.slice(0, LAYERS.indexOf(name)).some((layer) => specifier === `@beanery/${layer}`),
  );
  expect(siblingImports).not.toEqual([]);
  expect(listed(wrong)).toEqual([]);
});

test('a package lists the packages that it imports', () => {
  expect(listed(siblingImports.filter(({ home, specifier }) => !manifestOf(home).dependencies?.[specifier]))).toEqual(
    [],
  );
});

test('no relative import leaves its package or app', () => {
  const wrong = [...sourceImports, ...appImports].filter(
    ({ file, specifier, home }) =>
      specifier.startsWith('.') && !posix.join(file, '..', specifier).startsWith(`${home}/`),
  );
  expect(listed(wrong)).toEqual([]);
});

test('an app reaches the product only through the published subpaths', () => {
  const published = Object.keys(manifestOf('.').exports).map((subpath) => posix.join('beanery', subpath));
  const wrong = appImports.filter(
    ({ specifier }) =>
      /^@?beanery\//.test(specifier) &&
      !specifier.startsWith('@beanery/test-support') &&
      !published.includes(specifier),
  );
  expect(listed(wrong)).toEqual([]);
});

test('the root manifest needs no workspace, so that npm can install it from git', () => {
  expect(read('package.json')).not.toContain('workspace:');
});
