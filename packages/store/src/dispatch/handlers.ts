import { detached } from '@beanery/transaction';
import type { Consumer } from '../consumer.ts';
import type { HeldClaim } from './held-claim.ts';

const MOST_COMMITTING = 2000;
/** A handler holds its decoded value until its commit, and that may take many times its stored size. */
const MOST_COMMITTING_BYTES = 4 * 1024 * 1024;

export interface HandlerEvents {
  /** A claim no longer counts towards the concurrency. */
  leftPlace(claim: HeldClaim): void;
  ended(claim: HeldClaim, failure: { error: unknown } | undefined): void;
}

/** Calls a consumer's handler, and counts the calls in progress. */
export class Handlers {
  readonly claims = new Set<HeldClaim>();
  /** Those that count towards the concurrency. The others only wait for their commit. */
  working = 0;
  private readonly consumer: Consumer;
  private readonly events: HandlerEvents;
  private committingBytes = 0;
  private whenIdle: (() => void)[] = [];

  constructor(consumer: Consumer, events: HandlerEvents) {
    this.consumer = consumer;
    this.events = events;
  }

  get running(): number {
    return this.claims.size;
  }

  /** By `performance.now()`, when the oldest call in progress began. */
  get busySince(): number {
    return this.claims.values().next().value?.beganAt ?? Infinity;
  }

  /** How many more may begin now. */
  get places(): number {
    const full = this.running - this.working >= MOST_COMMITTING || this.committingBytes >= MOST_COMMITTING_BYTES;
    return full ? 0 : this.consumer.concurrency - this.working;
  }

  idle(): Promise<void> {
    return this.running === 0 ? Promise.resolve() : new Promise((resolve) => this.whenIdle.push(resolve));
  }

  begin(claim: HeldClaim): void {
    claim.beganAt = performance.now();
    claim.leavePlace = () => {
      claim.leavePlace = undefined;
      this.working--;
      this.committingBytes += claim.work.payload.length;
      this.events.leftPlace(claim);
    };
    const end = (failure?: { error: unknown }) => {
      claim.leavePlace?.();
      this.committingBytes -= claim.work.payload.length;
      this.claims.delete(claim);
      if (this.running === 0) for (const wake of this.whenIdle.splice(0)) wake();
      this.events.ended(claim, failure);
    };
    this.claims.add(claim);
    this.working++;
    detached(() => {
      this.handle(claim).then(
        () => end(),
        (error: unknown) => end({ error }),
      );
    });
  }

  private handle(claim: HeldClaim): Promise<void> {
    try {
      return Promise.resolve(this.consumer.handle(claim));
    } catch (error) {
      return Promise.reject(error);
    }
  }
}
