import type { Duration } from '@beanery/core';
import { createStore } from '@beanery/store';
import { causesRollback, currentFrame, type Delivery, Transactions } from '@beanery/transaction';
import { TimerEngine } from '../engine.ts';
import type { TimerService } from '../timer-service.ts';
import type { Timer } from '../timer.ts';
import { readOptions, type TimerServiceOptions } from './options.ts';
import { closeAll, createStop } from './stop.ts';

/** A timer service that runs by itself. It keeps the process alive until it is stopped. */
export interface StandaloneTimerService extends TimerService {
  /**
   * Fires no more timers, waits up to `timeout` (default 30 s, -1 for no limit) for running callbacks, and disconnects.
   * Stored timers are kept for the next start, unless `erase` is set. The first call decides; later ones wait for it.
   * Called from a callback, it resolves at once, and the stop follows that callback's end.
   */
  stop(options?: { erase?: boolean; timeout?: Duration }): Promise<void>;
}

/**
 * Starts a timer service with no container. Timers that fell due while it was stopped fire at once.
 *
 * @example
 * const timers = await startTimerService({ owner: 'reminders', onTimeout: (timer) => console.log(timer.getInfo()) });
 * await timers.createSingleActionTimer('30 days', { info: 'Renew the certificate' });
 */
export async function startTimerService<Info = unknown>(
  options: TimerServiceOptions<Info>,
): Promise<StandaloneTimerService> {
  const { owner, application, concurrency, lease, clock, log, generateId } = readOptions(options);
  const transactions = new Transactions({ clock, log, defaultTimeout: Infinity });
  const shared = { application, transactions, clock, log, lease };
  const store = createStore({ ...shared, url: options.store, postgres: options.postgres });
  const volatileStore = createStore({ ...shared, volatile: true });
  const stores = [store, volatileStore];
  const engine = new TimerEngine({ store, volatileStore, transactions, log, retry: options.retry, generateId });

  const timers: TimerService = engine.register({
    name: owner,
    concurrency,
    schedules: [],
    timeout: async (timer, delivery) => {
      let begins;
      while ((begins = delivery.begin()) instanceof Promise) await begins;
      return begins && transactions.run(owner, () => callBack(options, timers, timer as Timer<Info>, delivery));
    },
  });

  try {
    for (const each of stores) await each.open();
    await engine.declare();
  } catch (error) {
    await closeAll(stores);
    throw error;
  }
  for (const each of stores) each.startDispatch();

  return Object.assign(timers, { stop: createStop({ timers, stores, transactions, log }) });
}

/** Runs in the transaction of one expiration. */
async function callBack<Info>(
  options: TimerServiceOptions<Info>,
  timers: TimerService,
  timer: Timer<Info>,
  delivery: Delivery,
): Promise<void> {
  const frame = currentFrame()!;
  delivery.onAbort((reason) => frame.abort(reason));
  const context = {
    timers,
    get signal() {
      return frame.signal;
    },
  };
  let result: unknown;
  try {
    result = await options.onTimeout(timer, context);
  } catch (error) {
    if (!causesRollback(error)) await delivery.acknowledge({ error });
    throw error;
  }
  await delivery.acknowledge({ result });
}
