import type { Log } from '@beanery/core';
import type { Retry, Store } from '@beanery/store';
import type { Transactions } from '@beanery/transaction';
import type { TimerTelemetry } from './delivery/telemetry.ts';

/** What all the timers of one node share. */
export interface TimerContext {
  readonly store: Store;
  /** Holds the non-persistent timers. */
  readonly volatileStore: Store;
  readonly transactions: Transactions;
  readonly log: Log;
  readonly retry: Retry;
  readonly newId: () => string;
  readonly telemetry: TimerTelemetry;
  /** When this node started, by the store's clock. */
  startedAt: number;
}
