import { IllegalStateError } from '@beanery/core';
import type { TimerService } from '@beanery/timer';
import type { Call, Host } from '../call/call.ts';
import type { MethodDefinition } from '../plan/definitions.ts';
import { andThen, type MaybePromise, type Steps } from '../steps.ts';
import { Component } from './component.ts';
import { Instance, lifecycleCall } from './instance.ts';
import type { Callable, Referent } from './reference.ts';

/** A component that all its users share: it has one reference, starts with the container and can own timers. */
export abstract class SharedComponent extends Component implements Host, Referent {
  readonly reference = this.runtime.referenceTo(this.definition.type, this);
  timers: TimerService | undefined;
  protected serving = false;

  supply(): object {
    return this.reference;
  }

  callable(key: string | symbol): Callable | undefined {
    return this.callableFor(this, key);
  }

  abstract instanceFor(key: string | symbol | undefined): object | undefined;

  acquire(call: Call): MaybePromise<void> {
    if (this.serving) return this.serve(call);
    const { name } = this.definition;
    if (this.started) throw new IllegalStateError(`${call.label} cannot run, because ${name} has been destroyed.`);
    const starting = this.ensureStarted(call);
    return andThen(starting && call.wait(starting, `${name} is still being initialised`), () => this.acquire(call));
  }

  abstract release(call: Call): MaybePromise<void>;

  /** Runs an @OnDeployed or @OnStopping method. It takes no lock: it may have to tell a lock's holder to end. */
  callBack(callback: MethodDefinition): unknown {
    return lifecycleCall(this, this.runtime, this.definition, callback);
  }

  protected abstract serve(call: Call): MaybePromise<void>;

  protected createInstance(): Steps<Instance> {
    return Instance.create(this.definition, this.runtime, this.ownerWith(this.reference, this.timers));
  }
}
