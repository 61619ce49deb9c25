import { HeapBudget } from '../heap.ts';
import type { Page, Work, WorkFilter } from '../work.ts';

/** One query. With `brief`, the work comes without its details, payload and error. */
export type ReadWork = (filter: WorkFilter, page: Page, brief?: boolean) => Promise<Work[]>;

/** Payloads lie outside the heap, and the rest of a row takes some 30 KB at most. */
export const ROWS_PER_READ = 1000;

const BYTES_PER_WORK = 500;

export function listBudget(): HeapBudget {
  return new HeapBudget('This list', 'Read it in shorter pages, with `limit` and `after`.');
}

export function weightOfWork({ key, entity, error }: Work): number {
  return BYTES_PER_WORK + (key?.length ?? 0) + (entity?.length ?? 0) + (error?.length ?? 0);
}

/** Reads a list of any length in several queries, so that it can be refused before it has filled the heap. */
export async function readInParts(read: ReadWork, filter: WorkFilter, { after, limit = Infinity }: Page) {
  const budget = listBudget();
  const found: Work[] = [];
  for (;;) {
    const size = Math.min(limit - found.length, ROWS_PER_READ);
    const part = await read(filter, { after, limit: size });
    for (const work of part) {
      budget.take(weightOfWork(work));
      found.push(work);
    }
    if (part.length < size || found.length === limit) return found;
    after = part.at(-1)!.id;
  }
}
