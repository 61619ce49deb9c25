import { createLog, systemClock } from '@beanery/core';
import { createStore, decodeValue, encodeValue, newId } from '@beanery/store';
import { onEnd, recordingLogger, signal } from '@beanery/test-support';
import { Transactions } from '@beanery/transaction';
import { vi } from 'vitest';

export const MAIL = { kind: 'queue', name: 'mail' };
export const TIMERS = { kind: 'timer', name: 'Reports' };
export const PAUSE = { type: 'put', entry: { kind: 'paused-lane', name: 'queue:mail', value: {} } };

/** A node as the timer and messaging packages see it. */
export async function openNode(url, options = {}) {
  const logger = recordingLogger();
  const { clock = systemClock, lease = 30_000, application = 'app', ...rest } = options;
  const log = createLog(logger);
  const transactions = new Transactions({ clock, log, defaultTimeout: 300_000 });
  const store = createStore({ url, application, transactions, clock, log, lease, ...rest });
  onEnd(() => store.close(2000));
  await store.open();

  const work = (value, fields = {}) => {
    const payload = encodeValue(value, 'value');
    return { id: newId(), lane: MAIL, dueAt: store.now(), details: {}, payload, ...fields };
  };
  const add = (value, { onKey, ...fields } = {}) => ({ type: 'add', work: work(value, fields), onKey });
  const consume = (handle, settings = {}) => {
    const consumption = store.consume({ lane: MAIL, concurrency: 1, handle, ...settings });
    consumption.start();
    store.startDispatch();
    return consumption;
  };
  return {
    store,
    logger,
    add,
    consume,
    db: store.database,
    inTransaction: (body) => transactions.run('test', body),
    values: async (filter = MAIL, page = {}) => (await store.find(filter, page)).map(valueOf),
    /** Finishes whatever arrives, and gives the list of what has. */
    collect(settings) {
      const seen = [];
      consume(async (claim) => {
        seen.push(valueOf(claim.work));
        await claim.settle({ type: 'done' });
      }, settings);
      return seen;
    },
    /** Keeps whatever arrives in `handle` until its `end()` is called. */
    hold(settings) {
      const held = [];
      const consumption = consume((claim) => {
        const ended = signal();
        const end = async (outcome, changes) => {
          try {
            if (outcome) await claim.settle(outcome, changes);
          } finally {
            ended.resolve();
          }
        };
        held.push({ claim, value: valueOf(claim.work), end });
        return ended.promise;
      }, settings);
      return Object.assign(held, { consumption });
    },
  };
}

export function valueOf(work) {
  return decodeValue(work.payload);
}

export function manualClock(now = 1_000_000) {
  const alarms = new Set();
  return {
    alarms,
    now: () => now,
    at(instant, callback) {
      const alarm = { instant, callback };
      alarms.add(alarm);
      return { cancel: () => alarms.delete(alarm) };
    },
    advance(millis) {
      now += millis;
      for (const alarm of alarms) if (alarm.instant <= now && alarms.delete(alarm)) alarm.callback();
    },
  };
}

/** Puts off every long timer for days. A poll would make up for what a test then waits for. */
export function stopPolling() {
  const real = setTimeout;
  const spy = vi.spyOn(globalThis, 'setTimeout');
  spy.mockImplementation((callback, delay, ...rest) => real(callback, delay >= 500 ? 2 ** 30 : delay, ...rest));
  onEnd(() => spy.mockRestore());
}

export const range = (length) => Array.from({ length }, (_, index) => index);
