import { setTimeout as pause } from 'node:timers/promises';
import { Container, type ContainerOptions, deploymentOf, type Provider, type Runtime } from '@beanery/container';
import { type Duration, IllegalStateError, toInstant, toMillis } from '@beanery/core';
import { RestWatch } from './rest.ts';
import { VirtualClock } from './virtual-clock.ts';

/** A container's options, and what a test adds to them. */
export interface TestContainerOptions extends ContainerOptions {
  /** Where the clock starts. Default: the real time. */
  now?: Date | string;
  /** Providers that replace whatever else serves their token. A component that is replaced is not deployed. */
  overrides?: Provider<any>[];
  /** How long, in real time, `advance` waits for a callback that awaits something other than the clock. Default 1 s. */
  patience?: Duration;
}

/**
 * A real container on an in-memory store and a clock that only the test moves.
 * The configuration cannot choose its store or broker: only the options can.
 */
export class TestContainer extends Container {
  readonly #clock: VirtualClock;
  readonly #watch: RestWatch;
  #advancing: Promise<unknown> = Promise.resolve();

  constructor({ now = new Date(), overrides = [], patience = 1000, ...options }: TestContainerOptions = {}) {
    super({ ...options, store: options.store ?? 'sqlite::memory:' });
    const clock = (this.#clock = new VirtualClock(toInstant(new Date(now), 0, 'now')));
    const watch = (this.#watch = new RestWatch(clock, toMillis(patience, 'patience')));
    const deployment = deploymentOf(this);
    deployment.bench = { clock, overrides, stalled: () => untilOnlyTheClockCouldHelp(watch, deployment.runtime!) };
  }

  now(): Date {
    return new Date(this.#clock.now());
  }

  /** Moves time forward, running every timer, delayed message, retry and timeout that falls due, in order. */
  async advance(by: Duration): Promise<void> {
    const millis = toMillis(by, 'The duration of advance()');
    const advanced = this.#advancing.then(() => this.#advanceTo(this.#clock.now() + millis));
    this.#advancing = advanced.catch(() => {});
    return advanced;
  }

  /** Resolves when nothing is running or due. A callback that waits for the clock or a lock is not running. */
  async settle(): Promise<void> {
    await this.#watch.untilRest(await this.#runtime('settle()'), 'for ever');
  }

  async #advanceTo(end: number): Promise<void> {
    const runtime = await this.#runtime('advance()');
    await this.#watch.untilRest(runtime, 'for a while');
    while (this.#clock.now() < end) {
      this.#clock.moveTo(Math.min(this.#clock.nextAlarm, end));
      await this.#watch.untilRest(runtime, 'for a while');
    }
  }

  #runtime(what: string): Promise<Runtime> {
    if (this.state !== 'created') return deploymentOf(this).whenPlanned(what);
    throw new IllegalStateError(`${what} needs a started container. Await start() first.`);
  }
}

/** Nobody moves the clock during a stop, so there is no use in waiting for calls that sleep on it. */
async function untilOnlyTheClockCouldHelp(watch: RestWatch, runtime: Runtime): Promise<void> {
  const { gate } = runtime;
  const sleeps = () => gate.calls.length > 0 && gate.calls.every((call) => call.waiter || call.waits?.size);
  while (!gate.stopped.aborted) {
    await watch.untilRest(runtime, 'for a while');
    if (sleeps()) return;
    await pause(5, undefined, { ref: false });
  }
}
