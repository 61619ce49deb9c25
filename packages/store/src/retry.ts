import { checkInteger, checkOptions, type Duration, InvalidArgumentError, show, toMillis } from '@beanery/core';

/** How often, and how soon, failed work is tried again. */
export interface RetryPolicy {
  /** Tries in all, the first included. Default 5 for a timer and 10 for a message. */
  attempts?: number;
  /** The wait after the first failure. Default 1 s. */
  delay?: Duration;
  /** What each further failure multiplies the wait by. Default 2. */
  factor?: number;
  /** The longest wait. Default 1 hour. */
  maxDelay?: Duration;
}

/** A checked policy, in milliseconds. */
export type Retry = Record<keyof RetryPolicy, number>;

export const DEFAULT_BACKOFF = { delay: 1000, factor: 2, maxDelay: 3_600_000 };

/** Checks a policy and gives the values that it sets, and no others. */
export function readRetry(policy: RetryPolicy | undefined, what: string): Partial<Retry> {
  checkOptions(policy, ['attempts', 'delay', 'factor', 'maxDelay'], what);
  const { attempts, delay, factor, maxDelay } = policy ?? {};
  if (factor !== undefined && !(Number.isFinite(factor) && factor >= 1)) {
    throw new InvalidArgumentError(`${what}.factor must be a number of 1 or more, not ${show(factor)}.`);
  }
  return {
    ...(attempts !== undefined && { attempts: checkInteger(attempts, `${what}.attempts`, 1) }),
    ...(delay !== undefined && { delay: toMillis(delay, `${what}.delay`) }),
    ...(factor !== undefined && { factor }),
    ...(maxDelay !== undefined && { maxDelay: toMillis(maxDelay, `${what}.maxDelay`) }),
  };
}

/** The wait after `attempt` has failed. Jitter takes up to a fifth off, so the stated wait is never exceeded. */
export function backoff({ delay, factor, maxDelay }: Omit<Retry, 'attempts'>, attempt: number): number {
  const full = delay === 0 ? 0 : Math.min(delay * factor ** (attempt - 1), maxDelay);
  return Math.ceil(full * (1 - Math.random() / 5));
}

/** Milliseconds after which work that found no connection is tried again. */
export const POSTPONEMENT = 1000;
