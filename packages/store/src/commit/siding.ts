import { Conflicts, type Footprint, footprintOf } from './conflicts.ts';
import type { Unit } from './unit.ts';

interface Parked<Waiter> {
  readonly waiter: Waiter;
  readonly footprint: Footprint;
  /** `behind` only waits for an earlier one that it conflicts with. */
  readonly why: 'blocked' | 'huge' | 'behind';
}

export interface SidingEvents<Waiter> {
  /** Commits one unit by itself and tells its caller. False if it is still blocked. Never rejects. */
  tryAlone(waiter: Waiter, isHuge: boolean): Promise<boolean>;
  /** These may have nothing to wait for any more. */
  release(waiters: Waiter[]): void;
}

/**
 * Holds the units that would delay the others on PostgreSQL: those that wait for another transaction's lock, and huge
 * ones. Each sort commits one at a time on a connection of its own, and the blocked take turns at theirs.
 */
export class Siding<Waiter extends Unit> {
  private readonly events: SidingEvents<Waiter>;
  private parked: Parked<Waiter>[] = [];
  private conflicts = new Conflicts();
  private readonly queues = { blocked: [] as Parked<Waiter>[], huge: [] as Parked<Waiter>[] };

  constructor(events: SidingEvents<Waiter>) {
    this.events = events;
  }

  get isEmpty(): boolean {
    return this.parked.length === 0;
  }

  /** Keeps the unit if it must not overtake one that is here. */
  holdsBack(waiter: Waiter): boolean {
    const footprint = footprintOf(waiter);
    if (!this.conflicts.with(footprint)) return false;
    this.add({ waiter, footprint, why: 'behind' });
    return true;
  }

  park(waiter: Waiter, why: 'blocked' | 'huge'): void {
    const parked = { waiter, footprint: footprintOf(waiter), why };
    this.add(parked);
    if (this.queues[why].push(parked) === 1) void this.work(this.queues[why]);
  }

  private add(parked: Parked<Waiter>): void {
    this.parked.push(parked);
    this.conflicts.add(parked.footprint, parked.why === 'blocked');
  }

  private async work(queue: Parked<Waiter>[]): Promise<void> {
    while (queue.length > 0) {
      const first = queue[0]!;
      const isOver = await this.events.tryAlone(first.waiter, first.why === 'huge');
      queue.shift();
      if (isOver) this.remove(first);
      else queue.push(first);
    }
  }

  /** All that were behind go back in their order, and those that still must wait come here again. */
  private remove(over: Parked<Waiter>): void {
    const others = this.parked.filter((parked) => parked !== over);
    this.parked = [];
    this.conflicts = new Conflicts();
    for (const parked of others) if (parked.why !== 'behind') this.add(parked);
    this.events.release(others.filter(({ why }) => why === 'behind').map(({ waiter }) => waiter));
  }
}
