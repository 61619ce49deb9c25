import type { BufferedChange } from '../commit/packed.ts';
import { isGeneratedId } from '../id.ts';
import { filterOf, indexNames } from '../overlay/filters.ts';
import type { WorkFilter } from '../work.ts';

/**
 * Leaves out the changes to timers that a later change in the same commit undoes or repeats. Within its transaction
 * PostgreSQL walks past every row that it has deleted, so replacing one timer n times would take quadratic time.
 */
export function coalesce(changes: readonly BufferedChange[]): readonly BufferedChange[] {
  if (!changes.some(removesTimers)) return changes;
  /** The index names of the timers that are removed further on, and of the keys that are taken over further on. */
  const removed = new Set<string>();
  const kept: BufferedChange[] = [];
  for (const change of changes.toReversed()) {
    if (change.type === 'remove' && isWhole(change.filter)) {
      const name = indexNames(change.filter)[0]!;
      if (!removed.has(name)) kept.push(change);
      removed.add(name);
    } else if (change.type === 'add' && isNewTimer(change)) {
      const names = indexNames(filterOf(change.work));
      // The last timer with a key must be written even if it is cancelled, since it removes the stored one.
      const keyName = change.work.key === undefined ? undefined : names[1];
      if (keyName ? !removed.has(keyName) : !names.some((name) => removed.has(name))) kept.push(change);
      if (keyName) removed.add(keyName);
    } else {
      kept.push(change);
      if (dependsOnTimers(change)) removed.clear();
    }
  }
  return kept.reverse();
}

function removesTimers(change: BufferedChange): boolean {
  if (change.type === 'remove') return change.filter.kind === 'timer';
  return change.type === 'add' && change.work.lane.kind === 'timer' && change.work.key !== undefined;
}

/** Whether the filter takes all timers of one id, one entity or one lane, so that its index name says everything. */
function isWhole({ kind, name, id, key, entity, state, idRange }: WorkFilter): boolean {
  if (kind !== 'timer' || (key ?? state ?? idRange) !== undefined) return false;
  return id === undefined || (name ?? entity) === undefined;
}

/** An id from a user's `generateId` may be taken, which makes the addition depend on what is stored. */
function isNewTimer({ work, onKey }: Extract<BufferedChange, { type: 'add' }>): boolean {
  return work.lane.kind === 'timer' && onKey === 'replace' && isGeneratedId(work.id);
}

function dependsOnTimers(change: BufferedChange): boolean {
  return change.type === 'add' ? change.work.lane.kind === 'timer' : ['revive', 'packed'].includes(change.type);
}
