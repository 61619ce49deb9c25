import { Readable } from 'node:stream';
import { types } from 'node:util';
import { currentFrame } from '@beanery/transaction';
import type { Runtime } from '../deployment/runtime.ts';
import type { MethodDefinition } from '../plan/definitions.ts';
import { isPlainPromise } from '../steps.ts';
import { Call, type Host } from './call.ts';
import { Generators, reserveUntilClosed } from './generators.ts';
import { watchForNarrowing } from './intercepted-builders.ts';
import { LazyResults } from './lazy-results.ts';
import { Method, type Results, type Stage } from './method.ts';
import { checkAsyncContext, isEager } from './thenables.ts';

/** A method as a reference calls it. Its results are the caller's only ways to the instance, so each is looked at. */
export class BusinessMethod implements Results {
  readonly method: Method;
  private readonly definition: MethodDefinition;
  private readonly mayHideBuilder: boolean;
  private generators: Generators | undefined = undefined;
  private lazyResults: LazyResults | undefined = undefined;

  constructor(runtime: Runtime, definition: MethodDefinition, body: Stage, isIntercepted: boolean) {
    this.mayHideBuilder = isIntercepted && !definition.async && !definition.executor;
    this.definition = definition;
    this.method = new Method(runtime, definition, body, 'business', this);
  }

  /** Whether a caller that gets no promise is refused where the call would have to wait. */
  get cannotWait(): boolean {
    return !this.method.returnsPromise && !this.lazyResults;
  }

  call(host: Host, args: unknown[]): unknown {
    const { method, lazyResults } = this;
    const call = new Call(host, method, args, currentFrame());
    if (lazyResults) return lazyResults.callOrWait(call);
    const result = method.entry(call);
    if (this.mayHideBuilder && isPlainPromise(result)) return watchForNarrowing(call, result);
    if (this.definition.generator !== 'async' || this.definition.executor || !(result instanceof Promise))
      return result;
    return Generators.whenMade(result);
  }

  handOut(call: Call, result: object): unknown {
    const { instance } = call;
    if (result === instance?.object) return instance.reference;
    if (call.host.pooled && result instanceof Readable) reserveUntilClosed(call, result);
    if (!types.isGeneratorObject(result) || this.definition.builtIn) return result;
    return (this.generators ??= new Generators(this.method.runtime, this.definition)).manage(call, result);
  }

  keepLazy(call: Call, thenable: PromiseLike<unknown>): object | undefined {
    checkAsyncContext(thenable, () => this.warnOfLostContext());
    // No caller holds the result of an @Asynchronous call itself, and none can follow a @Remove method's call up.
    if (isEager(thenable) || this.definition.executor || this.definition.remove) return undefined;
    return (this.lazyResults ??= new LazyResults(this.method, this.definition, this)).keep(call, thenable);
  }

  private warnOfLostContext(): void {
    this.method.runtime.log.warn(
      `${this.method.label} returns a promise of a library that loses the async context, so its callbacks may run in ` +
        "another call's transaction. Use native promises, or call Bluebird.config({ asyncHooks: true }).",
    );
  }
}
