import { inspect } from 'node:util';
import { BeaneryError } from '@beanery/core';
import type { Class } from '../tokens.ts';
import { Stubs } from './stubs.ts';

export type Callable = (...args: unknown[]) => unknown;

/** What stands behind a reference. */
export interface Referent {
  /** The function that sends a call of this method through the container. Undefined where there is no such method. */
  callable(key: string | symbol): Callable | undefined;
  /** The instance whose fields the reference shows. It throws where there is none, and `key` should have been on it. */
  instanceFor(key: string | symbol | undefined): object | undefined;
  /** The reference sets this when one of its methods is first replaced. */
  stubs?: Stubs | undefined;
}

const PRINTED = Symbol('what a reference prints');

/** The target of every reference. One for each class would slow a large start. */
const SHELL: object = Object.create({
  // Node prints a proxy's target, and calls this with the proxy.
  [inspect.custom](this: { [PRINTED]?: unknown }) {
    return this[PRINTED] ?? {};
  },
});

/** What assertion libraries and loggers look for on any object that they meet. */
const PROBES = new Set<unknown>([
  '$$typeof',
  'asymmetricMatch',
  '_isMockFunction',
  'inspect',
  'nodeType',
  'tagName',
  'hasAttribute',
  '@@__IMMUTABLE_ITERABLE__@@',
  '@@__IMMUTABLE_RECORD__@@',
]);

/** What users hold in place of an instance. Methods pass the container; fields and accessors go straight through. */
export class Reference implements ProxyHandler<object> {
  readonly proxy: object;
  private readonly prototype: object;
  private referent: Referent;
  /** What the reference gives for each method that has been read: its callable, or a stub around that. */
  private shown: Map<string | symbol, Callable> | undefined = undefined;
  /** For each method that has been replaced, all that was shown for it, with the stub behind each. */
  private history: Map<string | symbol, WeakMap<Callable, Callable | undefined>> | undefined = undefined;

  constructor(type: Class, referent: Referent) {
    this.referent = referent;
    this.prototype = type.prototype;
    this.proxy = new Proxy(SHELL, this);
  }

  /** Keeps the identity of a reference that was handed out before its component existed. */
  redirect(referent: Referent): void {
    referent.stubs = this.referent.stubs;
    this.referent = referent;
    for (const key of this.shown?.keys() ?? []) if (!this.history?.has(key)) this.shown!.delete(key);
  }

  /** Sends a call of the method through the container, whatever the reference shows for it. */
  callable(key: string | symbol): Callable | undefined {
    return this.referent.callable(key);
  }

  get(_shell: object, key: string | symbol): unknown {
    return this.shown?.get(key) ?? this.lookUp(key);
  }

  set(_shell: object, key: string | symbol, value: unknown): boolean {
    return this.replaceMethod(key, value) || this.change(key, (instance) => Reflect.set(instance, key, value));
  }

  defineProperty(_shell: object, key: string | symbol, descriptor: PropertyDescriptor): boolean {
    if (this.replaceMethod(key, descriptor.value)) return true;
    return this.change(key, (instance) => Reflect.defineProperty(instance, key, descriptor));
  }

  deleteProperty(_shell: object, key: string | symbol): boolean {
    if (!this.history?.has(key)) return this.change(key, (instance) => Reflect.deleteProperty(instance, key));
    this.referent.stubs!.delete(key);
    this.shown!.delete(key);
    return true;
  }

  has(_shell: object, key: string | symbol): boolean {
    return key in (this.referent.instanceFor(undefined) ?? this.prototype);
  }

  ownKeys(): (string | symbol)[] {
    // With the methods that have been replaced, where sinon looks for what to restore.
    const keys = Reflect.ownKeys(this.referent.instanceFor(undefined) ?? SHELL);
    return this.history ? [...new Set([...keys, ...this.history.keys()])] : keys;
  }

  /** A method counts as the reference's own. Spies would otherwise wrap the prototype's, which skips the container. */
  getOwnPropertyDescriptor(_shell: object, key: string | symbol): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.referent.instanceFor(undefined) ?? SHELL, key);
    const value = this.method(key);
    if (value) return { value, writable: true, enumerable: descriptor?.enumerable, configurable: true };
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

  private method(key: string | symbol): Callable | undefined {
    if (key === inspect.custom) return undefined;
    const callable = this.shown?.get(key) ?? this.callable(key);
    if (callable) (this.shown ??= new Map()).set(key, callable);
    return callable;
  }

  private lookUp(key: string | symbol): unknown {
    const method = this.method(key);
    if (method) return method;
    if (key === PRINTED) return unlessRefused(() => this.referent.instanceFor(undefined)) ?? this.withoutInstance();
    if (key === inspect.custom && key in this.prototype) return () => inspect(this.proxy);
    // `await`, loggers and assertions probe for these. That must neither start an instance nor fail.
    if (key === 'then') return undefined;
    if (key in Object.prototype) return Reflect.get(this.prototype, key);
    const isProbe = (typeof key === 'symbol' || key === 'toJSON') && !(key in this.prototype);
    const instance = PROBES.has(key)
      ? unlessRefused(() => this.referent.instanceFor(key))
      : this.referent.instanceFor(isProbe ? undefined : key);
    const value: unknown = instance && Reflect.get(instance, key);
    return instance && value === instance ? this.proxy : value;
  }

  /** Prints as `Name {}`. The class's own way to print would miss its fields. */
  private withoutInstance(): object {
    return Object.create(this.prototype, { [inspect.custom]: { value: undefined } });
  }

  /** False where `key` is no method, or `value` no function. A value that the reference gave earlier restores that. */
  private replaceMethod(key: string | symbol, value: unknown): boolean {
    const before = typeof value === 'function' ? this.method(key) : undefined;
    if (!before) return false;
    const given = value as Callable;
    const stubs = (this.referent.stubs ??= new Stubs());
    const known = (this.history ??= new Map()).get(key) ?? new WeakMap();
    this.history.set(key, known);
    if (!known.has(before)) known.set(before, undefined);

    const stub = known.has(given) ? known.get(given) : given;
    const shown = stub && stubs.set(key, stub, (...args) => this.callable(key)!(...args));
    if (shown) known.set(shown, stub);
    else stubs.delete(key);
    this.shown!.set(key, known.has(given) ? given : shown!);
    const instance = unlessRefused(() => this.referent.instanceFor(undefined));
    if (instance) stubs.applyTo(instance);
    return true;
  }

  private change(key: string | symbol, apply: (instance: object) => boolean): boolean {
    const instance = this.referent.instanceFor(key);
    return instance !== undefined && apply(instance);
  }
}

function unlessRefused<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof BeaneryError) return undefined;
    throw error;
  }
}
