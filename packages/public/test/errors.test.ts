import { readFileSync } from 'node:fs';
import * as beanery from 'beanery';
import * as calendar from 'beanery/calendar';
import * as timer from 'beanery/timer';
import { expect, test } from 'vitest';

const errorsOf = (subpath) => Object.entries(subpath).filter(([, value]) => value?.prototype instanceof Error);

test('the manual lists each error class once, with its code', () => {
  const page = readFileSync(new URL('../../../docs/errors.md', import.meta.url), 'utf8');
  const listed = [...page.matchAll(/^\| `([A-Z_]+)` \| `(\w+)` \|/gm)].map(([, code, name]) => [name, code]);
  const exported = errorsOf(beanery)
    .filter(([, type]) => type !== beanery.BeaneryError)
    .map(([name, Type]) => [name, new Type('message', [])]);
  for (const [name, error] of exported) {
    expect([error instanceof beanery.BeaneryError, error.name]).toEqual([true, name]);
  }
  expect(listed.toSorted()).toEqual(exported.map(([name, { code }]) => [name, code]).toSorted());
  expect(new Set(listed.map(([, code]) => code)).size).toBe(listed.length);
});

test('an error class is the same through every subpath', () => {
  expect(errorsOf(beanery)).toEqual(expect.arrayContaining([...errorsOf(timer), ...errorsOf(calendar)]));
});
