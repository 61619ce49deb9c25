import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises';
import type { Call, Runtime } from '@beanery/container';
import type { VirtualClock } from './virtual-clock.ts';

/** Turns of the event loop that are tried at once, before each further look takes a millisecond. */
const EAGER_LOOKS = 20;

/** Finds the moment at which nothing more would happen unless the clock moved. */
export class RestWatch {
  private readonly clock: VirtualClock;
  private readonly patience: number;
  /** How many milliseconds each call has kept a watcher waiting. */
  private readonly waited = new WeakMap<Call, number>();

  constructor(clock: VirtualClock, patience: number) {
    this.clock = clock;
    this.patience = patience;
  }

  /**
   * A callback is at rest while it waits for the clock or a lock. One that awaits something unknown may be doing I/O
   * or waiting for the test itself, so `patience` decides how long it counts as running.
   */
  async untilRest(runtime: Runtime, patient: 'for ever' | 'for a while'): Promise<void> {
    const { gate, store, volatileStore, timers, executors } = runtime;
    const isBusy = (call: Call) =>
      !call.waiter && !call.waits?.size && (patient === 'for ever' || (this.waited.get(call) ?? 0) < this.patience);

    // Twice in a row, since work in one store can make work in the other.
    for (let looks = 0, calm = 0; calm < 2 && gate.state !== 'shut'; looks++) {
      await nextTurn();
      const claims = (await store.rest()) + (await volatileStore.rest());
      const calls = gate.calls.filter((call) => call.background);
      const busy = calls.filter(isBusy);
      const atRest =
        busy.length === 0 &&
        claims - timers.heldBack <= calls.filter((call) => call.delivery).length &&
        this.clock.nextAlarm > this.clock.now() &&
        ![...executors.values()].some((executor) => executor.isDispatching);
      calm = atRest ? calm + 1 : 0;
      if (atRest || looks < EAGER_LOOKS) continue;
      await pause(1);
      for (const call of busy) this.waited.set(call, (this.waited.get(call) ?? 0) + 1);
    }
  }
}
