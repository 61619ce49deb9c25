import { showDuration } from '@beanery/core';
import { detached, type Frame, TransactionInDoubtError } from '@beanery/transaction';
import { isLockTimeout } from '../driver/failures.ts';
import { isOutage, refusesWrites } from '../driver/outage.ts';
import { LeaseLostError, StoreUnavailableError } from '../errors.ts';
import type { Node } from '../node.ts';
import { applyWrites, type Effects } from '../statements/apply.ts';
import { isHuge } from './conflicts.ts';
import type { BufferedChange } from './packed.ts';
import { Siding } from './siding.ts';
import type { Unit } from './unit.ts';

interface Waiter extends Unit {
  readonly order: number;
  /** By `performance.now()`, when it was first found blocked or behind a blocked one. */
  heldUpAt: number | undefined;
  readonly frame: Frame | undefined;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
  endWait: (() => void) | undefined;
}

const WRITES_PER_BATCH = 2000;
const UNITS_PER_RESUME = 1000;
/** Milliseconds that a batch waits for a lock: at first, once something is known to be blocked, and if it is huge. */
const LOCK_WAIT = { first: { lockTimeout: 100 }, again: { lockTimeout: 5 }, huge: { lockTimeout: 1000 } };
const LEAST_PATIENCE = 60_000;

/** Lets transactions share one write to disk. Each is acknowledged once it is durable, and fails only by itself. */
export class GroupCommit {
  /** Called for each commit, before its callers hear of it. */
  private readonly committed: (unit: Unit, effects: Effects) => void;
  private readonly node: Node;
  private waiting: Waiter[] = [];
  /** The halves of batches that have failed, to be tried again before anything newer. */
  private halves: Waiter[][] = [];
  /** SQLite has one writer, so there no commit can pass another. */
  private readonly siding: Siding<Waiter> | undefined;
  private asked = 0;
  private committedAt = 0;
  private metLock = false;
  private flushing = false;
  private whenIdle: (() => void)[] = [];

  constructor(node: Node, committed: (unit: Unit, effects: Effects) => void) {
    this.node = node;
    this.committed = committed;
    const { writeLock } = node.driver;
    if (writeLock) writeLock.onTransaction = () => this.watchAll();
    else
      this.siding = new Siding({
        tryAlone: this.tryAlone.bind(this),
        isLocked: this.isLocked.bind(this),
        release: this.resume.bind(this),
      });
  }

  /** Whether a commit is waiting or under way. */
  get busy(): boolean {
    return this.flushing || this.siding?.isEmpty === false;
  }

  idle(): Promise<void> {
    return this.busy ? new Promise((resolve) => this.whenIdle.push(resolve)) : Promise.resolve();
  }

