import { settlesWithin, showDuration, systemClock } from '@beanery/core';
import { Activity } from '../call/gate.ts';
import { asActivity } from '../components/once.ts';
import type { SharedComponent } from '../components/shared.ts';
import type { Steps } from '../steps.ts';
import type { Runtime } from './runtime.ts';

/** What aborted work and the last writes to the store get, even where the timeout is used up. */
const GRACE = 500;
/** What clean-up gets at the least: @PreDestroy, and @OnStopping where no stop() has set a timeout. */
const CLEAN_UP = 5000;

export interface StopPlan {
  readonly timeout: number;
  /** It undoes a start that failed. */
  readonly failed: boolean;
  /** The start, if it is still under way. */
  readonly starting: Promise<unknown>;
  /** The components whose @OnStopping methods run, in start order. Asked once the start has ended. */
  notified(): SharedComponent[];
  /** Resolves if what is in flight could only be ended by moving a test clock. */
  stalled?(): Promise<void>;
}

/** @OnStopping, drain, abort, destroy, disconnect. Every wait is bounded in real time, and nothing here rejects. */
export async function shutDown(runtime: Runtime, plan: StopPlan): Promise<void> {
  const { gate, log, messaging, timers, store, volatileStore } = runtime;
  const stores = [store, volatileStore];
  const deadline = systemClock.now() + plan.timeout;
  const left = () => Math.max(0, deadline - systemClock.now());
  const attempt = (what: string, work: Promise<unknown>) => work.catch((error) => log.warn(`${what} failed.`, error));

  await settlesWithin(plan.starting, left());
  await settlesWithin(notify(runtime, plan.notified()), plan.failed ? CLEAN_UP : left());

  gate.beginDrain(plan.failed ? 'failed to start' : 'is stopping');
  timers.stop();
  const intake = [messaging.stopIntake(), ...stores.map((each) => each.stopDispatch())];
  const drained = attempt('Stopping delivery', Promise.all(intake)).then(() => gate.drained());
  const inTime = await settlesWithin(Promise.race([drained, plan.stalled?.() ?? drained]), left());

  const unfinished = new Set(gate.calls.map(({ label }) => label));
  if (unfinished.size > 0 && !inTime && plan.timeout > 0) {
    log.warn(
      `After ${showDuration(plan.timeout)} the stop aborts what is still running: ${[...unfinished].join(', ')}.`,
    );
  }
  // Claims go back first, so that an aborted handler does not count as a failed attempt.
  for (const each of stores) each.abortClaims();
  gate.abandonAll();
  await settlesWithin(gate.drained(), GRACE);

  const frame = new Activity('the stop', undefined, gate);
  const allowed = Math.max(plan.timeout, CLEAN_UP);
  if (!(await settlesWithin(Promise.resolve(asActivity(frame, destroyAll(runtime))), allowed))) {
    log.error(
      `The stop gave up on @PreDestroy after ${showDuration(allowed)}: ${gate.calls.map(({ label }) => label).join(', ')}`,
    );
  }
  gate.shut(plan.failed ? 'failed to start' : 'has stopped');
  gate.abandonAll();

  runtime.metrics?.stop();
  await attempt('Closing the broker', messaging.close(Math.max(left(), GRACE)));
  await attempt('Closing the store', Promise.all(stores.map((each) => each.close(Math.max(left(), GRACE)))));
}

async function notify({ log }: Runtime, components: SharedComponent[]): Promise<void> {
  for (const component of components.toReversed()) {
    for (const callback of component.definition.lifecycle.OnStopping) {
      try {
        await component.callBack(callback);
      } catch (error) {
        log.error(`@OnStopping ${callback.label} failed.`, error);
      }
    }
  }
}

function* destroyAll({ scope, started }: Runtime): Steps {
  yield* scope.end();
  for (let source = started.pop(); source; source = started.pop()) yield* source.stop!();
}
