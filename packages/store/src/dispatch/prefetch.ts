const WINDOW = 40;
const MOST_CLAIMS = 1000;
const MOST_BYTES = 16 * 1024 * 1024;

/**
 * How much work to claim beyond what can begin at once: as much as quick handlers have just got through in one
 * window. So it starts at nothing, stays there for slow handlers, and never hoards more than a moment's work.
 */
export class Prefetch {
  private windowEnd = 0;
  private current = 0;
  private previous = 0;

  /** Times are from `performance.now()`. */
  finished(beganAt: number, now: number, bytes: number): void {
    this.roll(now);
    if (now - beganAt < WINDOW && this.current * bytes < MOST_BYTES) this.current++;
  }

  size(now: number): number {
    this.roll(now);
    return Math.min(Math.max(this.current, this.previous), MOST_CLAIMS);
  }

  reset(): void {
    this.current = this.previous = 0;
  }

  private roll(now: number): void {
    if (now < this.windowEnd) return;
    this.previous = now < this.windowEnd + WINDOW ? this.current : 0;
    this.current = 0;
    this.windowEnd = now + WINDOW;
  }
}
