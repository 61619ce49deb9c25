import { IllegalStateError } from '@beanery/core';
import { Messaging } from '@beanery/messaging';
import { Database } from '@beanery/store';
import { TimerService } from '@beanery/timer';
import { currentFrame } from '@beanery/transaction';
import type {
  ComponentDefinition,
  FactoryDefinition,
  ServiceDefinition,
  ValueDefinition,
} from '../plan/definitions.ts';
import { ContainerClock } from '../services/clock.ts';
import { OwnerContext } from '../services/context.ts';
import { ComponentContext } from '../services/tokens.ts';
import { adopt, andThen, drive, type MaybePromise, type Steps } from '../steps.ts';
import { Instance, type Owner } from './instance.ts';
import { Scope } from './scope.ts';
import { Source } from './source.ts';

/** A plain class. Each owner gets an instance, which is destroyed with it. */
export class DependentSource extends Source<ComponentDefinition> {
  supply(owner: Owner): MaybePromise<unknown> {
    return drive(this.create(owner));
  }

  private *create(owner: Owner): Steps<object> {
    const { definition, runtime, rank } = this;
    yield this.ensureStarted(currentFrame());
    const instance = yield* Instance.create(definition, runtime, owner);
    if (instance.needsDestroying)
      owner.scope.onEnd({ name: definition.name, rank, dispose: () => drive(instance.destroy()) });
    return instance.object;
  }
}

export class ValueSource extends Source<ValueDefinition> {
  supply(): unknown {
    return this.definition.value;
  }
}

/** Something that is made once at start and disposed of at stop. */
export abstract class SharedValue<D extends Source['definition']> extends Source<D> {
  private readonly scope = new Scope(this.runtime.log);
  private value: unknown;

  supply(): MaybePromise<unknown> {
    return andThen(this.ensureStarted(currentFrame()), () => this.value);
  }

  override stop(): Steps {
    return this.scope.end();
  }

  protected override *start(): Steps {
    try {
      this.value = yield* this.make({ name: this.definition.name, scope: this.scope });
    } catch (error) {
      yield* this.scope.end();
      throw error;
    }
  }

  protected abstract make(owner: Owner): Steps<unknown>;
}

export class FactorySource extends SharedValue<FactoryDefinition> {
  protected *make(owner: Owner): Steps<unknown> {
    const { name, needs, create, dispose } = this.definition;
    const dependencies: unknown[] = [];
    for (const need of needs) dependencies.push(yield* this.runtime.supply(need, owner));
    const value: unknown = yield adopt(create(...dependencies));
    if (dispose) owner.scope.onEnd({ name, rank: this.rank, dispose: () => adopt(dispose(value)) });
    return value;
  }
}

export class ServiceSource extends Source<ServiceDefinition> {
  supply(owner: Owner): unknown {
    const { runtime } = this;
    switch (this.definition.service) {
      case Database:
        return runtime.store.database;
      case Messaging:
        return runtime.messaging.messaging;
      case ComponentContext:
        return new OwnerContext(runtime, owner);
      case TimerService:
        if (owner.timers) return owner.timers;
        throw new IllegalStateError(
          `${owner.name} cannot own timers. Inject the TimerService into a singleton, stateless or message-driven component.`,
        );
      default:
        return new ContainerClock(runtime);
    }
  }
}
