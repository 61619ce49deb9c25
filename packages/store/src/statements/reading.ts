import { HeapLimitError } from '../errors.ts';
import { HeapBudget, refusal } from '../heap.ts';
import type { Page, Work, WorkFilter } from '../work.ts';

/** One query. With `brief`, the work comes without its details, payload and error. */
export type ReadWork = (filter: WorkFilter, page: Page, brief?: boolean) => Promise<Work[]>;

/** Payloads lie outside the heap, and the rest of a row takes some 30 KB at most. */
export const ROWS_PER_READ = 1000;

export const BYTES_PER_WORK = 500;

const TOO_LONG = ['This list', 'Read it in shorter pages, with `limit` and `after`.'] as const;

export function listBudget(): HeapBudget {
  return new HeapBudget(...TOO_LONG);
}

export function weightOfWork({ key, entity, error }: Work): number {
  return BYTES_PER_WORK + (key?.length ?? 0) + (entity?.length ?? 0) + (error?.length ?? 0);
}

/**
 * Gives a list of any length as it was at one instant, and so from one query. Watching the heap slows a query down,
 * so a short one is tried first.
 */
export async function readList(read: ReadWork, filter: WorkFilter, { after, limit = Infinity }: Page) {
  const start = await read(filter, { after, limit: Math.min(limit, ROWS_PER_READ) });
  if (start.length < ROWS_PER_READ || limit === ROWS_PER_READ) return start;
  return read(filter, { after, limit }).catch((error: unknown) => {
    throw error instanceof HeapLimitError ? refusal(...TOO_LONG) : error;
  });
}
