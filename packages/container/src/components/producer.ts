import { ignore, IllegalStateError } from '@beanery/core';
import { currentFrame, type Frame, type Transaction } from '@beanery/transaction';
import { openRequest, requireRequest } from '../call/request.ts';
import { OutOfScopeError } from '../errors.ts';
import type { ProducerDefinition } from '../plan/definitions.ts';
import { adopt, drive, type MaybePromise, type Steps } from '../steps.ts';
import { isClass, nameOf } from '../tokens.ts';
import type { Owner } from './instance.ts';
import { SharedValue } from './plain.ts';
import { Scope } from './scope.ts';
import { SharedComponent } from './shared.ts';
import { Source } from './source.ts';

export class SingletonProducer extends SharedValue<ProducerDefinition> {
  protected make(owner: Owner): Steps<unknown> {
    return produce(this, owner);
  }
}

export class DependentProducer extends Source<ProducerDefinition> {
  supply(owner: Owner): MaybePromise<unknown> {
    return drive(produce(this, owner));
  }
}

const transactionScopes = new WeakMap<Transaction, Scope>();

/** One value for each request or transaction. What lives longer than that gets a stand-in for the current one. */
export class ScopedProducer extends Source<ProducerDefinition> {
  private readonly standIn = this.makeStandIn();

  supply(owner: Owner): MaybePromise<unknown> {
    return owner.inRequest && this.definition.scope === 'request' ? this.current() : this.standIn;
  }

  /** Makes the current scope's value ahead of its use, if that takes waiting. A failure comes out where it is used. */
  prepare(): Promise<void> | undefined {
    const { method, scope } = this.definition;
    const isOpen =
      scope === 'request' ? openRequest(currentFrame()) : this.runtime.transactions.current()?.status === 'active';
    if (!method.async || !isOpen) return undefined;
    try {
      const value = this.current();
      return value instanceof Promise ? value.then(ignore, ignore) : undefined;
    } catch {
      return undefined;
    }
  }

  private get what(): string {
    return `${nameOf(this.definition.serves[0]?.token ?? this.definition.name)}, which ${this.definition.name} produces,`;
  }

  private current(): MaybePromise<unknown> {
    const { name, scope: kind } = this.definition;
    const caller = currentFrame();
    const transaction = kind === 'transaction' ? this.requireTransaction() : undefined;
    const scope = transaction ? this.scopeOf(transaction) : requireRequest(caller, this.what);
    return scope.slot(this).get(name, caller, this.runtime.gate, (frame: Frame) => {
      frame.transaction = transaction;
      return produce(this, { name, scope, inRequest: !transaction });
    });
  }

  private requireTransaction(): Transaction {
    const transaction = this.runtime.transactions.current();
    if (transaction?.status === 'active') return transaction;
    throw new OutOfScopeError(
      `${this.what} belongs to a transaction, and was used outside one. Use it in a REQUIRED method or in container.transaction().`,
    );
  }

  private scopeOf(transaction: Transaction): Scope {
    const known = transactionScopes.get(transaction);
    if (known) return known;
    const scope = new Scope(this.runtime.log);
    transactionScopes.set(transaction, scope);
    transaction.afterCompletion(() => drive(scope.end()));
    return scope;
  }

  private makeStandIn(): object {
    const token = this.definition.serves[0]?.token;
    const now = (): object => {
      const value = this.current();
      if (!(value instanceof Promise)) return Object(value);
      value.catch(ignore);
      throw new IllegalStateError(
        `${this.what} is not ready yet. Use it in an async method of a component that injects it.`,
      );
    };
    return new Proxy(Object.create(isClass(token) ? token.prototype : Object.prototype), {
      get: (_shell, key) => {
        if (key === 'then') return undefined;
        const value = now();
        const member: unknown = Reflect.get(value, key);
        return typeof member === 'function' && key !== 'constructor' ? member.bind(value) : member;
      },
      set: (_shell, key, value) => Reflect.set(now(), key, value),
      has: (_shell, key) => key in now(),
      ownKeys: () => Reflect.ownKeys(now()),
      getOwnPropertyDescriptor: (_shell, key) => {
        const descriptor = Reflect.getOwnPropertyDescriptor(now(), key);
        return descriptor && { ...descriptor, configurable: true };
      },
    });
  }
}

/** Calls the producer method as any caller would, and has the value disposed of with `owner`. */
function* produce({ definition, runtime, rank }: Source<ProducerDefinition>, owner: Owner): Steps<unknown> {
  const { name, method } = definition;
  runtime.gate.checkNotShut(`A value of ${name}`);
  const host = runtime.sourceOf(definition.owner);
  let value: unknown;
  if (host instanceof SharedComponent) value = yield adopt(host.callableOn(host, method)());
  else {
    const object: object = yield host.supply(owner);
    value = yield adopt(method.member.get(object).call(object));
  }
  const dispose = definition.dispose ?? ownDisposal(value);
  if (dispose) owner.scope.onEnd({ name, rank, dispose: () => adopt(dispose(value)) });
  return value;
}

function ownDisposal(value: unknown): (() => unknown) | undefined {
  const disposable = Object(value) as Partial<AsyncDisposable & Disposable>;
  return (disposable[Symbol.asyncDispose] ?? disposable[Symbol.dispose])?.bind(value);
}
