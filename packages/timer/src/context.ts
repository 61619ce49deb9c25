import type { Log } from '@beanery/core';
import type { Retry, Store } from '@beanery/store';
import type { Transactions } from '@beanery/transaction';
import type { PendingCancels } from './delivery/pending-cancels.ts';
import type { TimerTelemetry } from './delivery/telemetry.ts';

/** What all the timers of one node share. */
export interface TimerContext {
  readonly store: Store;
  /** Holds the non-persistent timers. */
  readonly volatileStore: Store;
  readonly transactions: Transactions;
  readonly log: Log;
  readonly retry: Retry;
  /** A user's own ids for the timers that they create. */
  readonly generateId?: () => string;
  readonly telemetry: TimerTelemetry;
  readonly cancels: PendingCancels;
  /** When this node started, by the store's clock. */
  startedAt: number;
}
