import { currentFrame } from '@beanery/transaction';
import type { Host } from '../call/call.ts';
import { Slots } from '../concurrency/slots.ts';
import type { MethodDefinition } from '../plan/definitions.ts';
import type { MaybePromise, Steps } from '../steps.ts';
import { Component } from './component.ts';
import { Instance } from './instance.ts';
import type { Callable } from './reference.ts';
import { Session } from './session.ts';

/** Opens a session for each lookup or injection. */
export class StatefulComponent extends Component {
  /** The sessions that have an instance. One that was never called holds nothing, and is not known here. */
  readonly live = new Set<Session>();
  stopped = false;
  readonly slots =
    this.definition.maxInstances === undefined
      ? undefined
      : new Slots(this.runtime, this.definition.name, this.definition.maxInstances);

  supply(): object {
    return new Session(this).reference;
  }

  override callableFor(host: Host, key: string | symbol): Callable | undefined {
    return super.callableFor(host, key);
  }

  override ready(instance: MaybePromise<Instance>, key: string | symbol): object {
    return super.ready(instance, key);
  }

  *createInstance(reference: object): Steps<Instance> {
    yield this.ensureStarted(currentFrame());
    return yield* Instance.create(this.definition, this.runtime, this.ownerWith(reference));
  }

  override *stop(): Steps {
    for (const session of this.live) yield session.end('the container stopped', currentFrame());
    this.stopped = true;
  }

  protected waitsFor(method: MethodDefinition, other: MethodDefinition): boolean {
    return !method.builtIn && !other.generator;
  }
}
