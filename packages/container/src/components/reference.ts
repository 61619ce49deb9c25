import { inspect } from 'node:util';
import type { Class } from '../tokens.ts';

export type Callable = (...args: unknown[]) => unknown;

/** What stands behind a reference. */
export interface Referent {
  /** The function that sends a call of this method through the container. Undefined where there is no such method. */
  callable(key: string | symbol): Callable | undefined;
  /** The instance whose fields the reference shows. It throws where there is none, and `key` should have been on it. */
  instanceFor(key: string | symbol | undefined): object | undefined;
}

/** The target of every reference. One for each class would slow a large start. */
const SHELL: object = Object.create({
  // Node prints a proxy's target, so this lends it the name of the class.
  [inspect.custom](this: object) {
    return Object.create(Object.getPrototypeOf(this));
  },
});

/** What users hold in place of an instance. Methods pass the container; fields and accessors go straight through. */
export class Reference implements ProxyHandler<object> {
  readonly proxy: object;
  private readonly prototype: object;
  private referent: Referent;
  private callables: Map<string | symbol, Callable> | undefined = undefined;

  constructor(type: Class, referent: Referent) {
    this.referent = referent;
    this.prototype = type.prototype;
    this.proxy = new Proxy(SHELL, this);
  }

  /** Keeps the identity of a reference that was handed out before its component existed. */
  redirect(referent: Referent): void {
    this.referent = referent;
    this.callables = undefined;
  }

  get(_shell: object, key: string | symbol): unknown {
    return this.callables?.get(key) ?? this.lookUp(key);
  }

  set(_shell: object, key: string | symbol, value: unknown): boolean {
    return this.change(key, (instance) => Reflect.set(instance, key, value));
  }

  defineProperty(_shell: object, key: string | symbol, descriptor: PropertyDescriptor): boolean {
    return this.change(key, (instance) => Reflect.defineProperty(instance, key, descriptor));
  }

  deleteProperty(_shell: object, key: string | symbol): boolean {
    return this.change(key, (instance) => Reflect.deleteProperty(instance, key));
  }

  has(_shell: object, key: string | symbol): boolean {
    return key in (this.referent.instanceFor(undefined) ?? this.prototype);
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.referent.instanceFor(undefined) ?? SHELL);
  }

  getOwnPropertyDescriptor(_shell: object, key: string | symbol): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.referent.instanceFor(undefined) ?? SHELL, key);
    return descriptor && { ...descriptor, configurable: true };
  }

  getPrototypeOf(): object {
    return this.prototype;
  }

  setPrototypeOf(): boolean {
    return false;
  }

  preventExtensions(): boolean {
    return false;
  }

  private lookUp(key: string | symbol): unknown {
    const callable = this.referent.callable(key);
    if (callable) {
      (this.callables ??= new Map()).set(key, callable);
      return callable;
    }
    // `await`, loggers and assertions probe for these. That must neither start an instance nor fail.
    if (key === 'then') return undefined;
    if (key in Object.prototype) return Reflect.get(this.prototype, key);
    const isProbe = (typeof key === 'symbol' || key === 'toJSON') && !(key in this.prototype);
    const instance = this.referent.instanceFor(isProbe ? undefined : key);
    return instance && Reflect.get(instance, key);
  }

  private change(key: string | symbol, apply: (instance: object) => boolean): boolean {
    const instance = this.referent.instanceFor(key);
    return instance !== undefined && apply(instance);
  }
}
