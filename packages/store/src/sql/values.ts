import { types } from 'node:util';
import { InvalidArgumentError, show } from '@beanery/core';

/** On both databases a 64-bit integer is a number where that is exact, and a BigInt otherwise. */
export function narrow(integer: bigint): number | bigint {
  const number = Number(integer);
  return Number.isSafeInteger(number) ? number : integer;
}

/** Refuses what one driver or the other would quietly store as nonsense. */
export function checkParameter(value: unknown, position: number): void {
  const problem = problemWith(value);
  if (problem) throw new InvalidArgumentError(`The SQL parameter $${position} is ${problem}.`);
}

function problemWith(value: unknown): string | undefined {
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}, which SQL cannot take`;
  if (typeof value !== 'object' || value === null) return undefined;
  if (types.isPromise(value)) return 'a promise. Await it first; one sql`…` cannot be nested in another';
  if (types.isMap(value) || types.isSet(value)) return 'a Map or a Set. Pass an array or a plain object';
  return types.isDate(value) && Number.isNaN(value.getTime()) ? show(value) : undefined;
}
