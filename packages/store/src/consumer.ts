import type { Change, Details, Lane, Work } from './work.ts';

export interface Consumer {
  readonly lane: Lane;
  /** How many claims may be in `handle` at once. */
  readonly concurrency: number;
  /** Only one node at a time consumes the lane; another takes over when that one stops or dies. */
  readonly exclusive?: boolean;
  /** Serves the running handlers (replies, the outbox), so it goes on after `stopDispatch`, until `close`. */
  readonly auxiliary?: boolean;
  /** Runs outside any call, and must settle the claim. One left unsettled is logged and retried later. */
  handle(claim: Claim): Promise<void>;
}

/** A consumer's switch. It starts off. Nothing is claimed until `store.startDispatch()` either. */
export interface Consumption {
  start(): void;
  /** Takes no more work and hands back what has not begun. Running handlers go on, and are not waited for. */
  stop(): Promise<void>;
}

/** One piece of work under this node's lease. */
export interface Claim {
  /** `work.attempts` counts this attempt, so it starts at 1. */
  readonly work: Work;
  /**
   * The last attempt ended in a crash while this work ran with no other beside it, so it is to blame.
   * Work whose node died is retried singly, to find that out.
   */
  readonly crashedAlone: boolean;
  /** This node has removed or replaced the work since it was claimed. */
  readonly removed: boolean;
  /** The consumer has been stopped since, so work that has not begun should be released. */
  readonly recalled: boolean;
  /** A `settle` has committed. */
  readonly settled: boolean;
  /** The lease is lost or the work was handed back at stop: no `settle` can commit any more. */
  readonly aborted: boolean;
  /** Registers the one listener for that. It is called at once if it has already happened. */
  onAbort(listener: (reason: Error) => void): void;
  /** The handler's work is over and only its commit is left, so it no longer counts towards `concurrency`. */
  makeRoom(): void;
  /**
   * Ends the claim, then makes the changes, all or nothing and only while the lease is held.
   * In a transaction it is buffered, returns undefined, and takes effect before the transaction's other changes;
   * if that rolls back, the claim can be settled again. Outside one it commits at once.
   */
  settle(outcome: Outcome, changes?: readonly Change[]): Promise<void> | undefined;
}

export type Outcome =
  | { readonly type: 'done' }
  /** Falls due again, with no attempts counted. */
  | { readonly type: 'repeat'; readonly dueAt: number; readonly details: Details; readonly error?: string }
  /** Falls due again as the next attempt. It still holds back its group. */
  | { readonly type: 'retry'; readonly dueAt: number; readonly error: string }
  /** Kept until it is revived or removed. Its group moves on. */
  | { readonly type: 'fail'; readonly error: string }
  /** Handed back as it was, using up no attempt. */
  | { readonly type: 'release' };
