import type { Log } from '@beanery/core';
import { type Change, DEFAULT_BACKOFF, readRetry, type RetryPolicy, type Revision, type Store } from '@beanery/store';
import type { Transactions } from '@beanery/transaction';
import type { TimerContext } from './context.ts';
import { PendingCancels } from './delivery/pending-cancels.ts';
import { TimerTelemetry } from './delivery/telemetry.ts';
import { type OwnedSchedule, Owner, type TimerOwner } from './owner.ts';
import { StoredSchedules } from './schedules/stored-schedules.ts';
import { OwnedTimers } from './service/owned-timers.ts';
import type { TimerService } from './timer-service.ts';

const DEFAULT_ATTEMPTS = 5;

export interface TimerEngineOptions {
  store: Store;
  /** Holds the non-persistent timers. */
  volatileStore: Store;
  transactions: Transactions;
  log: Log;
  retry?: RetryPolicy;
  generateId?: () => string;
}

/** The timers of one node. Its user opens, starts, stops and closes the stores. */
export class TimerEngine {
  private readonly context: TimerContext;
  private readonly owners = new Map<string, Owner>();
  private readonly schedules: StoredSchedules;

  constructor(options: TimerEngineOptions) {
    this.context = {
      ...options,
      retry: { attempts: DEFAULT_ATTEMPTS, ...DEFAULT_BACKOFF, ...readRetry(options.retry, 'retry') },
      telemetry: new TimerTelemetry(),
      cancels: new PendingCancels(),
      startedAt: -Infinity,
    };
    this.schedules = new StoredSchedules(this.context, this.owners);
  }

  /** For tests in virtual time: the claimed timers that are at rest, waiting for a transaction that cancels them. */
  get heldBack(): number {
    return this.context.cancels.waiting;
  }

  /** Call it for every component before `declare`. */
  register(declared: TimerOwner): TimerService {
    const owner = new Owner(this.context, declared);
    this.owners.set(declared.name, owner);
    return new OwnedTimers(this.context, owner);
  }

  /** Once the store is open: tells other nodes what this one declares, and creates the schedules that are missing. */
  async declare(): Promise<void> {
    const { store, volatileStore } = this.context;
    const persistent: OwnedSchedule[] = [];
    const volatile: Change[] = [];
    this.context.startedAt = store.now();
    for (const owner of this.owners.values()) {
      for (const schedule of owner.schedules) {
        const work = schedule.newWork();
        owner.warnIfNeverDue(work);
        if (schedule.store === store) persistent.push(schedule);
        else volatile.push({ type: 'add', work });
      }
    }
    if (volatile.length > 0) await volatileStore.write(volatile);
    await this.schedules.declare(persistent);
    for (const owner of this.owners.values()) owner.consume();
  }

  /** For the last commit of a start: replaces changed schedules, removes dropped ones and reports strays. */
  planConfirmation(): Promise<Revision> {
    return this.schedules.planConfirmation();
  }

  /** After a start that failed: takes back the timers that `declare` created. */
  withdraw(): Promise<void> {
    return this.schedules.withdraw();
  }

  /** Before the stores close: stops waiting for the moment when a dropped schedule can be removed. */
  stop(): void {
    this.schedules.stop();
  }
}
