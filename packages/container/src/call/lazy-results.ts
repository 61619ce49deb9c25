import { ignore } from '@beanery/core';
import { currentFrame } from '@beanery/transaction';
import type { MethodDefinition } from '../plan/definitions.ts';
import { isThenable } from '../steps.ts';
import { Call, type Host } from './call.ts';
import { CANCEL } from './executor.ts';
import { Method, type Results } from './method.ts';

type Thenable = PromiseLike<unknown>;
type Run = (thenable: Thenable) => Promise<unknown>;

const AWAITING = new Set<unknown>(['then', 'catch', 'finally']);

/** Whether a thenable is known to be under way: a promise of this realm or another, or of a library such as Bluebird. */
export function isEager(thenable: Thenable): boolean {
  if (thenable instanceof Promise) return thenable.then === Promise.prototype.then || CANCEL in thenable;
  const { resolve, all } = Object(thenable.constructor) as Partial<PromiseConstructor>;
  return typeof resolve === 'function' && typeof all === 'function';
}

/**
 * The thenables that one method returns: query builders and lazy promises. The caller gets each as it is, to narrow or
 * to drop, and awaiting it is a call with the method's lock and transaction.
 */
export class LazyResults {
  private readonly method: Method;
  /** Sets off the thenable that is its argument. */
  private readonly awaiting: Method;
  /** The method itself, for a call that has to wait. */
  private readonly waiting: Method;
  private readonly awaitedCalls = new WeakSet<Call>();

  constructor(method: Method, definition: MethodDefinition, results: Results) {
    const { runtime, body } = method;
    const promising = { ...definition, async: true };
    const setOff: Results = { handOut: (call, result) => results.handOut(call, result), keepLazy: () => undefined };
    const unlessAwaited = (call: Call) => {
      const result = body(call);
      return isLazy(result) && !this.awaitedCalls.has(call) ? new NotAwaited(result) : result;
    };
    this.method = method;
    this.awaiting = new Method(runtime, promising, (call) => call.args[0], 'business', setOff);
    this.waiting = new Method(runtime, promising, unlessAwaited, 'business', setOff);
  }

  keep(call: Call, thenable: Thenable): object {
    const { host } = call;
    const caller = currentFrame();
    let open: Call | undefined = call;
    let ending: unknown;
    const end = () => {
      if (!open) return;
      open = undefined;
      // As an async method would end, since it may have begun work that has to commit.
      call.method = this.awaiting;
      ending = call.complete(false, undefined);
    };
    // Work may be under way behind a thenable of unknown kind, so an `await` right at the call continues that call.
    // A builder lets go at once, or the next one in the same expression would find the lock taken.
    if (call.worked || !isBuilder(thenable)) void Promise.resolve().then().then(end);
    else end();

    return this.guard(thenable, (awaited) => {
      if (open && currentFrame() === caller) {
        open = undefined;
        call.method = this.awaiting;
        return call.continueWith(awaited);
      }
      end();
      return ending instanceof Promise ? ending.then(() => this.run(host, awaited)) : this.run(host, awaited);
    });
  }

  /** A caller that only awaits the result can wait for the lock, as it could for a promise. */
  callOrWait(call: Call): unknown {
    const { host, args } = call;
    try {
      return this.method.entry(call);
    } catch (refusal) {
      if (call.ran) throw refusal;
      return this.standIn(new Call(host, this.waiting, args, currentFrame()), refusal);
    }
  }

  private run(host: Host, thenable: Thenable): Promise<unknown> {
    return this.awaiting.entry(new Call(host, this.awaiting, [thenable], currentFrame())) as Promise<unknown>;
  }

  /** There is no builder to narrow yet, so whatever else is asked of the stand-in throws `refusal`. */
  private standIn(call: Call, refusal: unknown): object {
    const made = Promise.resolve(this.waiting.entry(call));
    const run = () => {
      this.awaitedCalls.add(call);
      return made.then((result) => (result instanceof NotAwaited ? this.run(call.host, result.thenable) : result));
    };
    const get = (_: object, key: string | symbol) => {
      if (AWAITING.has(key)) return awaitingMethod(key, run);
      if (typeof key === 'symbol' || key in Object.prototype) return Reflect.get({}, key);
      made.catch(ignore);
      throw refusal;
    };
    return new Proxy({}, { get });
  }

  /** What a builder's methods give is guarded too, since most builders give a new one at each step. */
  private guard(thenable: Thenable, run: Run): object {
    const get = (_: object, key: string | symbol): unknown => {
      if (AWAITING.has(key)) return awaitingMethod(key, () => run(thenable));
      const member: unknown = Reflect.get(thenable, key);
      if (typeof member !== 'function' || key === 'constructor') return member;
      return (...args: unknown[]) => {
        const result: unknown = member.apply(thenable, args);
        if (!isLazy(result)) return result;
        this.warnIfLocked();
        return result === thenable ? guarded : this.guard(result, run);
      };
    };
    const set = (_: object, key: string | symbol, value: unknown) => Reflect.set(thenable, key, value);
    // A proxy may not give other members than its frozen target has.
    const guarded: object = new Proxy(Object.isFrozen(thenable) ? Object.create(thenable) : thenable, { get, set });
    return guarded;
  }

  private warnIfLocked(): void {
    const { label, lock, runtime } = this.method;
    if (lock === 'NONE') return;
    runtime.log.warnOnce(
      `locked builder of ${label}`,
      `${label} returns a builder that its caller narrows, which fails with CONCURRENT_ACCESS while another call ` +
        "holds the lock. Exempt the method with @Lock('NONE'), or make the component @Stateless.",
    );
  }
}

/** Carries a thenable through a promise, which would set it off. */
class NotAwaited {
  readonly thenable: Thenable;

  constructor(thenable: Thenable) {
    this.thenable = thenable;
  }
}

function isLazy(value: unknown): value is Thenable {
  return isThenable(value) && !isEager(value);
}

/** Whether it has methods besides those of a promise. */
function isBuilder(thenable: Thenable): boolean {
  for (let layer: object = thenable; layer && layer !== Object.prototype; layer = Object.getPrototypeOf(layer)) {
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(layer))) {
      if (typeof value === 'function' && key !== 'constructor' && !AWAITING.has(key)) return true;
    }
  }
  return false;
}

function awaitingMethod(key: string | symbol, run: () => Promise<unknown>) {
  return (...args: unknown[]) => Reflect.apply(Promise.prototype[key as 'then'], run(), args);
}
