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
  private readonly idle: Instance[] = [];
  /** Instances that generators have to themselves. They hold no permit, so they do not count against the size. */
  private readonly reserved = new Set<Instance>();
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
    this.reserved.add(instance);
    void this.beneath(undefined, 'initialisation', this.keepOneReady());
    return (spoilt) => (this.reserved.delete(instance) ? this.takeBack(instance, spoilt, currentFrame()) : undefined);
  }

  override *stop(): Steps {
    this.serving = false;
    const instances = [...this.idle.splice(0), ...this.reserved];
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
    call.instance = this.idle.pop();
    if (call.instance) return;
    const growing = this.beneath(call, 'initialisation', this.grow(call));
    if (!growing || call.method.returnsPromise) return growing;
    // The caller cannot wait, so the new instance goes to the next one.
    const spare = growing.then(() => this.release(call));
    return call.wait(spare, `every instance of ${this.definition.name} is busy and a new one takes time`);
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
    if (this.serving && this.idle.length === 0 && this.needsSpare) yield* this.addSpare();
  }

  private *addSpare(): Steps {
    try {
      this.idle.push(yield* this.createInstance());
      if (!this.serving) yield* this.stop();
    } catch (error) {
      this.runtime.log.error(`A spare instance of ${this.definition.name} could not be made.`, error);
    }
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