  /** `frame` is the call that waits for the commit. */
  commit({ settlements, changes }: Unit, frame?: Frame): Promise<void> {
    const { node } = this;
    // Taking things out of a store that does not exist is no reason to make it.
    if (!node.isOpen && !this.busy && changes.every(onlyTakes) && node.absent) return Promise.resolve();
    return new Promise((resolve, reject) => {
      const waiter: Waiter = {
        settlements,
        changes,
        order: ++this.asked,
        heldUpAt: undefined,
        frame,
        resolve,
        reject,
        endWait: undefined,
      };
      if (this.node.driver.writeLock?.heldByTransaction && !this.watch(waiter)) return;
      this.waiting.push(waiter);
      if (this.flushing) return;
      this.flushing = true;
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
      const effects = await this.node.driver.transact(
        () => this.apply((unit ??= merge((batch = this.takeBatch())))),
        this.siding && (this.metLock || this.siding.hasBlocked ? LOCK_WAIT.again : LOCK_WAIT.first),
      );
      this.succeed(batch!, unit!, effects);
    } catch (error) {
      this.fail(batch ?? this.takeBatch(), batch !== undefined, error);
    }
    this.metLock &&= this.halves.length > 0;
    this.carryOn();
  };

  private carryOn(): void {
    this.flushing = this.waiting.length + this.halves.length > 0;
    if (this.flushing) this.flushSoon();
    else if (!this.busy) for (const wake of this.whenIdle.splice(0)) wake();
  }

  private async tryAlone(waiter: Waiter, isHuge: boolean): Promise<boolean> {
    try {
      const effects = await this.node.driver.transact(
        () => this.apply(waiter),
        isHuge ? LOCK_WAIT.huge : LOCK_WAIT.first,
      );
      this.succeed([waiter], waiter, effects);
    } catch (error) {
      if (isLockTimeout(error)) return this.runsOutOfTime(waiter, error);
      this.reject([waiter], error);
    }
    return true;
  }

  /** Rejects a blocked unit once it has waited longer than any silent node keeps a lock. */
  private runsOutOfTime(waiter: Waiter, cause: unknown): boolean {
    const { lease, troubles } = this.node;
    const now = performance.now();
    const since = (waiter.heldUpAt ??= now);
    if (now - Math.max(since, this.committedAt) > 2 * lease) troubles.note('commit', cause);
    const patience = Math.max(2 * lease, LEAST_PATIENCE);
    if (now - since < patience) return false;
    const message = `A commit has waited ${showDuration(patience)} for another transaction's lock, and wrote nothing. Look in pg_locks for what holds Beanery's tables.`;
    this.reject([waiter], new StoreUnavailableError(message, { cause }));
    return true;
  }

  private isLocked(scope: string): Promise<boolean> {
    const { driver } = this.node;
    return driver
      .transact(() => driver.fast.lock([`${scope}\n`]), LOCK_WAIT.again)
      .then(
        () => false,
        () => true,
      );
  }

  /** Puts them in their place among the halves, which keep their sizes so that a search for a culprit goes on. */
  private resume(released: Waiter[]): void {
    const sizes = this.halves.map(({ length }) => length);
    const waiters = this.halves
      .flat()
      .concat(released)
      .sort((a, b) => a.order - b.order);
    this.halves = [];
    while (waiters.length > 0) this.halves.unshift(waiters.splice(0, sizes.pop() ?? UNITS_PER_RESUME));
    if (!this.flushing) this.carryOn();
  }

  private succeed(batch: Waiter[], unit: Unit, effects: Effects): void {
    if (batch.length > 0) {
      this.committedAt = performance.now();
      this.node.troubles.clear('commit');
    }
    this.committed(unit, effects);
    for (const waiter of batch) waiter.resolve();
  }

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
    return this.siding ? this.divert(batch, this.siding) : batch;
  }

  /** Gives those that stay in the batch. */
  private divert(batch: Waiter[], siding: Siding<Waiter>): Waiter[] {
    const staying: Waiter[] = [];
    for (const [index, waiter] of batch.entries()) {
      if (!siding.isEmpty && siding.holdsBack(waiter)) {
        if (siding.hasBlocked) waiter.heldUpAt ??= performance.now();
        continue;
      }
      if (!isHuge(waiter)) {
        staying.push(waiter);
      } else if (staying.length === 0) {
        siding.park(waiter, 'huge');
      } else {
        // It must not overtake those before it.
        this.halves.push(batch.slice(index));
        break;
      }
    }
    return staying;
  }

  private fail(batch: Waiter[], tried: boolean, error: unknown): void {
    const isBlocked = isLockTimeout(error);
    this.metLock ||= isBlocked;
    if (batch.length > 1 && tried && !isOutage(error)) {
      const middle = batch.length >> 1;
      this.halves.push(batch.slice(middle), batch.slice(0, middle));
    } else if (isBlocked && batch.length === 1) {
      if (!this.runsOutOfTime(batch[0]!, error)) this.siding!.park(batch[0]!, 'blocked');
    } else {
      this.reject(batch, error);
    }
  }

  private reject(batch: Waiter[], error: unknown): void {
    if (refusesWrites(error)) this.node.troubles.note('commit', error);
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
