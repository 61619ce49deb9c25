import { IllegalStateError } from '@beanery/core';
import { currentFrame, type Frame, isSystemException } from '@beanery/transaction';
import type { Call, EndReservation } from '../call/call.ts';
import { Activity } from '../call/gate.ts';
import { Permits } from '../concurrency/permits.ts';
import { labelOf } from '../plan/class-view.ts';
import type { MethodDefinition } from '../plan/definitions.ts';
import { drive, type MaybePromise, type Steps } from '../steps.ts';
import type { Instance } from './instance.ts';
import { asActivity } from './once.ts';
import { SharedComponent } from './shared.ts';

/** A stateless or message-driven component. A call first gets a permit, then an idle instance or a new one. */
export class PooledComponent extends SharedComponent {
  override readonly guard = new Permits(
    this.runtime,
    `an instance of ${this.definition.name}`,
    this.definition.poolSize,
  );
  /** A pool of one is asked for in order to take things strictly in turn. */
  readonly releasesEarly = this.definition.poolSize > 1;
  readonly pooled = true;
  private readonly idle: Instance[] = [];
  /** Instances that results such as generators go on using, with the number of those. They hold no permit. */
  private readonly reserved = new Map<Instance, number>();
  private isMakingSpare = false;
  private fieldNames = new Set<string | symbol>();
  private growsSlowly = false;

  instanceFor(key: string | symbol | undefined): undefined {
    if (key === undefined || !(this.fieldNames.has(key) || key in this.definition.type.prototype)) return undefined;
    throw new IllegalStateError(
      `${labelOf(this.definition.name, key)} cannot be used through a reference, since any of several instances ` +
        'may serve the next call. Use a method, or make the component a @Singleton.',
    );
  }

  release(call: Call): MaybePromise<void> {
    const instance = call.instance!;
    if (this.reserved.size > 0 && this.reserved.has(instance)) return this.releasePermit(call);
    const isSpoilt = call.threw && isSystemException(call.outcome);
    if (call.holderIndex < 0) return this.takeBack(instance, isSpoilt, call);
    if (isSpoilt || !this.serving) return this.beneath(call, 'retirement', this.retire(instance, call));
    this.idle.push(instance);
    this.guard.release(call);
  }

  reserve(call: Call): EndReservation {
    const instance = call.instance!;
    this.reserved.set(instance, (this.reserved.get(instance) ?? 0) + 1);
    void this.beneath(undefined, 'initialisation', this.keepOneReady());
    return (spoilt) => {
      const users = this.reserved.get(instance) ?? 0;
      if (users > 1) return void this.reserved.set(instance, users - 1);
      if (!this.reserved.delete(instance) || this.isInCall(instance)) return undefined;
      return this.takeBack(instance, spoilt, currentFrame());
    };
  }

  override *stop(): Steps {
    this.serving = false;
    const instances = [...this.idle.splice(0), ...this.reserved.keys()];
    this.reserved.clear();
    for (const instance of instances) yield* instance.destroy();
  }

  protected override *start(): Steps {
    const creating = drive(this.createInstance());
    const instance: Instance = yield creating;
    this.growsSlowly = creating instanceof Promise;
    this.fieldNames = new Set(Reflect.ownKeys(instance.object));
    this.idle.push(instance);
    this.serving = true;
    // A generator takes its instance away, and a synchronous call in the loop over it could not wait for the next.
    const hasGenerator = [...this.definition.methods.values()].some(({ generator }) => generator);
    if (hasGenerator && this.needsSpare) yield* this.addSpare();
  }

  protected serve(call: Call): MaybePromise<void> {
    const waiting = call.method.isGenerator && !call.delivery ? undefined : this.guard.acquire(call);
    return waiting ? waiting.then(() => this.assign(call)) : this.assign(call);
  }

  protected waitsFor(method: MethodDefinition, other: MethodDefinition): boolean {
    return !method.generator && !other.generator;
  }

  private releasePermit(call: Call | undefined): void {
    if (call && call.holderIndex >= 0) this.guard.release(call);
  }

  /** For an instance that was out without a permit, so that the pool may have filled up behind it. */
  private takeBack(instance: Instance, isSpoilt: boolean, caller: Frame | undefined): MaybePromise<void> {
    const isFull = this.idle.length + this.guard.holders.length >= this.guard.size + (this.needsSpare ? 1 : 0);
    if (isSpoilt || isFull || !this.serving)
      return this.beneath(caller, 'retirement', this.retire(instance, undefined));
    this.idle.push(instance);
  }

  private assign(call: Call): MaybePromise<void> {
    // The call that runs a lazy result brings the instance that made it.
    call.instance ??= this.idle.pop() ?? this.lend(call);
    if (call.instance) return;
    const growing = this.beneath(call, 'initialisation', this.grow(call));
    if (!growing || call.method.returnsPromise) return growing;
    // The caller cannot wait, so the new instance goes to the next one.
    const spare = growing.then(() => this.release(call));
    return call.wait(spare, `every instance of ${this.definition.name} is busy and a new one takes time`);
  }

  /** A synchronous caller cannot wait for a new instance, and is better served by a reserved one than refused. */
  private lend({ method, label }: Call): Instance | undefined {
    if (!this.growsSlowly || method.returnsPromise || method.returnsLazily || this.reserved.size === 0)
      return undefined;
    this.runtime.log.warnOnce(
      `shared instance of ${this.definition.name}`,
      `${label} is synchronous and cannot wait for a new instance, so it shares one with an open stream. Make it async.`,
    );
    return [...this.reserved.keys()].find((instance) => !this.isInCall(instance));
  }

  /** That call gives it back as it ends. */
  private isInCall(instance: Instance): boolean {
    return this.guard.holders.some((call) => call.instance === instance);
  }

  private *grow(call: Call): Steps {
    try {
      call.instance = yield* this.createInstance();
    } catch (error) {
      this.releasePermit(call);
      throw error;
    }
  }

  private *retire(instance: Instance, call: Call | undefined): Steps {
    yield* instance.destroy();
    yield* this.keepOneReady();
    this.releasePermit(call);
  }

  private *keepOneReady(): Steps {
    if (this.serving && this.idle.length === 0 && !this.isMakingSpare && this.needsSpare) yield* this.addSpare();
  }

  private *addSpare(): Steps {
    this.isMakingSpare = true;
    try {
      const spare = yield* this.createInstance();
      if (this.serving && this.idle.length <= this.guard.size) this.idle.push(spare);
      else yield* spare.destroy();
    } catch (error) {
      this.runtime.log.error(`A spare instance of ${this.definition.name} could not be made.`, error);
    }
    this.isMakingSpare = false;
  }

  /** Whether a synchronous caller would be refused if it found no idle instance, as it cannot wait for a new one. */
  private get needsSpare(): boolean {
    const { kind, methods } = this.definition;
    return this.growsSlowly && kind === 'stateless' && [...methods.values()].some((each) => !each.async);
  }

  private beneath(caller: Frame | undefined, what: string, steps: Steps): MaybePromise<void> {
    const frame = new Activity(`the ${what} of an instance of ${this.definition.name}`, caller, this.runtime.gate);
    // The instance outlives the request that it happens to be made in.
    frame.request = undefined;
    return asActivity(frame, steps);
  }
}
