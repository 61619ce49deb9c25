import type { Alarm, Clock } from '@beanery/core';

export interface Impatient {
  /** When it began to wait. */
  readonly since: number;
  /** Ends its wait, which takes it off the list. */
  timeOut(): void;
}

/** Waiters with one time limit. They time out in the order in which they came, so one alarm serves them all. */
export class Deadlines {
  private readonly clock: Clock;
  private readonly limit: number;
  private readonly waiters = new Set<Impatient>();
  private alarm: Alarm | undefined = undefined;

  constructor(clock: Clock, limit: number) {
    this.clock = clock;
    this.limit = limit;
  }

  add(waiter: Impatient): void {
    if (this.limit === Infinity) return;
    this.waiters.add(waiter);
    this.alarm ??= this.alarmFor(waiter);
  }

  remove(waiter: Impatient): void {
    this.waiters.delete(waiter);
    if (this.waiters.size > 0) return;
    this.alarm?.cancel();
    this.alarm = undefined;
  }

  private alarmFor({ since }: Impatient): Alarm {
    return this.clock.at(since + this.limit, () => this.expire());
  }

  private expire(): void {
    const now = this.clock.now();
    for (const waiter of this.waiters) {
      if (waiter.since + this.limit > now) return void (this.alarm = this.alarmFor(waiter));
      waiter.timeOut();
    }
  }
}
