import { HeapBudget } from '../heap.ts';
import type { EntryChange } from '../work.ts';
import { type BufferedChange, type BufferedWorkChange, pack, PACKED_AT, weightOf } from './packed.ts';

/** The changes of one transaction, in order. They are packed as they grow, and refused once the heap is full. */
export class ChangeBuffer {
  readonly changes: BufferedChange[] = [];
  /** Those among the changes that concern entries. */
  entryChanges: EntryChange[] | undefined = undefined;
  /** The changes from this position on are neither packed nor sealed. */
  private looseFrom = 0;
  private looseWeight = 0;
  private readonly budget = changeBudget();

  /** Adds all of the changes, or none. */
  add(changes: readonly BufferedChange[]): void {
    for (const change of changes) this.budget.take(weightOf(change));
    for (const change of changes) {
      this.changes.push(change);
      if (change.type === 'packed') this.seal();
      else if (!concernsWork(change)) (this.entryChanges ??= []).push(change);
      else if ((this.looseWeight += weightOf(change)) >= PACKED_AT) this.packLoose();
    }
  }

  /** Gives the number of changes so far, which keep their positions from here on. */
  seal(): number {
    this.looseWeight = 0;
    return (this.looseFrom = this.changes.length);
  }

  private packLoose(): void {
    const loose = this.changes.splice(this.looseFrom);
    // Entries and work do not affect each other, so their order among each other is free.
    for (const change of loose) if (!concernsWork(change)) this.changes.push(change);
    this.changes.push(pack(loose.filter(concernsWork)));
    this.seal();
  }
}

export function changeBudget(): HeapBudget {
  return new HeapBudget('The timers and messages of this transaction', 'Spread them over several transactions.');
}

function concernsWork(change: BufferedChange): change is BufferedWorkChange {
  return change.type === 'add' || 'filter' in change;
}
