import { parseSchedule, snapshotSchedule } from '@beanery/calendar';
import { createLog, systemClock } from '@beanery/core';
import { MessagingEngine } from '@beanery/messaging';
import { checkStore, createStore, DEFAULT_STORE_URL } from '@beanery/store';
import { describeNeverDue } from '@beanery/timer';
import { Transactions } from '@beanery/transaction';
import type { ContainerOptions } from '../options.ts';
import { labelOf } from './class-view.ts';
import { type Definition, isComponent } from './definitions.ts';
import type { Problems } from './problems.ts';
import type { Settings } from './settings.ts';

/**
 * Finds what a start refuses or warns of after the plan and before it connects. A start meets these faults by itself, and gives
 * each its own code, so only `beanery check` needs this.
 */
export async function preflight(
  { logger }: ContainerOptions,
  settings: Settings,
  definitions: Definition[],
  problems: Problems,
): Promise<void> {
  const report = (error: unknown) => problems.addError(undefined, error);
  problems.check(undefined, () => createLog(logger));
  await checkStore(settings.store ?? DEFAULT_STORE_URL, settings.postgres).catch(report);
  for (const warning of neverFiring(definitions)) problems.warn(warning);

  const messaging = idleMessaging(settings);
  for (const { name, type, listener } of definitions.filter(isComponent)) {
    if (!listener) continue;
    problems.check(name, () => messaging.register({ name, type, options: listener.options, receiver: async () => {} }));
  }
  await messaging.createBridge().catch(report);
}

function* neverFiring(definitions: Definition[]): Generator<string> {
  for (const { name, schedules } of definitions.filter(isComponent)) {
    for (const { method, when } of schedules.map(({ schedule }) => schedule)) {
      if (!('calendar' in when) || parseSchedule(when.calendar).next(new Date())) continue;
      yield describeNeverDue(labelOf(name, method), snapshotSchedule(when.calendar));
    }
  }
}

/** An engine that is never started, so that the checks are the very ones of a start. */
function idleMessaging({ name, broker, lease, transactionTimeout }: Settings): MessagingEngine {
  const surroundings = { clock: systemClock, log: createLog(false) };
  const transactions = new Transactions({ ...surroundings, defaultTimeout: transactionTimeout });
  const common = { ...surroundings, application: name, transactions, lease };
  return new MessagingEngine({ ...common, store: createStore({ ...common, volatile: true }), broker });
}
