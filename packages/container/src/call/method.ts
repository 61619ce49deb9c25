import { inSpan } from '@beanery/telemetry';
import { Deadlines } from '../concurrency/deadlines.ts';
import type { Runtime } from '../deployment/runtime.ts';
import type { MethodDefinition } from '../plan/definitions.ts';
import { isPlainPromise } from '../steps.ts';
import type { Call } from './call.ts';
import { inOwnRequest } from './request.ts';

export type Stage = (call: Call) => unknown;

/** Who calls: a user through a reference, a timer or a message, the lifecycle, or `container.transaction()`. */
export type Origin = 'business' | 'delivery' | 'lifecycle' | 'block';

/** Keeps what a method returns from taking its caller past the container. */
export interface Results {
  /** What the caller gets in place of an object: the reference for the instance, a managed iterator for a generator. */
  handOut(call: Call, result: object): unknown;
  /** Takes over the ending of `call` and gives what the caller gets, unless `thenable` should be set off now. */
  keepLazy(call: Call, thenable: PromiseLike<unknown>): object | undefined;
}

/** A method's chain, composed once from just the stages that it needs. */
export class Method {
  readonly runtime: Runtime;
  readonly label: string;
  readonly lock: MethodDefinition['lock'];
  readonly accessTimeout: number;
  readonly transaction: MethodDefinition['transaction'];
  readonly transactionTimeout: number | undefined;
  readonly timeLimit: number | undefined;
  readonly remove: MethodDefinition['remove'];
  readonly isLifecycle: boolean;
  readonly isLimited: boolean;
  readonly isGenerator: boolean;
  readonly isBuiltIn: boolean;
  /** Whether a failure that is known before any wait is thrown, though the call may return a promise. */
  readonly throwsAtOnce: boolean;
  /** Set for calls through a reference. */
  readonly results: Results | undefined;
  /** Whether its caller expects a promise. Learnt from its results, where the declaration does not say. */
  returnsPromise: boolean;
  /** Whether it has returned a lazy thenable, for which a caller that is refused can be given a stand-in. */
  returnsLazily = false;
  /** What runs outside the gate, the lock and the transaction. It ends in `call.run()`. */
  readonly entry: Stage;
  /** What runs inside them. It ends in the user's method. */
  readonly body: Stage;
  private waiting: Deadlines | undefined = undefined;

  constructor(
    runtime: Runtime,
    definition: Omit<MethodDefinition, 'member' | 'interceptors'>,
    body: Stage,
    origin: Origin,
    results?: Results,
  ) {
    this.runtime = runtime;
    this.label = definition.label;
    this.lock = definition.lock;
    this.accessTimeout = definition.accessTimeout;
    this.transaction = definition.transaction;
    this.transactionTimeout = definition.transactionTimeout;
    this.timeLimit = definition.timeLimit;
    this.remove = definition.remove;
    this.isLifecycle = origin === 'lifecycle';
    this.isGenerator = definition.generator !== undefined;
    this.isBuiltIn = definition.builtIn ?? false;
    this.throwsAtOnce = this.isLifecycle || (this.isGenerator && origin === 'business' && !definition.executor);
    this.results = results;
    this.isLimited = this.timeLimit !== undefined || this.transactionTimeout !== undefined;
    this.returnsPromise = definition.async || origin !== 'business' || definition.executor !== undefined;
    this.body = body;

    let entry = run;
    if (origin === 'business' && runtime.tracing) entry = traced(entry, this.label);
    if (origin === 'delivery' || definition.executor) entry = runtime.usesRequests ? inOwnRequest(entry) : entry;
    if (definition.executor) entry = runtime.executor(definition.executor).dispatching(entry);
    this.entry = entry;
  }

  /** Whether a call would join its caller's transaction, and can wait for a commit of that to end. */
  get mayJoin(): boolean {
    const { transaction } = this;
    return (
      this.returnsPromise && (transaction === 'REQUIRED' || transaction === 'SUPPORTS' || transaction === 'MANDATORY')
    );
  }

  /** Of the calls that wait for a lock or an instance. */
  get deadlines(): Deadlines {
    return (this.waiting ??= new Deadlines(this.runtime.clock, this.accessTimeout));
  }
}

const run: Stage = (call) => call.run();

function traced(next: Stage, label: string): Stage {
  const options = { attributes: { 'code.function.name': label } };
  return (call) => {
    let result: unknown;
    // A span would wait for a lazy subclass of Promise, and so set it off.
    const followed = inSpan(label, options, () => (isPlainPromise((result = next(call))) ? result : undefined));
    return followed ?? result;
  };
}
