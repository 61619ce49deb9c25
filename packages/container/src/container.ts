import { checkOptions, type Duration, InvalidArgumentError, show, toLimit } from '@beanery/core';
import { modulesBeingEvaluated } from './decorators/origins.ts';
import { runInRequest, runInTransaction } from './deployment/blocks.ts';
import { type ContainerState, Deployment } from './deployment/deployment.ts';
import { type Health, healthOf } from './deployment/health.ts';
import type { Runtime } from './deployment/runtime.ts';
import type { ContainerOptions } from './options.ts';
import { checkToken, type Token } from './tokens.ts';

const deployments = new WeakMap<Container, Deployment>();

/** For the testing and console packages. */
export function deploymentOf(container: Container): Deployment {
  return deployments.get(container)!;
}

/**
 * Deploys decorated classes, then fires their timers and delivers their messages.
 *
 * @example
 * const container = new Container({ scan: new URL('.', import.meta.url) });
 * await container.start();
 */
export class Container {
  readonly #scans: boolean;

  constructor(options: ContainerOptions = {}) {
    if (typeof options !== 'object' || options === null || Array.isArray(options)) {
      throw new InvalidArgumentError(
        `Container takes its options as an object, such as { components }, not ${show(options)}.`,
      );
    }
    this.#scans = options.scan !== undefined;
    deployments.set(this, new Deployment(options));
  }

  get state(): ContainerState {
    return deploymentOf(this).state;
  }

  /** Checks the whole deployment, starts the components in dependency order, and only then lets work in. */
  start(): Promise<void> {
    return deploymentOf(this).start(this.#scans ? modulesBeingEvaluated() : []);
  }

  /** Lets work in flight end for up to `timeout` (default 30 s, -1 for ever), aborts the rest, and destroys components. */
  async stop(options?: { timeout?: Duration }): Promise<void> {
    checkOptions(options, ['timeout'], 'stop()');
    return deploymentOf(this).stop(toLimit(options?.timeout ?? 30_000, 'The timeout of stop()'));
  }

  /** A managed reference, typed as the class itself. A string looks a component up by name. */
  get<T>(token: Token<T>, options?: { name?: string }): T {
    checkOptions(options, ['name'], 'get()');
    return deploymentOf(this).lookup({ token: checkToken(token), name: options?.name }) as T;
  }

  /** Everything that serves the token. */
  getAll<T>(token: Token<T>): T[] {
    return deploymentOf(this).lookup({ token: checkToken(token), all: true }) as T[];
  }

  /** Runs `work` in a transaction: the current one if there is one, else a new one. */
  transaction<T>(work: () => Promise<T>): Promise<T> {
    return runBlock(this, 'transaction()', runInTransaction, work);
  }

  /** Runs `work` in a request of its own, for @RequestScoped components. */
  runInRequest<T>(work: () => Promise<T>): Promise<T> {
    return runBlock(this, 'runInRequest()', runInRequest, work);
  }

  /** Asks the store whether it answers. It never rejects. */
  health(): Promise<Health> {
    return healthOf(deploymentOf(this));
  }
}

async function runBlock<T>(
  container: Container,
  what: string,
  run: (runtime: Runtime, work: unknown) => unknown,
  work: unknown,
) {
  const deployment = deploymentOf(container);
  return (await run(deployment.runtime ?? (await deployment.whenPlanned(what)), work)) as T;
}
