import type { Duration } from '@beanery/core';
import { Messaging } from '@beanery/messaging';
import { Database } from '@beanery/store';
import { TimerService } from '@beanery/timer';
import type { Class, Token } from '../tokens.ts';

/** Begins and ends the transactions of a component under `@TransactionManagement('BEAN')`. */
export interface UserTransaction {
  begin(): Promise<void>;
  commit(): Promise<void>;
  rollback(): Promise<void>;
}

/** Injectable: the current call of the component that it was injected into. */
export abstract class ComponentContext {
  /**
   * Aborts on a time limit, a cancel, a lost lease or the end of the drain period.
   * In a lifecycle callback it lasts until the container stops.
   */
  abstract readonly signal: AbortSignal;
  /** The component's own reference. Calls through it pass the container, where `this.method()` does not. */
  abstract getBusinessObject<T>(): T;
  abstract getTimerService(): TimerService;
  abstract getUserTransaction(): UserTransaction;
  /** What this call's interceptors share with its method. */
  abstract getContextData(): Map<unknown, unknown>;
  abstract lookup<T>(token: Token<T>, options?: { name?: string }): T;
  /** Keeps the transaction from committing. The method's result is still delivered. */
  abstract setRollbackOnly(): void;
  abstract getRollbackOnly(): boolean;
  /** Runs once the transaction has ended, outside it. `committed` is undefined where the outcome is in doubt. */
  abstract afterCompletion(callback: (committed: boolean | undefined) => unknown): void;
}

/** Injectable: the container's time, which a `TestContainer` moves. */
export abstract class Clock {
  abstract now(): Date;
  /** Waits on this clock, in memory. Rejects early if the current call's signal aborts. */
  abstract sleep(duration: Duration): Promise<void>;
}

const BY_NAME: Record<string, Class> = { Clock, ComponentContext, Database, Messaging, TimerService };

/** What the container itself provides. */
export const SERVICES: readonly Class[] = Object.values(BY_NAME);

/** Registered, so that a library which is built on another copy of the package is given this container's services. */
const SERVICE_NAME = Symbol.for('beanery.service');
for (const [value, service] of Object.entries(BY_NAME)) Object.defineProperty(service, SERVICE_NAME, { value });

/** This copy's token for one of the container's services. Every other token stays as it is. */
export function localToken(token: Token): Token {
  const name = typeof token === 'function' && Object.getOwnPropertyDescriptor(token, SERVICE_NAME)?.value;
  return (name && BY_NAME[name]) || token;
}
