import type { Change, Details, Lane, Work } from './work.ts';

export interface Consumer {
  readonly lane: Lane;
  /** How many claims may be in `handle` at once. */
  readonly concurrency: number;
  /** Only one node at a time consumes the lane; another takes over when that one stops or dies. */
  readonly exclusive?: boolean;
  /** Serves the running handlers (replies, the outbox), so it goes on after `stopDispatch`, until `close`. */
  readonly auxiliary?: boolean;
  /** `claim.begin()` finds out whether another process has removed the work while it waited. */
  readonly heedsRemovals?: boolean;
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
  /** Which of the allowed attempts this is. One that ended in a crash is not counted. */
  readonly attempt: number;
  /** The work has been removed or replaced since it was claimed, as far as this node knows. */
  readonly removed: boolean;
  /** The consumer has been stopped since, so work that has not begun should be released. */
  readonly recalled: boolean;
  /** The store has taken it from a handler that waited or hung for a lease, which has nothing left to do. */
  readonly withdrawn: boolean;
  /** A `settle` has committed. */
  readonly settled: boolean;
  /** The lease is lost or the work was handed back at stop: no `settle` can commit any more. */
  readonly aborted: boolean;
  /** Registers the one listener for that. It is called at once if it has already happened. */
  onAbort(listener: (reason: Error) => void): void;
  /** Whether the work has crashed its process while nothing ran beside it: twice, or once with no attempt left. */
  isPoison(attempts: number): boolean;
  /** The handler now waits for a lock or an instance. If that takes a lease, the work is handed back for other nodes. */
  awaitTurn(): void;
  /** The wait is over. False if the work must not begin. A promise means: ask again when it has resolved. */
  begin(): boolean | Promise<void>;
  /** The handler has been told to end. If it has not a lease later, `settle` is called to do without it. */
  ifStuck(settle: () => Promise<void>): void;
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
  /** As `retry`, but using up no attempt. */
  | { readonly type: 'postpone'; readonly dueAt: number }
  /** Kept until it is revived or removed. Its group moves on. */
  | { readonly type: 'fail'; readonly error: string }
  /** Handed back as it was, using up no attempt. */
  | { readonly type: 'release' };
