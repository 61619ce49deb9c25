import { detached, type Frame, TransactionInDoubtError } from '@beanery/transaction';
import type { Outcome } from '../consumer.ts';
import type { HeldClaim } from '../dispatch/held-claim.ts';
import { LeaseLostError, StoreUnavailableError } from '../errors.ts';
import type { Node } from '../node.ts';
import { applyWrites, type Effects } from '../statements/apply.ts';
import type { BufferedChange } from './packed.ts';

/** What one transaction writes to the store. */
export interface Unit {
  readonly settlements: readonly { readonly claim: HeldClaim; readonly outcome: Outcome }[];
  readonly changes: readonly BufferedChange[];
}

interface Waiter extends Unit {
  readonly frame: Frame | undefined;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
  endWait: (() => void) | undefined;
}

const WRITES_PER_BATCH = 2000;

/** Lets transactions share one write to disk. Each is acknowledged once it is durable, and fails only by itself. */
export class GroupCommit {
  /** Called for each commit, before its callers hear of it. */
  private readonly committed: (unit: Unit, effects: Effects) => void;
  private readonly node: Node;
  private waiting: Waiter[] = [];
  /** The halves of batches that have failed, to be tried again before anything newer. */
  private halves: Waiter[][] = [];
  /** Whether a commit is waiting or under way. */
  busy = false;

  constructor(node: Node, committed: (unit: Unit, effects: Effects) => void) {
    this.node = node;
    this.committed = committed;
    const { writeLock } = node.driver;
    if (writeLock) writeLock.onTransaction = () => this.watchAll();
  }

  /** `frame` is the call that waits for the commit. */
  commit({ settlements, changes }: Unit, frame?: Frame): Promise<void> {
    const { node } = this;
    // Taking things out of a store that does not exist is no reason to make it.
    if (!node.isOpen && !this.busy && changes.every(onlyTakes) && node.absent) return Promise.resolve();
    return new Promise((resolve, reject) => {
      const waiter: Waiter = { settlements, changes, frame, resolve, reject, endWait: undefined };
      if (this.node.driver.writeLock?.heldByTransaction && !this.watch(waiter)) return;
      this.waiting.push(waiter);
      if (this.busy) return;
      this.busy = true;
      detached(this.flushSoon);
    });
  }

  /** Commits a unit together with the application's own SQL. */
  async commitWith(unit: Unit, commit: (script: () => ReturnType<typeof applyWrites>) => Promise<Effects>) {
    try {
      this.committed(unit, await commit(() => this.apply(unit)));
    } catch (error) {
      noteFailure(unit, error);
      throw error;
    }
  }

  private readonly flushSoon = () => this.node.activity.soon(this.flush);

  private readonly flush = async (): Promise<void> => {
    let batch: Waiter[] | undefined;
    let unit: Unit | undefined;
    try {
      if (!this.node.isOpen) await this.node.open();
      // The batch is taken only once the database can be written, so that it holds all that came meanwhile.
      const effects = await this.node.driver.transact(() => this.apply((unit ??= merge((batch = this.takeBatch())))));
      this.committed(unit!, effects);
      for (const waiter of batch!) waiter.resolve();
    } catch (error) {
      this.fail(batch ?? this.takeBatch(), batch !== undefined, error);
    }
    this.busy = this.waiting.length + this.halves.length > 0;
    if (this.busy) this.flushSoon();
  };

  private apply(unit: Unit) {
    for (const { claim } of unit.settlements) if (claim.abortion) throw claim.abortion;
    return applyWrites(this.node.driver, this.node, unit);
  }

  private takeBatch(): Waiter[] {
    let batch = this.halves.pop();
    if (!batch) {
      let writes = 0;
      const last = this.waiting.findIndex(
        ({ settlements, changes }) => (writes += settlements.length + changes.length) >= WRITES_PER_BATCH,
      );
      batch = this.waiting.splice(0, last === -1 ? this.waiting.length : last + 1);
    }
    for (const waiter of batch) {
      waiter.endWait?.();
      waiter.endWait = undefined;
    }
    return batch;
  }

  private fail(batch: Waiter[], tried: boolean, error: unknown): void {
    const hitsAll = !tried || error instanceof StoreUnavailableError || error instanceof TransactionInDoubtError;
    if (batch.length > 1 && !hitsAll) {
      const middle = batch.length >> 1;
      this.halves.push(batch.slice(middle), batch.slice(0, middle));
      return;
    }
    for (const waiter of batch) {
      noteFailure(waiter, error);
      waiter.reject(error);
    }
  }

  /** A transaction has taken SQLite's write lock, and may be waiting for one of these commits. */
  private watchAll(): void {
    this.waiting = this.waiting.filter((waiter) => this.watch(waiter));
    this.halves = this.halves.map((half) => half.filter((waiter) => this.watch(waiter)));
  }

  private watch(waiter: Waiter): boolean {
    try {
      waiter.endWait?.();
      waiter.endWait = waiter.frame && this.node.driver.writeLock!.beginWait(waiter.frame);
      return true;
    } catch (deadlock) {
      waiter.reject(deadlock);
      return false;
    }
  }
}

function onlyTakes({ type }: BufferedChange): boolean {
  return type === 'remove' || type === 'revive' || type === 'delete';
}

function merge(batch: Waiter[]): Unit {
  if (batch.length === 1) return batch[0]!;
  const settlements: Unit['settlements'][number][] = [];
  const changes: BufferedChange[] = [];
  for (const waiter of batch) {
    for (const settlement of waiter.settlements) settlements.push(settlement);
    for (const change of waiter.changes) changes.push(change);
  }
  return { settlements, changes };
}

function noteFailure({ settlements }: Unit, error: unknown): void {
  for (const { claim } of settlements) {
    if (error instanceof TransactionInDoubtError) claim.inDoubt = true;
    // Of several claims in one transaction, it is not known which was lost.
    if (error instanceof LeaseLostError && settlements.length === 1) claim.refuse(error);
  }
}
