import { checkOptions, IllegalStateError, InvalidArgumentError, show } from '@beanery/core';
import type { TimerService } from '@beanery/timer';
import { currentFrame, type Transaction } from '@beanery/transaction';
import { Call } from '../call/call.ts';
import type { Owner } from '../components/instance.ts';
import type { Runtime } from '../deployment/runtime.ts';
import { checkToken, type Token } from '../tokens.ts';
import { ComponentContext, type UserTransaction } from './tokens.ts';
import { userTransactionOf } from './user-transaction.ts';

export class OwnerContext extends ComponentContext {
  readonly #runtime: Runtime;
  readonly #owner: Owner;

  constructor(runtime: Runtime, owner: Owner) {
    super();
    this.#runtime = runtime;
    this.#owner = owner;
  }

  get signal(): AbortSignal {
    return currentSignal(this.#runtime);
  }

  getBusinessObject<T>(): T {
    if (this.#owner.reference) return this.#owner.reference as T;
    throw new IllegalStateError('getBusinessObject() needs a managed component, and this class belongs to none.');
  }

  getTimerService(): TimerService {
    if (this.#owner.timers) return this.#owner.timers;
    throw new IllegalStateError(
      `${this.#owner.name} cannot own timers. Have a singleton, stateless or message-driven component create them.`,
    );
  }

  getUserTransaction(): UserTransaction {
    if (this.#owner.managesTransactions) return userTransactionOf(this.#runtime, this.#owner.name);
    throw new IllegalStateError(
      `The container manages the transactions of ${this.#owner.name}. ` +
        "To use getUserTransaction(), add @TransactionManagement('BEAN') to it.",
    );
  }

  getContextData(): Map<unknown, unknown> {
    const call = currentFrame();
    if (call instanceof Call) return (call.data ??= new Map());
    throw new IllegalStateError(`getContextData() works only during a call of ${this.#owner.name}.`);
  }

  lookup<T>(token: Token<T>, options?: { name?: string }): T {
    checkOptions(options, ['name'], 'lookup()');
    return this.#runtime.lookup({ token: checkToken(token), name: options?.name }, this.#owner) as T;
  }

  setRollbackOnly(): void {
    this.#containerTransaction('setRollbackOnly').setRollbackOnly();
  }

  getRollbackOnly(): boolean {
    return this.#containerTransaction('getRollbackOnly').rollbackOnly;
  }

  afterCompletion(callback: (committed: boolean | undefined) => unknown): void {
    if (typeof callback !== 'function') {
      throw new InvalidArgumentError(`afterCompletion() takes a function, not ${show(callback)}.`);
    }
    this.#transaction('afterCompletion').afterCompletion(callback);
  }

  #containerTransaction(method: string): Transaction {
    if (!this.#owner.managesTransactions) return this.#transaction(method);
    throw new IllegalStateError(
      `${this.#owner.name} manages its own transactions, so it cannot use ${method}(). Call rollback() instead.`,
    );
  }

  #transaction(method: string): Transaction {
    const transaction = this.#runtime.transactions.current();
    if (transaction) return transaction;
    throw new IllegalStateError(
      `${method}() needs a transaction, and ${currentFrame()?.label ?? this.#owner.name} has none. Call it from a REQUIRED method.`,
    );
  }
}

/** What a lifecycle callback starts is meant to outlive it, so there the signal is the container's. */
export function currentSignal(runtime: Runtime): AbortSignal {
  const frame = currentFrame();
  const outlivesCall = !frame || (frame instanceof Call && frame.method.isLifecycle && !frame.method.isLimited);
  return outlivesCall ? runtime.gate.stopped : frame.signal;
}
