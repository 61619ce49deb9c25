import { type Container, deploymentOf, type Runtime } from '@beanery/container';
import { createLog, IllegalStateError, type Log } from '@beanery/core';
import { openOperations, type Operations, type OperationsSource } from '../operations/index.ts';

/** What a dashboard looks at: a container with its store, or a store alone. */
export class Subject {
  readonly container: Container | undefined;
  readonly readOnly: boolean;
  private readonly source: OperationsSource;
  private opening: Promise<Operations> | undefined;
  private opened: Operations | undefined;
  private closed = false;

  constructor(source: OperationsSource, readOnly: boolean) {
    this.source = source;
    this.readOnly = readOnly;
    this.container = 'container' in source ? source.container : undefined;
  }

  /** Undefined for a store alone, and until the container has its plan. */
  get runtime(): Runtime | undefined {
    return this.container && deploymentOf(this.container).runtime;
  }

  get application(): string | undefined {
    return this.runtime?.plan.settings.name ?? (this.container ? undefined : this.opened?.application);
  }

  get log(): Log {
    return this.runtime?.log ?? createLog();
  }

  /** Opens on first need, and again after a failure, since the database may have come up meanwhile. */
  operations(): Promise<Operations> {
    if (this.closed) return Promise.reject(new IllegalStateError('This dashboard has been closed.'));
    return (this.opening ??= openOperations(this.source, { readOnly: this.readOnly }).then(
      (operations) => (this.opened = operations),
      (error: unknown) => {
        this.opening = undefined;
        throw error;
      },
    ));
  }

  async close(): Promise<void> {
    const { opening } = this;
    this.closed = true;
    this.opening = undefined;
    await (await opening?.catch(() => undefined))?.close();
  }
}
