import { ignore, IllegalStateError } from '@beanery/core';
import type { TimerService } from '@beanery/timer';
import { currentFrame } from '@beanery/transaction';
import { Call, type Host } from '../call/call.ts';
import { intercepted } from '../call/interceptors.ts';
import { Method } from '../call/method.ts';
import type { Runtime } from '../deployment/runtime.ts';
import {
  type ComponentDefinition,
  isManaged,
  type Member,
  type MethodDefinition,
  type Need,
} from '../plan/definitions.ts';
import { adopt, drive, type Steps } from '../steps.ts';
import type { Class } from '../tokens.ts';
import { Scope } from './scope.ts';

/** Whom something is injected for. Dependent objects and interceptors share the owner of the instance that has them. */
export interface Owner {
  readonly name: string;
  /** Ends with the instance. */
  readonly scope: Scope;
  readonly reference?: object;
  readonly timers?: TimerService;
  readonly managesTransactions?: boolean;
  /** Whether the owner lives no longer than the current request, and so can hold that request's values. */
  readonly inRequest?: boolean;
}

/** One object of a user's class, with what it owns. */
export class Instance implements Host {
  readonly object: object;
  /** What callers hold in place of `object`. A plain class has none. */
  readonly reference: object | undefined;
  interceptors: Map<Class, object> | undefined = undefined;
  private readonly definition: ComponentDefinition;
  private readonly runtime: Runtime;
  private readonly scope: Scope;

  private constructor(object: object, definition: ComponentDefinition, runtime: Runtime, owner: Owner) {
    this.object = object;
    this.reference = owner.reference;
    this.definition = definition;
    this.runtime = runtime;
    this.scope = owner.scope;
  }

  /** Constructor, injection, @PostConstruct. */
  static *create(definition: ComponentDefinition, runtime: Runtime, of: Omit<Owner, 'scope'>): Steps<Instance> {
    runtime.gate.checkNotShut(`An instance of ${definition.name}`);
    const { name, reference, timers, managesTransactions, inRequest } = of;
    const owner = { name, reference, timers, managesTransactions, inRequest, scope: new Scope(runtime.log) };
    try {
      const parameters: unknown[] = [];
      for (const each of definition.parameters) {
        parameters.push('value' in each! ? each.value : yield* runtime.supply(each!, owner));
      }
      const object = new (definition.type as unknown as new (...parameters: unknown[]) => object)(...parameters);
      const instance = new Instance(object, definition, runtime, owner);
      yield* instance.inject(owner);
      for (const callback of definition.lifecycle.PostConstruct) yield instance.callBack(callback);
      return instance;
    } catch (error) {
      yield* owner.scope.end();
      throw error;
    }
  }

  get needsDestroying(): boolean {
    return this.definition.lifecycle.PreDestroy.length > 0 || !this.scope.isEmpty;
  }

  /** @PreDestroy, then whatever the instance owns. Never fails. */
  *destroy(): Steps {
    for (const callback of this.definition.lifecycle.PreDestroy) {
      try {
        yield this.callBack(callback);
      } catch (error) {
        this.runtime.log.error(`@PreDestroy ${callback.label} failed.`, error);
      }
    }
    yield* this.scope.end();
  }

  acquire(call: Call): void {
    call.instance = this;
  }

  release(): void {}

  private *inject(owner: Owner): Steps {
    const { definition, runtime, object } = this;
    for (const { member, injection } of definition.fields) {
      if ('value' in injection) member.set(object, injection.value);
      else if (injection.lazy && !injection.targets.every(isManaged)) this.injectOnFirstUse(member, injection, owner);
      else if (injection.all || injection.targets.length > 0)
        member.set(object, yield* runtime.supply(injection, owner));
    }
    for (const need of definition.needs) {
      if (need.via !== 'interceptor') continue;
      (this.interceptors ??= new Map()).set(need.token as Class, yield* runtime.supply(need, owner));
    }
  }

  private injectOnFirstUse({ key }: Member, need: Need, owner: Owner): void {
    const set = (value: unknown) => {
      Object.defineProperty(this.object, key, { value, writable: true, enumerable: true, configurable: true });
      return value;
    };
    const get = () => set(supplyNow(this.runtime, need, owner));
    Object.defineProperty(this.object, key, { get, set, enumerable: true, configurable: true });
  }

  private callBack(callback: MethodDefinition): unknown {
    const { definition, runtime, object } = this;
    if (definition.kind === 'dependent') return adopt(callback.member.get(object).call(object));
    return lifecycleCall(this, runtime, definition, callback);
  }
}

export function lifecycleCall(
  host: Host,
  runtime: Runtime,
  definition: ComponentDefinition,
  callback: MethodDefinition,
) {
  const method = new Method(runtime, callback, intercepted(definition, callback, undefined), 'lifecycle');
  const call = new Call(host, method, [], currentFrame());
  call.admitted = true;
  return call.run();
}

/** For a lookup or a property, which cannot wait. */
export function supplyNow(runtime: Runtime, need: Pick<Need, 'where' | 'all' | 'targets'>, owner: Owner): unknown {
  const result = drive(boxed(runtime.supply(need, owner)));
  if (!(result instanceof Promise)) return result[0];
  result.catch(ignore);
  throw new IllegalStateError(
    `${need.where} cannot wait for ${need.targets.map(({ name }) => name).join(', ')}, which is made asynchronously. ` +
      'Get it through an @Inject that is not lazy.',
  );
}

/** Tells a value that is a promise from one that has yet to come. */
function* boxed(steps: Steps<unknown>): Steps<[unknown]> {
  return [yield* steps];
}
