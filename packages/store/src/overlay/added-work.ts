import type { Addition } from '../driver/driver.ts';
import type { WorkFilter } from '../work.ts';
import { filterOf, indexNames, type Labels, matches } from './filters.ts';
import { SortedById } from './sorted-by-id.ts';

export interface Added {
  readonly id: string;
  readonly addition: Addition;
  /** Its place among the transaction's changes. */
  readonly position: number;
}

/** The work that a transaction has added and not removed again, indexed so that a search costs only what it finds. */
export class AddedWork {
  private readonly byId = new Map<string, Added>();
  private readonly byLabel = new Map<string, SortedById<Added>>();

  withId(id: string): Added | undefined {
    return this.byId.get(id);
  }

  /** The added work that has the key of `work`, in its lane. */
  holderOf({ lane, key }: Labels): Added | undefined {
    return key === undefined ? undefined : this.find({ ...lane, key }, '', 1)[0];
  }

  add(added: Added): void {
    this.byId.set(added.id, added);
    for (const name of labelsOf(added)) {
      let sorted = this.byLabel.get(name);
      if (!sorted) this.byLabel.set(name, (sorted = new SortedById()));
      sorted.add(added);
    }
  }

  delete(added: Added): void {
    this.byId.delete(added.id);
    for (const name of labelsOf(added)) {
      const sorted = this.byLabel.get(name)!;
      sorted.delete(added);
      if (sorted.size === 0) this.byLabel.delete(name);
    }
  }

  /** In the order of their ids. */
  find(filter: WorkFilter, after = '', limit = Infinity): Added[] {
    const found: Added[] = [];
    for (const added of this.candidates(filter, after)) {
      if (matches(added.addition.work, 'ready', filter) && found.push(added) >= limit) break;
    }
    return found;
  }

  count(filter: WorkFilter): number {
    const { name, id, key, state = 'live' } = filter;
    const indexIsExact = name !== undefined && id === undefined && key === undefined && state === 'live';
    return indexIsExact ? (this.byLabel.get(indexNames(filter)[0]!)?.size ?? 0) : this.find(filter).length;
  }

  private candidates(filter: WorkFilter, after: string): Iterable<Added> {
    const { id, state = 'live' } = filter;
    if (state !== 'live') return [];
    if (id === undefined) return this.byLabel.get(indexNames(filter)[0]!)?.after(after) ?? [];
    const added = this.byId.get(id);
    return added && id > after ? [added] : [];
  }
}

function labelsOf({ addition }: Added): string[] {
  return indexNames(filterOf(addition.work)).slice(1);
}
