import type { Work, WorkFilter } from '../work.ts';
import { covers, filterOf, indexNames, matches } from './filters.ts';

/** One change to stored work, with the positions of its first and last occurrence among a transaction's changes. */
interface Edit {
  readonly type: 'remove' | 'revive';
  readonly filter: WorkFilter;
  /** The id of the work whose addition takes a key over. Work that is stored under that id already stays. */
  readonly replacement: string | undefined;
  readonly first: number;
  last: number;
}

export interface Fate {
  readonly revived: boolean;
  /** The position of the change that removes the work, or Infinity. */
  readonly removedAt: number;
}

/** What a transaction does to stored work, indexed so that a row meets only the changes that name it, and each once. */
export class Edits {
  revivals = 0;
  private readonly byName = new Map<string, Edit[]>();

  add(type: Edit['type'], filter: WorkFilter, position: number, replacement?: string): void {
    if (type === 'revive') this.revivals++;
    const name = indexNames(filter)[0]!;
    const edits = this.byName.get(name) ?? [];
    const same = edits.find((edit) => edit.type === type && covers(edit.filter, filter) && covers(filter, edit.filter));
    if (!same) this.byName.set(name, edits.concat({ type, filter, replacement, first: position, last: position }));
    // Once a key is taken over, stored work does not get it back by being revived.
    else if (replacement === undefined) same.last = position;
  }

  /** Whether no stored work that matches the filter is left. */
  removesAll(filter: WorkFilter): boolean {
    return this.near(filter).some(
      (edit) => edit.type === 'remove' && edit.filter.state === undefined && covers(edit.filter, filter),
    );
  }

  fateOf(work: Work): Fate {
    const edits = this.near(filterOf(work)).filter(({ replacement }) => replacement !== work.id);
    let revivedAt = Infinity;
    let removedAt = Infinity;
    for (const { type, filter, first } of edits) {
      if (type === 'revive' && work.state === 'failed' && matches(work, 'failed', filter)) {
        revivedAt = Math.min(revivedAt, first);
      }
    }
    for (const { type, filter, first, last } of edits) {
      if (type !== 'remove') continue;
      if (first < revivedAt && matches(work, work.state, filter)) removedAt = Math.min(removedAt, first);
      else if (last > revivedAt && matches(work, 'ready', filter)) removedAt = Math.min(removedAt, last);
    }
    return { revived: revivedAt < Infinity, removedAt };
  }

  private near(filter: WorkFilter): Edit[] {
    return indexNames(filter).flatMap((name) => this.byName.get(name) ?? []);
  }
}
