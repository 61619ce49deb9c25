import { messageOf, settlesWithin } from '@beanery/core';
import { revise } from '@beanery/store';
import { SharedComponent } from '../components/shared.ts';
import { DeploymentError } from '../errors.ts';
import { Problems } from '../plan/problems.ts';
import { drive, type Steps } from '../steps.ts';
import type { Runtime } from './runtime.ts';

/** How long a start that has failed waits for the store to take back its schedules and subscriptions. */
const WITHDRAWAL_TIMEOUT = 5000;

/** How far a start has come, and whether it should go on. */
export interface Progress {
  calledOff: boolean;
  /** The components whose @OnDeployed methods have all returned. */
  readonly deployed: SharedComponent[];
}

/** Everything up to the opening of the gate. It stops between two steps once it is called off. */
export async function initialise(runtime: Runtime, progress: Progress): Promise<void> {
  const { store, volatileStore, messaging, timers } = runtime;
  const components = [...runtime.sources.values()].filter((source) => source instanceof SharedComponent);
  connect(components, runtime);
  const steps = [
    () => store.open(),
    () => volatileStore.open(),
    () => messaging.prepare(),
    () => timers.declare(),
    () => drive(startComponents(runtime, components, progress)),
    // One commit, and the last step, so that a start which fails has changed nothing that other nodes rely on.
    () =>
      revise(
        store,
        () => messaging.planConfirmation(),
        () => timers.planConfirmation(),
      ),
  ];
  let done = 0;
  try {
    for (; done < steps.length && !progress.calledOff; done++) await steps[done]!();
  } finally {
    if (done < steps.length) await withdraw(runtime);
  }
}

export function openGate({ gate, messaging, store, volatileStore }: Runtime): void {
  gate.open();
  messaging.start();
  store.startDispatch();
  volatileStore.startDispatch();
}

/** What cannot be taken back now is dropped later: a subscription by any node's sweep, a schedule by the next start. */
async function withdraw({ messaging, timers, log }: Runtime): Promise<void> {
  const withdrawal = messaging
    .withdraw()
    .then(() => timers.withdraw())
    .catch((error: unknown) => log.debug('The new schedules and subscriptions could not be taken back.', error));
  await settlesWithin(withdrawal, WITHDRAWAL_TIMEOUT);
}

/** Tells the timer service and messaging where to deliver. */
function connect(components: SharedComponent[], { timers, messaging }: Runtime): void {
  const problems = new Problems();
  for (const component of components) {
    const { name, type, poolSize, timeout, schedules, listener } = component.definition;
    component.timers = timers.register({
      name,
      concurrency: poolSize,
      timeout: timeout && component.receiverOn(component, timeout, 'AroundTimeout'),
      schedules: schedules.map(({ schedule, method }) => ({
        ...schedule,
        receiver: component.receiverOn(component, method, 'AroundTimeout'),
      })),
    });
    if (!listener) continue;
    const receiver = component.receiverOn(component, listener.method, 'AroundInvoke');
    problems.check(name, () => messaging.register({ name, type, options: listener.options, receiver }));
  }
  problems.throwIfAny();
}

function* startComponents(runtime: Runtime, components: SharedComponent[], progress: Progress): Steps {
  let step = '';
  try {
    for (const source of runtime.sources.values()) {
      if (progress.calledOff) return;
      step = `The initialisation of ${source.definition.name}`;
      yield source.ensureStarted(undefined);
    }
    for (const component of components) {
      for (const callback of component.definition.lifecycle.OnDeployed) {
        if (progress.calledOff) return;
        step = `@OnDeployed ${callback.label}`;
        yield component.callBack(callback);
      }
      if (component.definition.lifecycle.OnDeployed.length > 0) progress.deployed.push(component);
    }
  } catch (cause) {
    const problem = `${step} failed: ${messageOf(cause)}`;
    throw new DeploymentError(`${problem}\nWhat had started has been destroyed.`, [problem], { cause });
  }
}
