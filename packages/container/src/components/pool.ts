import { IllegalStateError } from '@beanery/core';
import { isSystemException } from '@beanery/transaction';
import type { Call } from '../call/call.ts';
import { Activity } from '../call/gate.ts';
import { Permits } from '../concurrency/permits.ts';
import { labelOf } from '../plan/class-view.ts';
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
    const isSpoilt = call.threw && isSystemException(call.outcome);
    if (isSpoilt || !this.serving) return this.beneath(call, 'retirement', this.retire(instance, call));
    this.idle.push(instance);
    this.guard.release(call);
  }

  override *stop(): Steps {
    this.serving = false;
    for (const instance of this.idle.splice(0)) yield* instance.destroy();
  }

  protected override *start(): Steps {
    const creating = drive(this.createInstance());
    const instance: Instance = yield creating;
    this.growsSlowly = creating instanceof Promise;
    this.fieldNames = new Set(Reflect.ownKeys(instance.object));
    this.idle.push(instance);
    this.serving = true;
  }

  protected serve(call: Call): MaybePromise<void> {
    const waiting = this.guard.acquire(call);
    return waiting ? waiting.then(() => this.assign(call)) : this.assign(call);
  }

  protected waitsFor(): boolean {
    return true;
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
      this.guard.release(call);
      throw error;
    }
  }

  private *retire(instance: Instance, call: Call): Steps {
    try {
      yield* instance.destroy();
      // A synchronous caller could not wait for the next instance, so one is kept ready.
      if (this.serving && this.growsSlowly && this.idle.length === 0 && this.hasSynchronousMethod()) {
        this.idle.push(yield* this.createInstance());
        if (!this.serving) yield* this.stop();
      }
    } catch (error) {
      this.runtime.log.error(`A retired instance of ${this.definition.name} could not be replaced.`, error);
    } finally {
      this.guard.release(call);
    }
  }

  private hasSynchronousMethod(): boolean {
    return this.definition.kind === 'stateless' && [...this.definition.methods.values()].some((each) => !each.async);
  }

  private beneath(call: Call, what: string, steps: Steps): MaybePromise<void> {
    const frame = new Activity(`the ${what} of an instance of ${this.definition.name}`, call, this.runtime.gate);
    // The instance outlives the request that it happens to be made in.
    frame.request = undefined;
    return asActivity(frame, steps);
  }
}
