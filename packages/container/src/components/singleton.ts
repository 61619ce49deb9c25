import { currentFrame } from '@beanery/transaction';
import type { Call } from '../call/call.ts';
import { ReadWriteLock } from '../concurrency/lock.ts';
import type { MethodDefinition } from '../plan/definitions.ts';
import { PRINTING } from '../plan/describe-methods.ts';
import { andThen, type Steps } from '../steps.ts';
import type { Instance } from './instance.ts';
import type { Callable } from './reference.ts';
import { SharedComponent } from './shared.ts';

export class SingletonComponent extends SharedComponent {
  override readonly guard = new ReadWriteLock(this.runtime, `the lock of ${this.definition.name}`);
  private instance: Instance | undefined;

  instanceFor(key: string | symbol | undefined): object | undefined {
    if (this.instance || key === undefined) return this.instance?.object;
    const { gate } = this.runtime;
    // Only initialisation may start a singleton out of turn.
    if (!gate.isInside(currentFrame())) throw gate.refuse(`The use of a field of ${this.definition.name}`);
    return this.ready(
      andThen(this.ensureStarted(currentFrame()), () => this.instance!),
      key,
    );
  }

  /** Logging and clean-up such as `emitter.off()` come late, so those methods still work after the stop. */
  override callable(key: string | symbol): Callable | undefined {
    const callable = super.callable(key);
    const method = this.definition.methods.get(key);
    if (!callable || method!.lock !== 'NONE' || !(method!.builtIn || PRINTING.has(key))) return callable;
    return (...args) => {
      const object = this.isRefusing ? this.instance?.object : undefined;
      if (!object) return callable(...args);
      const result = this.stubs?.originalOf(key) ? callable(...args) : Reflect.get(object, key).apply(object, args);
      return result === object ? this.reference : result;
    };
  }

  private get isRefusing(): boolean {
    const { gate } = this.runtime;
    return gate.state !== 'open' && !(this.serving && gate.isInside(currentFrame()));
  }

  release(call: Call): void {
    if (call.holderIndex >= 0) this.guard.release(call);
  }

  override *stop(): Steps {
    yield* this.instance!.destroy();
    this.serving = false;
  }

  protected override *start(): Steps {
    this.instance = yield* this.createInstance();
    this.serving = true;
  }

  protected serve(call: Call): Promise<void> | undefined {
    call.instance = this.instance;
    return call.method.lock === 'NONE' ? undefined : this.guard.acquire(call);
  }

  protected waitsFor({ lock }: MethodDefinition, other: MethodDefinition): boolean {
    return lock !== 'NONE' && other.lock !== 'NONE' && (lock === 'WRITE' || other.lock === 'WRITE');
  }
}
