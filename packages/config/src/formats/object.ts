import type { Origin } from '../origin.ts';
import { MOST_LEVELS, type Node } from '../tree.ts';

function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Copies plain objects and arrays. Anything else, such as a Date or a Buffer, is one value and is kept as it is. */
export function readObject(values: object, origin: Origin): Node {
  const read = (value: unknown, level: number): Node => {
    if (level > 1 && !Array.isArray(value) && !isPlainObject(value)) return { value };
    if (level > MOST_LEVELS) {
      throw origin.fault(
        undefined,
        `it holds itself, or is nested more than ${MOST_LEVELS} levels deep, which is the limit.`,
      );
    }
    if (Array.isArray(value)) return { items: Array.from(value, (item) => read(item, level + 1)) };
    return { members: new Map(Object.entries(value as object).map(([key, member]) => [key, read(member, level + 1)])) };
  };
  return read(values, 1);
}
