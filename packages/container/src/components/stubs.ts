import { AsyncLocalStorage } from 'node:async_hooks';

type AnyFunction = (...args: unknown[]) => unknown;

/** The stub that is running, and the method that it stands in for on its instance. */
interface Running {
  readonly stubs: Stubs;
  readonly key: string | symbol;
  readonly stub: AnyFunction;
  readonly instance: object;
  readonly original: AnyFunction;
}

const running = new AsyncLocalStorage<Running | undefined>();

/**
 * The functions that have been assigned over one reference's methods, such as a test's spies. Each takes its method's
 * place on every instance, so that calls, timers, messages and `this.method()` all reach it inside the container.
 */
export class Stubs {
  private readonly current = new Map<string | symbol, AnyFunction>();
  /** For each instance, the methods that look here first. They stay when their stub is removed. */
  private readonly redirected = new WeakMap<object, Set<string | symbol>>();

  /** Gives what the reference shows for the method: the stub with all its members, called through `callable`. */
  set(key: string | symbol, stub: AnyFunction, callable: AnyFunction): AnyFunction {
    this.current.set(key, stub);
    const apply = (_stub: unknown, _this: unknown, args: unknown[]) => {
      const outer = this.runningFor(key);
      // A later stub that wraps this one is in the container already.
      return outer && outer.stub !== stub ? run({ ...outer, stub }, args) : running.run(undefined, callable, ...args);
    };
    return new Proxy<AnyFunction>(stub, { apply });
  }

  delete(key: string | symbol): void {
    this.current.delete(key);
  }

  /** A spy calls the function that the reference gave before. The call is in the container already, and goes straight on. */
  originalOf(key: string | symbol): AnyFunction | undefined {
    return this.runningFor(key)?.original;
  }

  applyTo(instance: object): void {
    let keys = this.redirected.get(instance);
    if (!keys) this.redirected.set(instance, (keys = new Set()));
    for (const key of this.current.keys()) {
      if (!keys.has(key)) this.redirect(instance, key);
      keys.add(key);
    }
  }

  private runningFor(key: string | symbol): Running | undefined {
    const stub = running.getStore();
    return stub?.stubs === this && stub.key === key ? stub : undefined;
  }

  private redirect(instance: object, key: string | symbol): void {
    const own = Object.getOwnPropertyDescriptor(instance, key);
    const method = (...args: unknown[]) =>
      Reflect.apply(own?.value ?? Reflect.get(Object.getPrototypeOf(instance), key, instance), instance, args);
    const original = (...args: unknown[]) => running.run(undefined, method, ...args);
    const value = (...args: unknown[]) => {
      const stub = this.current.get(key);
      return stub ? run({ stubs: this, key, stub, instance, original }, args) : method(...args);
    };
    Reflect.defineProperty(instance, key, { value, writable: true, configurable: true });
  }
}

function run(context: Running, args: unknown[]): unknown {
  return running.run(context, () => context.stub.apply(context.instance, args));
}
