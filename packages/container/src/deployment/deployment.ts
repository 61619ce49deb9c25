import { type Clock, createLog, ignore, IllegalStateError, systemClock, timersAreFaked } from '@beanery/core';
import { currentFrame, outsideCalls } from '@beanery/transaction';
import { SharedComponent } from '../components/shared.ts';
import { DeploymentError } from '../errors.ts';
import type { ContainerOptions, Provider } from '../options.ts';
import { planDeployment } from '../plan/plan.ts';
import type { Query } from '../plan/registry.ts';
import { canReferEarly, EarlyReferences } from './early-references.ts';
import { noteRunning } from './hot-reload.ts';
import { Runtime } from './runtime.ts';
import { initialise, openGate, type Progress } from './start.ts';
import { shutDown } from './stop.ts';

/** Where a container is in its life. It goes through it once. */
export type ContainerState = 'created' | 'deploying' | 'running' | 'stopping' | 'stopped' | 'failed';

/** What a TestContainer puts in place of the real thing. */
export interface TestBench {
  readonly clock: Clock;
  readonly overrides: Provider[];
  stalled(): Promise<void>;
}

const FAKE_TIMERS =
  'The global timers are faked, so timers, retries, timeouts and the lease stand still until the test advances them. ' +
  'Use the TestContainer of beanery/testing, which has a clock of its own.';

/** The life of one container: plan, initialise, open the gate, and shut down. */
export class Deployment {
  state: ContainerState = 'created';
  /** Exists once the plan has passed its checks. */
  runtime: Runtime | undefined;
  bench: TestBench | undefined;
  private readonly options: ContainerOptions;
  private readonly progress: Progress = { calledOff: false, deployed: [] };
  private readonly earlyReferences = new EarlyReferences({
    lookup: (type) => this.require(`A call of ${type.name}`).lookup({ token: type }),
    planned: () => (this.state === 'deploying' ? this.planning?.catch(ignore) : undefined),
  });
  private planning: Promise<Runtime> | undefined;
  /** The steps of the start. `starting` also covers their undoing. */
  private deploying: Promise<void> = Promise.resolve();
  private starting: Promise<void> | undefined;
  private stopping: Promise<void> | undefined;
  private forget: (() => void) | undefined;
  private giveUpStart: (() => void) | undefined;

  constructor(options: ContainerOptions) {
    this.options = options;
  }

  /** `waiting` are the modules that are waiting for this start. */
  start(waiting: string[]): Promise<void> {
    if (this.state === 'deploying' || this.state === 'running') return this.starting!;
    if (this.state !== 'created') {
      return Promise.reject(new IllegalStateError(`This container is ${this.state}. To start again, make a new one.`));
    }
    this.state = 'deploying';
    return (this.starting = outsideCalls(() => this.deployOrUndo(waiting)));
  }

  stop(timeout: number): Promise<void> {
    // A call that waited for the stop would be waiting for its own end.
    const fromWithin = this.runtime?.gate.isInside(currentFrame());
    const stopping = outsideCalls(() => this.end(timeout, 'stopped'));
    return fromWithin ? Promise.resolve() : stopping;
  }

  lookup(query: Query): unknown {
    const { token, name, all } = query;
    const isEarly = !this.runtime && name === undefined && !all && canReferEarly(token);
    return isEarly ? this.earlyReferences.to(token) : this.require('A lookup').lookup(query);
  }

  async whenPlanned(what: string): Promise<Runtime> {
    await this.planning?.catch(ignore);
    return this.require(what);
  }

  private require(what: string): Runtime {
    if (this.runtime) return this.runtime;
    const why = { failed: 'its start failed', stopped: 'it has stopped', stopping: 'it is stopping' }[
      this.state as string
    ];
    throw new IllegalStateError(`${what} needs a started container, but ${why ?? 'start() has not been awaited'}.`);
  }

  /** A start from end to end. Once a stop has called it off, it takes no further step. */
  private async deploy(waiting: string[]): Promise<void> {
    const runtime = await (this.planning = this.plan(waiting));
    await initialise(runtime, this.progress);
    if (this.progress.calledOff) throw calledOff();
    this.state = 'running';
    const { warning, forget } = noteRunning(runtime.plan);
    this.forget = forget;
    if (warning) runtime.log.warn(warning);
    openGate(runtime);
  }

  private async plan(waiting: string[]): Promise<Runtime> {
    const log = createLog(this.options.logger);
    const plan = await planDeployment(this.options, { starting: waiting, overrides: this.bench?.overrides });
    if (this.progress.calledOff) throw calledOff();
    for (const warning of plan.warnings) log.warn(warning);
    if (!this.bench && timersAreFaked()) log.warn(FAKE_TIMERS);
    return (this.runtime = new Runtime(plan, this.bench?.clock ?? systemClock, log, this.earlyReferences));
  }

  private async deployOrUndo(waiting: string[]): Promise<void> {
    // A stop waits only so long for the step under way, and the start ends with it.
    const givenUp = new Promise<never>((_, reject) => (this.giveUpStart = () => reject(calledOff())));
    try {
      await Promise.race([(this.deploying = this.deploy(waiting)), givenUp]);
    } catch (error) {
      await this.end(0, 'failed');
      throw error;
    }
  }

  private end(timeout: number, finalState: 'stopped' | 'failed'): Promise<void> {
    return (this.stopping ??= this.shutDown(timeout, finalState));
  }

  private async shutDown(timeout: number, finalState: 'stopped' | 'failed'): Promise<void> {
    const { runtime, progress, bench } = this;
    const wasRunning = this.state === 'running';
    progress.calledOff = true;
    this.forget?.();
    if (finalState === 'stopped') this.state = 'stopping';
    if (runtime) {
      await shutDown(runtime, {
        timeout,
        failed: finalState === 'failed',
        starting: this.deploying,
        // After a start that did not finish, @OnStopping undoes only what an @OnDeployed has done.
        notified: () =>
          wasRunning ? runtime.started.filter((each) => each instanceof SharedComponent) : progress.deployed,
        stalled: bench && (() => bench.stalled()),
      });
    }
    this.state = finalState;
    this.giveUpStart?.();
  }
}

function calledOff(): DeploymentError {
  return new DeploymentError('The container was stopped before it had started.', []);
}
