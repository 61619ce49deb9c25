import { Socket } from 'node:net';
import { decodeValue, encodeValue, newId } from '@beanery/store';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from './harness.ts';

const roundTrip = (value) => decodeValue(encodeValue(value, 'info'));
const nested = (levels) => range(levels).reduce((inner) => [inner], 0);

test('any tree of storable values comes back equal', () => {
  const values = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withSparseArray: true,
    withNullPrototype: true,
    withUnicodeString: true,
  });
  fc.assert(
    fc.property(values, (value) => void expect(roundTrip(value)).toEqual(value)),
    { seed: 7, numRuns: 500 },
  );
});

test('a Buffer stays one, and a view stores only its own bytes', () => {
  const value = [Buffer.from('abc'), Buffer.alloc(0), new Uint8Array(2_000_000).subarray(1, 3), '\0\ud800', undefined];
  expect(roundTrip(value)).toStrictEqual(value);
});

test('an own __proto__ key is kept as data', () => {
  const back = roundTrip(JSON.parse('{"__proto__":{"admin":true},"a":1}'));
  expect(JSON.stringify(back)).toBe('{"__proto__":{"admin":true},"a":1}');
  expect(back.admin).toBeUndefined();
});

test('an instance that holds only data comes back as a plain object', () => {
  class Address {
    city = 'Bonn';
  }
  expect(roundTrip([new Address()])).toStrictEqual([{ city: 'Bonn' }]);
});

class Money {
  #cents = 5;
  get cents() {
    return this.#cents;
  }
}
const cycle = { next: {} };
cycle.next.back = cycle;

test.for([
  ['info.a[1] is a function', { a: [0, () => {}] }],
  ['info["a b"].get("k") is a symbol', { 'a b': new Map([['k', Symbol()]]) }],
  ['info.to is an instance of Socket', { to: new Socket() }],
  ['info[0] is an instance of Money', new Set([new Money()])],
  ['info is an instance of Error', new Error('x')],
  ['info is an instance of Promise', Promise.resolve()],
  ['info has a symbol as a key', { [Symbol()]: 1 }],
  ['info.next.back is a circular reference', cycle],
])('it is refused that %s', ([message, value]) => {
  expect(() => roundTrip(value)).toThrow(
    expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(message) }),
  );
});

test('100 levels are stored, and no more', () => {
  expect(roundTrip(nested(100))).toEqual(nested(100));
  for (const levels of [101, 100_000]) expect(() => roundTrip(nested(levels))).toThrow('more than 100 levels');
});

test('the size limit holds for text, bytes, sparse arrays and shared references', () => {
  const doubled = range(90).reduce((inner) => [inner, inner], 0);
  const sparse = Object.assign([], { length: 2 ** 32 - 1 });
  for (const value of ['x'.repeat(2 ** 20), 'é'.repeat(600_000), Buffer.alloc(900_000), sparse, doubled]) {
    expect(() => encodeValue(value, 'body')).toThrow('body is too large: the limit is 1 MiB');
  }
  expect(roundTrip('x'.repeat(2 ** 20 - 4))).toHaveLength(2 ** 20 - 4);
  expect(() => encodeValue('four', 'body', 7)).toThrow('the limit is 7 bytes');
});

test.for(['', '{', '[["Nonsense"]]', '\xff'])('the bytes %j cannot be decoded', (text) => {
  expect(() => decodeValue(Buffer.from(text, 'latin1'))).toThrow('cannot be decoded');
});

test('ids are unique and sort in the order made', () => {
  const ids = range(20_000).map(() => newId());
  expect([...new Set(ids)].sort()).toEqual(ids);
});
