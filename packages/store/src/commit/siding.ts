import { Conflicts, type Footprint, footprintOf } from './conflicts.ts';
import type { Unit } from './unit.ts';

/** With this many blocked in one scope, it may be locked as a whole, and then trying each name would waste time. */
const MANY_BLOCKED = 8;
/** How many of each sort commit at once, each on a connection of its own. */
const AT_ONCE = { blocked: 1, huge: 2 };

type Sort = keyof typeof AT_ONCE;

interface Parked<Waiter> {
  readonly waiter: Waiter;
  readonly footprint: Footprint;
  /** `behind` only waits for an earlier one that it conflicts with. */
  readonly why: Sort | 'behind';
}

export interface SidingEvents<Waiter> {
  /** Commits one unit by itself and tells its caller. False if it is still blocked. Never rejects. */
  tryAlone(waiter: Waiter, isHuge: boolean): Promise<boolean>;
  /** Whether another transaction has locked the whole scope. Never rejects. */
  isLocked(scope: string): Promise<boolean>;
  /** These may have nothing to wait for any more. */
  release(waiters: Waiter[]): void;
}

/**
 * Holds the units that would delay the others on PostgreSQL: those that wait for another transaction's lock, and huge
 * ones. They take turns at their connections. `order` says which of two units was asked for first.
 */
export class Siding<Waiter extends Unit & { readonly order: number }> {
  private readonly events: SidingEvents<Waiter>;
  private parked: Parked<Waiter>[] = [];
  private conflicts = new Conflicts();
  private readonly queues = { blocked: [] as Parked<Waiter>[], huge: [] as Parked<Waiter>[] };
  private readonly working = { blocked: 0, huge: 0 };
  private readonly blockedIn = new Map<string, number>();
  /** Scopes with many blocked units that have turned out not to be locked as a whole. */
  private readonly openScopes = new Set<string>();

  constructor(events: SidingEvents<Waiter>) {
    this.events = events;
  }

  get isEmpty(): boolean {
    return this.parked.length === 0;
  }

  get hasBlocked(): boolean {
    return this.working.blocked > 0;
  }

  /** Keeps the unit if it must not overtake one that is here. */
  holdsBack(waiter: Waiter): boolean {
    const footprint = footprintOf(waiter);
    if (!this.conflicts.before(footprint, waiter.order)) return false;
    this.add({ waiter, footprint, why: 'behind' });
    return true;
  }

  park(waiter: Waiter, why: Sort): void {
    const parked = { waiter, footprint: footprintOf(waiter), why };
    this.add(parked);
    this.queues[why].push(parked);
    if (this.working[why] < AT_ONCE[why]) void this.work(why);
  }

  private add(parked: Parked<Waiter>): void {
    const { footprint, waiter, why } = parked;
    this.parked.push(parked);
    this.conflicts.add(footprint, waiter.order);
    if (why !== 'blocked') return;
    for (const scope of footprint.scopes) {
      this.blockedIn.set(scope, (this.blockedIn.get(scope) ?? 0) + 1);
      if (this.seemsLocked(scope)) this.conflicts.addScope(scope, waiter.order);
    }
  }

  private seemsLocked(scope: string): boolean {
    return (this.blockedIn.get(scope) ?? 0) >= MANY_BLOCKED && !this.openScopes.has(scope);
  }

  private async work(sort: Sort): Promise<void> {
    const queue = this.queues[sort];
    this.working[sort]++;
    for (let next; (next = queue.shift());) {
      if (await this.events.tryAlone(next.waiter, sort === 'huge')) {
        this.regroup(next);
        continue;
      }
      queue.push(next);
      for (const scope of next.footprint.scopes) {
        if (!this.seemsLocked(scope) || (await this.events.isLocked(scope))) continue;
        this.openScopes.add(scope);
        this.regroup();
      }
    }
    this.working[sort]--;
  }

  /** All that were behind go back, and those that still must wait come here again. */
  private regroup(over?: Parked<Waiter>): void {
    const others = this.parked.filter((parked) => parked !== over);
    this.parked = [];
    this.conflicts = new Conflicts();
    this.blockedIn.clear();
    for (const parked of others) if (parked.why !== 'behind') this.add(parked);
    if (this.isEmpty) this.openScopes.clear();
    this.events.release(others.filter(({ why }) => why === 'behind').map(({ waiter }) => waiter));
  }
}
