import { AsyncResource } from 'node:async_hooks';
import { type Alarm, type Clock, onNextTurn } from '@beanery/core';

interface Pending {
  readonly instant: number;
  readonly callback: () => void;
}

/** A clock that stands still until it is moved. */
export class VirtualClock implements Clock {
  private current: number;
  /** Latest first, and of equal instants the one set last first, so that the next to ring is at the end. */
  private readonly pending: Pending[] = [];

  constructor(now: number) {
    this.current = now;
  }

  now(): number {
    return this.current;
  }

  at(instant: number, callback: () => void): Alarm {
    const alarm = { instant, callback: AsyncResource.bind(callback) };
    this.pending.splice(this.countLaterThan(instant), 0, alarm);
    if (instant <= this.current) onNextTurn(() => this.ringDue());
    return {
      cancel: () => {
        const index = this.pending.indexOf(alarm, this.countLaterThan(instant));
        if (index >= 0) this.pending.splice(index, 1);
      },
    };
  }

  get nextAlarm(): number {
    return this.pending.at(-1)?.instant ?? Infinity;
  }

  moveTo(instant: number): void {
    this.current = Math.max(this.current, instant);
    this.ringDue();
  }

  private ringDue(): void {
    while (this.nextAlarm <= this.current) this.pending.pop()!.callback();
  }

  private countLaterThan(instant: number): number {
    let [low, high] = [0, this.pending.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.pending[middle]!.instant > instant) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
