import assert from 'node:assert/strict';

/** Follows the jobs numbered from 0 to `count - 1`, each of which must be handled once. */
export class Tally {
  /** When the first was handled, by `performance.now()`. */
  beganAt = NaN;
  readonly complete: Promise<void>;
  private readonly times: Uint32Array;
  private handled = 0;
  private resolve!: () => void;

  constructor(count: number) {
    this.times = new Uint32Array(count);
    this.complete = new Promise((resolve) => (this.resolve = resolve));
  }

  readonly add = (n: number): void => {
    if (this.handled === 0) this.beganAt = performance.now();
    this.times[n]!++;
    if (++this.handled === this.times.length) this.resolve();
  };

  check(): void {
    assert.equal(this.handled, this.times.length, 'more or fewer jobs were handled than sent');
    assert.ok(!this.times.includes(0), 'a job was never handled');
  }
}
