import { BeaneryError } from '@beanery/core';

/** `start()` failed, and whatever had started has been destroyed. */
export class DeploymentError extends BeaneryError {
  declare readonly code: 'DEPLOYMENT_FAILED';
  /** Each fault, with its place and its remedy. */
  readonly problems: readonly string[];

  constructor(message: string, problems: readonly string[], options?: { cause?: unknown }) {
    super('DEPLOYMENT_FAILED', message, options);
    this.problems = problems;
    // The message lists them already, and Node would print them a second time.
    Object.defineProperty(this, 'problems', { enumerable: false });
  }
}

/** A call waited for its lock or instance for as long as @AccessTimeout allows. Its method did not run. */
export class AccessTimeoutError extends BeaneryError {
  declare readonly code: 'ACCESS_TIMEOUT';

  constructor(message: string) {
    super('ACCESS_TIMEOUT', message);
  }
}

/** A call would have had to wait, and may not or cannot. Its method did not run. */
export class ConcurrentAccessError extends BeaneryError {
  declare readonly code: 'CONCURRENT_ACCESS';

  constructor(message: string) {
    super('CONCURRENT_ACCESS', message);
  }
}

/** A call came back into a component that its own call chain is keeping from serving it. */
export class IllegalLoopbackError extends BeaneryError {
  declare readonly code: 'ILLEGAL_LOOPBACK';

  constructor(message: string) {
    super('ILLEGAL_LOOPBACK', message);
  }
}

/** A lookup found no single component, or a session has ended. */
export class NoSuchComponentError extends BeaneryError {
  declare readonly code: 'NO_SUCH_COMPONENT';

  constructor(message: string) {
    super('NO_SUCH_COMPONENT', message);
  }
}

/** Something scoped to a request or a transaction was used outside one. */
export class OutOfScopeError extends BeaneryError {
  declare readonly code: 'OUT_OF_SCOPE';

  constructor(message: string) {
    super('OUT_OF_SCOPE', message);
  }
}

/** The queue of an @Asynchronous method's executor is full. The method did not run. */
export class ExecutorFullError extends BeaneryError {
  declare readonly code: 'EXECUTOR_FULL';

  constructor(message: string) {
    super('EXECUTOR_FULL', message);
  }
}

/** An @Asynchronous call was cancelled. */
export class CancelledError extends BeaneryError {
  declare readonly code: 'CANCELLED';

  constructor(message: string) {
    super('CANCELLED', message);
  }
}

/** A call ran past its @TimeLimit. */
export class TimeLimitError extends BeaneryError {
  declare readonly code: 'TIME_LIMIT';

  constructor(message: string) {
    super('TIME_LIMIT', message);
  }
}
