import { currentFrame, type Frame } from '@beanery/transaction';
import type { Call, Host } from '../call/call.ts';
import { openRequest, requireRequest } from '../call/request.ts';
import { andThen, drive, type MaybePromise, type Steps } from '../steps.ts';
import { Component } from './component.ts';
import { Instance } from './instance.ts';
import type { Callable, Referent } from './reference.ts';
import type { Scope } from './scope.ts';

/** One reference for all, behind which each request has its own instance, made at its first use. */
export class RequestScopedComponent extends Component implements Host, Referent {
  private readonly reference = this.runtime.referenceTo(this.definition.type, this);

  supply(): object {
    return this.reference;
  }

  callable(key: string | symbol): Callable | undefined {
    return this.callableFor(this, key);
  }

  instanceFor(key: string | symbol | undefined): object | undefined {
    const frame = currentFrame();
    if (key === undefined && !openRequest(frame)) return undefined;
    return this.ready(this.instanceIn(frame), key ?? 'fields');
  }

  acquire(call: Call): MaybePromise<void> {
    const instance = this.instanceIn(call);
    const why = `its instance of ${this.definition.name} is still being initialised`;
    return andThen(instance instanceof Promise ? call.wait(instance, why) : instance, (ready) => ready.acquire(call));
  }

  release(): void {}

  protected waitsFor(): boolean {
    return false;
  }

  private instanceIn(frame: Frame | undefined): MaybePromise<Instance> {
    const { name } = this.definition;
    const request = requireRequest(frame, name);
    return request.slot<Instance>(this).get(name, frame, this.runtime.gate, () => this.create(request));
  }

  private *create(request: Scope): Steps<Instance> {
    yield this.ensureStarted(currentFrame());
    const instance = yield* Instance.create(this.definition, this.runtime, this.ownerWith(this.reference));
    request.onEnd({ name: this.definition.name, rank: this.rank, dispose: () => drive(instance.destroy()) });
    return instance;
  }
}
