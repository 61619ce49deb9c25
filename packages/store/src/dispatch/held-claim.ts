import { IllegalStateError, type Log, show } from '@beanery/core';
import type { Claim, Outcome } from '../consumer.ts';
import type { Fence } from '../driver/driver.ts';
import type { WorkRow } from '../statements/rows.ts';
import type { Change, Work } from '../work.ts';
import type { RemovalCheck } from './removal-check.ts';

/** The store, as a claim needs it. */
export interface Settler {
  readonly log: Log;
  settle(claim: HeldClaim, outcome: Outcome, changes: readonly Change[]): Promise<void> | undefined;
}

const NO_CHANGES: readonly Change[] = [];

export class HeldClaim implements Claim, Fence {
  readonly work: Work;
  readonly attempt: number;
  readonly crashes: number;
  /** The crashes during which nothing ran beside it. */
  readonly blamed: number;
  readonly id: string;
  readonly seq: number;
  readonly token: number;
  removed = false;
  recalled = false;
  settled = false;
  /** A commit that would have settled it has an unknown outcome. */
  inDoubt = false;
  abortion: Error | undefined = undefined;
  /** The last `settle` made outside a transaction. The handler's work is done by then, so it is worth repeating. */
  lastSettle: { outcome: Outcome; changes: readonly Change[]; commit: Promise<void> } | undefined = undefined;
  /** Set by the runner while the claim takes up one of the consumer's places. */
  leavePlace: (() => void) | undefined = undefined;
  /** By `performance.now()`, set when it enters `handle`. */
  beganAt = 0;
  /** Set while it waits for its turn, or to do without a handler that should have ended. The stall watch fills in `since`. */
  delay: { since: number | undefined; settle: (() => Promise<void>) | undefined } | undefined = undefined;
  withdrawn = false;
  /** Set until it is known not to have been removed. */
  removals: RemovalCheck | undefined = undefined;
  private readonly settler: Settler;
  private readonly claimedAt: number;
  private listener: ((reason: Error) => void) | undefined = undefined;

  constructor(settler: Settler, row: WorkRow, work: Work, token: number, claimedAt: number) {
    this.claimedAt = claimedAt;
    this.settler = settler;
    this.work = work;
    // Nodes of format 1 reset `attempts` but not `crashes`.
    this.crashes = row.crashes < row.attempts ? row.crashes : 0;
    this.attempt = row.attempts - this.crashes;
    this.blamed = row.blamed;
    this.id = row.id;
    this.seq = row.seq;
    this.token = token;
  }

  get aborted(): boolean {
    return this.abortion !== undefined;
  }

  get label(): string {
    return `${this.id} of ${this.work.lane.kind} ${show(this.work.lane.name)}`;
  }

  onAbort(listener: (reason: Error) => void): void {
    if (this.abortion) listener(this.abortion);
    else this.listener = listener;
  }

  isPoison(attempts: number): boolean {
    return this.blamed >= 2 || (this.blamed === 1 && this.work.attempts > attempts);
  }

  awaitTurn(): void {
    this.delay = { since: undefined, settle: undefined };
  }

  begin(): boolean | Promise<void> {
    this.delay = undefined;
    if (this.removed || this.recalled || this.aborted) return false;
    const checking = this.removals?.refresh(this.claimedAt);
    this.removals = undefined;
    return checking ?? true;
  }

  ifStuck(settle: () => Promise<void>): void {
    this.delay ??= { since: undefined, settle };
  }

  makeRoom(): void {
    this.leavePlace?.();
  }

  settle(outcome: Outcome, changes = NO_CHANGES): Promise<void> | undefined {
    if (this.withdrawn) return undefined;
    return this.store(outcome, changes);
  }

  /** As `settle`, but for the store's own use. */
  store(outcome: Outcome, changes = NO_CHANGES): Promise<void> | undefined {
    if (this.settled) throw new IllegalStateError(`The work ${this.label} has been settled already.`);
    const commit = this.settler.settle(this, outcome, changes);
    if (commit) this.lastSettle = { outcome, changes, commit };
    return commit;
  }

  abort(reason: Error): void {
    if (this.abortion || this.settled) return;
    this.abortion = reason;
    try {
      this.listener?.(reason);
    } catch (error) {
      this.settler.log.error(`Aborting the work ${this.label} failed.`, error);
    }
  }

  /** Its commit did not pass the fence. */
  refuse(reason: Error): void {
    // After a commit in doubt, the likely reason is that it went through.
    if (!this.inDoubt && !this.settled && !this.abortion) {
      this.settler.log.warn(`The handler of ${this.label} could not commit. ${reason.message}`);
    }
    this.abort(reason);
  }
}
