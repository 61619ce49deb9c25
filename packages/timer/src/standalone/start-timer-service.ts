import { checkBoolean, checkOptions, type Duration, systemClock, toLimit } from '@beanery/core';
import { createStore, type Store } from '@beanery/store';
import { causesRollback, currentFrame, type Delivery, detached, Transactions } from '@beanery/transaction';
import { TimerEngine } from '../engine.ts';
import type { TimerService } from '../timer-service.ts';
import type { Timer } from '../timer.ts';
import { readOptions, type TimerServiceOptions } from './options.ts';

/** How long a store gets to hand its claims back and disconnect. */
const CLOSE_TIMEOUT = 5000;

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

  const call = async (timer: Timer, delivery: Delivery) => {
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
      result = await options.onTimeout(timer as Timer<Info>, context);
    } catch (error) {
      if (!causesRollback(error)) await delivery.acknowledge({ error });
      throw error;
    }
    await delivery.acknowledge({ result });
  };
  const timers: TimerService = engine.register({
    name: owner,
    concurrency,
    schedules: [],
    timeout: async (timer, delivery) => delivery.begin() && transactions.run(owner, () => call(timer, delivery)),
  });

  try {
    for (const each of stores) await each.open();
    await engine.declare();
  } catch (error) {
    await closeAll(stores);
    throw error;
  }
  for (const each of stores) each.startDispatch();

  let stopped: Promise<void> | undefined;
  const stop: StandaloneTimerService['stop'] = async (stopOptions) => {
    checkOptions(stopOptions, ['erase', 'timeout'], "stop's argument");
    const erase = checkBoolean(stopOptions?.erase ?? false, 'erase');
    const timeout = toLimit(stopOptions?.timeout ?? '30s', 'timeout');
    const fromCallback = transactions.current()?.status === 'active';
    stopped ??= detached(async () => {
      try {
        await drain(stores, timeout);
        // A callback that is still running must not add a timer after the erasing.
        for (const each of stores) each.abortClaims();
        if (erase) await timers.cancelAll();
      } finally {
        await closeAll(stores);
      }
    });
    if (!fromCallback) return stopped;
    // A callback that waited for the stop would be waiting for its own end.
    stopped.catch((error: unknown) => log.error('The timer service did not stop cleanly.', error));
  };
  return Object.assign(timers, { stop });
}

function drain(stores: Store[], timeout: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const alarm = systemClock.at(systemClock.now() + timeout, () => resolve(undefined));
    Promise.all(stores.map((store) => store.stopDispatch()))
      .finally(() => alarm.cancel())
      .then(resolve, reject);
  });
}

function closeAll(stores: Store[]): Promise<unknown> {
  return Promise.all(stores.map((store) => store.close(CLOSE_TIMEOUT)));
}
