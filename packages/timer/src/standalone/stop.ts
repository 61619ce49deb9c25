import { checkBoolean, checkOptions, type Duration, type Log, settlesWithin, toLimit } from '@beanery/core';
import type { Store } from '@beanery/store';
import { outsideCalls, type Transactions } from '@beanery/transaction';
import type { TimerService } from '../timer-service.ts';

/** How long a store gets to hand its claims back and disconnect. */
const CLOSE_TIMEOUT = 5000;

interface Running {
  readonly timers: TimerService;
  readonly stores: Store[];
  readonly transactions: Transactions;
  readonly log: Log;
}

/** The `stop` method of a standalone service. */
export function createStop(running: Running) {
  let stopped: Promise<void> | undefined;
  return async (options?: { erase?: boolean; timeout?: Duration }): Promise<void> => {
    checkOptions(options, ['erase', 'timeout'], "stop's argument");
    const erase = checkBoolean(options?.erase ?? false, 'erase');
    const timeout = toLimit(options?.timeout ?? '30s', 'timeout');
    const fromCallback = running.transactions.current()?.status === 'active';
    stopped ??= outsideCalls(() => shutDown(running, timeout, erase));
    if (!fromCallback) return stopped;
    // A callback that waited for the stop would be waiting for its own end.
    stopped.catch((error: unknown) => running.log.error('The timer service did not stop cleanly.', error));
  };
}

export function closeAll(stores: Store[]): Promise<unknown> {
  return Promise.all(stores.map((store) => store.close(CLOSE_TIMEOUT)));
}

async function shutDown({ timers, stores }: Running, timeout: number, erase: boolean): Promise<void> {
  try {
    const drained = Promise.all(stores.map((store) => store.stopDispatch()));
    if (await settlesWithin(drained, timeout)) await drained;
    // A callback that is still running must not add a timer after the erasing.
    for (const store of stores) store.abortClaims();
    if (erase) await timers.cancelAll();
  } finally {
    await closeAll(stores);
  }
}
