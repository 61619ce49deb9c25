import type { Clock } from '@beanery/core';

/** Readings in one millisecond that make a burst. */
const BURST = 8;

/**
 * The time, to the turn of the event loop. Reading the clock would be a sixth of the cost of a call, and is only for
 * telling how long a holder has held, so a burst of calls shares one reading.
 */
export class RecentTime {
  private readonly clock: Clock;
  private time = 0;
  private readings = 0;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  now(): number {
    if (this.readings === BURST) return this.time;
    const time = this.clock.now();
    this.readings = time === this.time ? this.readings + 1 : 0;
    if (this.readings === BURST) setImmediate(() => (this.readings = 0));
    return (this.time = time);
  }
}
