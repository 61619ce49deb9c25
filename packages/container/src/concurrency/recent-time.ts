import { type Clock, onNextTurn } from '@beanery/core';

/** Readings in one millisecond that make a burst. */
const BURST = 8;

/**
 * The time, to the turn of the event loop. Reading the clock would be a sixth of the cost of a call, and is only for
 * telling how long a holder has held, so a burst of calls shares one reading.
 */
export class RecentTime {
  private readonly clock: Clock;
  /** Readings count from here, so that they are small integers, which a call holds without allocating. */
  private readonly origin: number;
  private time = 0;
  private readings = 0;

  constructor(clock: Clock) {
    this.clock = clock;
    this.origin = clock.now();
  }

  stamp(): number {
    if (this.readings === BURST) return this.time;
    const time = this.since(0);
    this.readings = time === this.time ? this.readings + 1 : 0;
    if (this.readings === BURST) onNextTurn(() => (this.readings = 0));
    return (this.time = time);
  }

  since(stamp: number): number {
    const millis = this.clock.now() - this.origin - stamp;
    return (millis | 0) === millis ? millis | 0 : millis;
  }
}
