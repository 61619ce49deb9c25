import { type Log, messageOf } from '@beanery/core';
import { isOutage } from './driver/outage.ts';

/** What the store does by itself. One may fail while the others work, as when the disk is full. */
export type Chore = 'heartbeat' | 'look' | 'claim' | 'commit';

/** A chore that is still needed fails again within this many milliseconds. */
const FORGOTTEN_AFTER = 10_000;

/** The background work that is failing. One outage is one line in the log, however long it lasts. */
export class Troubles {
  private readonly log: Log;
  private readonly failing = new Map<Chore, { error: unknown; at: number }>();
  private muted = false;

  constructor(log: Log) {
    this.log = log;
  }

  get current(): { error: unknown } | undefined {
    return this.failing.values().next().value;
  }

  note(chore: Chore, error: unknown): void {
    if (this.muted) return;
    if (this.failing.size === 0) {
      this.log.warn(`Timers and messages are waiting for the store, and will go on by themselves. ${messageOf(error)}`);
    }
    this.failing.set(chore, { error, at: performance.now() });
  }

  /** The chore has succeeded. */
  clear(chore: Chore): void {
    if (this.failing.size > 0 && this.failing.delete(chore) && this.failing.size === 0) {
      this.log.info('The store answers again.');
    }
  }

  /** A heartbeat was written. That ends an outage, but says nothing of statements that the database refuses. */
  reached(): void {
    for (const [chore, { error, at }] of this.failing) {
      if (chore === 'heartbeat' || isOutage(error) || performance.now() - at >= FORGOTTEN_AFTER) this.clear(chore);
    }
  }

  mute(): void {
    this.muted = true;
    this.failing.clear();
  }
}
