import { ignore, IllegalStateError } from '@beanery/core';
import type { Receiver } from '@beanery/transaction';
import { BusinessMethod } from '../call/business-method.ts';
import { Call, type Host } from '../call/call.ts';
import { hasInterceptors, intercepted } from '../call/interceptors.ts';
import { Method, type Stage } from '../call/method.ts';
import type { Guard } from '../concurrency/guard.ts';
import { labelOf } from '../plan/class-view.ts';
import type { ComponentDefinition, Definition, MethodDefinition } from '../plan/definitions.ts';
import type { MaybePromise } from '../steps.ts';
import type { Instance, Owner } from './instance.ts';
import type { ScopedProducer } from './producer.ts';
import type { Callable } from './reference.ts';
import { Source } from './source.ts';
import type { Stubs } from './stubs.ts';

/** What the managed kinds share: the way from a reference, a timer or a message into a method. */
export abstract class Component extends Source<ComponentDefinition> {
  /** The lock or the pool, for those who watch. */
  readonly guard: Guard | undefined = undefined;
  stubs: Stubs | undefined = undefined;
  private methods: Map<MethodDefinition, BusinessMethod> | undefined;
  private warned = false;

  /** The function that a reference gives for a method, with `host` finding the instance. */
  callableOn(host: Host, definition: MethodDefinition): Callable {
    let method: BusinessMethod | undefined = (this.methods ??= new Map()).get(definition);
    if (!method) {
      const body = this.bodyOf(definition, 'AroundInvoke');
      method = new BusinessMethod(this.runtime, definition, body, hasInterceptors(this.definition, definition));
      this.methods.set(definition, method);
    }
    const { key } = definition.member;
    let isKnown = !method.cannotWait;
    return (...args) => {
      const original = host.stubs?.originalOf(key);
      if (original) return original(...args);
      if (isKnown) return method.call(host, args);
      try {
        return method.call(host, args);
      } finally {
        isKnown = true;
        if (method.cannotWait) this.warnIfItCouldWait(definition);
      }
    };
  }

  receiverOn<Argument>(
    host: Host,
    definition: MethodDefinition,
    around: 'AroundInvoke' | 'AroundTimeout',
  ): Receiver<Argument> {
    const method = new Method(this.runtime, definition, this.bodyOf(definition, around), 'delivery');
    return (argument, delivery) => {
      const call = new Call(host, method, [argument], undefined);
      call.background = call.admitted = true;
      call.delivery = delivery;
      delivery.onAbort((reason) => call.abandon(reason));
      return Promise.resolve(method.entry(call));
    };
  }

  protected callableFor(host: Host, key: string | symbol): Callable | undefined {
    const definition = this.definition.methods.get(key);
    return definition && this.callableOn(host, definition);
  }

  protected ownerWith(reference: object, timers?: Owner['timers']): Omit<Owner, 'scope'> {
    const { name, managesTransactions, kind } = this.definition;
    return { name, reference, timers, managesTransactions, inRequest: kind === 'request-scoped' };
  }

  /** The instance for a field access, which cannot wait. */
  protected ready(instance: MaybePromise<Instance>, key: string | symbol): object {
    if (!(instance instanceof Promise)) return instance.object;
    instance.catch(ignore);
    throw new IllegalStateError(
      `${labelOf(this.definition.name, key)} cannot be used yet, since its instance is still being initialised. Call an async method first.`,
    );
  }

  /** Whether a call of `method` waits while one of `other` is in progress. */
  protected abstract waitsFor(method: MethodDefinition, other: MethodDefinition): boolean;

  private bodyOf(definition: MethodDefinition, around: 'AroundInvoke' | 'AroundTimeout'): Stage {
    const body = intercepted(this.definition, definition, around);
    const producers = scopedProducers(this.definition).map((each) => this.runtime.sourceOf(each) as ScopedProducer);
    return producers.length > 0 ? producing(producers, body) : body;
  }

  private warnIfItCouldWait(method: MethodDefinition): void {
    if (this.warned) return;
    if (method.builtIn && this.definition.kind === 'stateless') {
      this.warned = true;
      return this.runtime.log.warn(
        `${method.label} reaches just one instance of a pool, so a listener misses what the others emit. ` +
          `Make ${this.definition.name} a @Singleton.`,
      );
    }
    const { methods, timeout, schedules } = this.definition;
    const others = [...methods.values(), ...(timeout ? [timeout] : []), ...schedules.map((each) => each.method)];
    const callbacks = new Set(
      Object.values(this.definition.lifecycle).flatMap((each) => each.map(({ member }) => member)),
    );
    const slow = others.find(
      (other) =>
        (other.async || this.methods?.get(other)?.method.returnsPromise) &&
        !callbacks.has(other.member) &&
        this.waitsFor(method, other),
    );
    if (!slow) return;
    this.warned = true;
    const exempt = method.lock === 'NONE' ? '' : ", or exempt it from the lock with @Lock('NONE')";
    this.runtime.log.warn(
      `${method.label} is synchronous and cannot wait, so it fails with CONCURRENT_ACCESS when calls such as ` +
        `${slow.label} keep ${this.definition.name} busy. Make it async${exempt}.`,
    );
  }
}

/** Those injected into the component, or into the plain objects that it owns. */
function scopedProducers(definition: Definition): Definition[] {
  const owned = new Set([definition]);
  const producers = new Set<Definition>();
  for (const { needs } of owned) {
    for (const target of needs.flatMap(({ via, targets }) => (via === 'dependsOn' ? [] : targets))) {
      if (target.kind === 'dependent') owned.add(target);
      if (target.kind === 'producer' && (target.scope === 'request' || target.scope === 'transaction'))
        producers.add(target);
    }
  }
  return [...producers];
}

/** A property cannot be awaited, so values that are produced asynchronously are made before the method runs. */
function producing(producers: ScopedProducer[], next: Stage): Stage {
  return (call) => {
    const pending = call.method.returnsPromise ? producers.flatMap((producer) => producer.prepare() ?? []) : [];
    return pending.length > 0 ? Promise.all(pending).then(() => next(call)) : next(call);
  };
}
