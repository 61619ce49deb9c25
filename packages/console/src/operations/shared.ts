import { checkText } from '@beanery/core';
import type { Admin, Tally } from '@beanery/store';
import type { Count, PageQuery } from './operations.ts';

/** Each throws if the store cannot be used in that way. */
export interface Reach {
  reader(): Admin;
  writer(): Admin;
}

export const COUNT_LIMIT = 100_000;
export const DEFAULT_PAGE_SIZE = 50;

const LONGEST_TEXT = 2000;

export const iso = (instant: number) => new Date(instant).toJSON();

export const checkName = (value: unknown, what: string) => checkText(value, what, LONGEST_TEXT);

export function checkPage({ limit = DEFAULT_PAGE_SIZE, after }: PageQuery): { limit: number; after?: string } {
  return { limit, after: after === undefined ? after : checkName(after, 'after') };
}

/** The tallies must have been taken up to one more than `limit`. */
export function countOf(tallies: readonly Pick<Tally, 'total'>[], limit = COUNT_LIMIT): Count {
  const total = tallies.reduce((sum, tally) => sum + tally.total, 0);
  return { value: Math.min(total, limit), capped: total > limit };
}

export function sumOf(counts: readonly Count[]): Count {
  return { value: counts.reduce((sum, { value }) => sum + value, 0), capped: counts.some(({ capped }) => capped) };
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
