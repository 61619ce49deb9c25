import { setImmediate as nextTurn } from 'node:timers/promises';
import { onNextTurn } from '@beanery/core';

/** Counts what the store has under way that will end by itself, so that a test can wait for it. */
export class Activity {
  private busy = 0;
  private begun = 0;
  private waiters: (() => void)[] = [];

  begin(): void {
    this.busy++;
    this.begun++;
  }

  readonly end = (): void => {
    if (--this.busy > 0 || this.waiters.length === 0) return;
    for (const wake of this.waiters.splice(0)) wake();
  };

  track<Value>(work: Promise<Value>): Promise<Value> {
    this.begin();
    work.then(this.end, this.end);
    return work;
  }

  /** Runs `work` once everything that is ready in this turn of the event loop has had its say. */
  soon(work: () => void): void {
    this.begin();
    onNextTurn(() => {
      this.end();
      work();
    });
  }

  /** Resolves after a whole turn of the event loop in which nothing was under way. */
  async quiet(): Promise<void> {
    for (;;) {
      if (this.busy > 0) await new Promise<void>((resolve) => this.waiters.push(resolve));
      const { begun, busy } = this;
      await nextTurn();
      if (busy === 0 && this.begun === begun) return;
    }
  }
}
