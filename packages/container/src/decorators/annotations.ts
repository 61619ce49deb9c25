// Compilers emit types only if Reflect.metadata exists by the time a class is defined.
import 'reflect-metadata';
import type { Class } from '../tokens.ts';
import { noteSelfStarter } from './origins.ts';

/** Works as a standard decorator and under `experimentalDecorators`. */
export type Decorator = (target: any, context?: any, descriptor?: any) => any;

/** A decorator that may be written with or without parentheses. */
export type Bare<Args extends unknown[]> = ((...args: Args) => Decorator) & Decorator;

export type Place = 'class' | 'method' | 'field' | 'accessor' | 'getter' | 'setter' | 'parameter';

/** One use of a decorator, exactly as written. Nothing is checked until deployment, which reports all faults at once. */
export interface Annotation {
  readonly decorator: string;
  readonly args: readonly unknown[];
  readonly place: Place;
  /** Undefined on a class and on a constructor's parameter. */
  readonly key?: string | symbol;
  readonly index?: number;
  readonly static?: boolean;
  /** The only way to reach a `#private` member. */
  readonly access?: { get(instance: object): unknown; set(instance: object, value: unknown): void };
  /** The method was async before other decorators wrapped it. */
  readonly async?: boolean;
  /** The method was a generator before other decorators wrapped it. */
  readonly generator?: 'sync' | 'async';
  /** On a class under standard decorators: the name that it was written with, whatever class has replaced it. */
  readonly className?: string;
}

// Standard decorators share a metadata object only where this symbol exists. esbuild falls back on the same one.
const METADATA: symbol = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));
const ANNOTATIONS = Symbol.for('beanery.annotations');

const SELF_STARTING = new Set(['MessageDriven', 'Schedule', 'Schedules']);

type Holder = { [ANNOTATIONS]?: Annotation[] };

/** The lists that this copy of the package has begun. */
const ownLists = new WeakSet<readonly Annotation[]>();

/** The annotations that the class itself declares, in the order in which they were applied. */
export function ownAnnotations(type: Class): readonly Annotation[] {
  const lists = listsOf(type);
  return lists.length === 1 ? lists[0]! : lists.flat();
}

/** Whether another copy of the package has decorated the class. */
export function isFromOtherCopy(type: Class): boolean {
  return listsOf(type).some((list) => !ownLists.has(list));
}

/** Whether standard decorators have been applied to this very class, or to the one that it replaces. */
export function hasStandardDecorators(type: Class): boolean {
  return Object.hasOwn(type, METADATA);
}

function listsOf(type: Class): (readonly Annotation[])[] {
  // A decorator may have replaced the class with a function that shares its prototype.
  const original: unknown = isPrototype(type.prototype) ? type.prototype.constructor : type;
  const lists: (readonly Annotation[])[] = [];
  for (const each of original === type ? [type] : [original as Class, type]) {
    const standard = hasStandardDecorators(each) ? (each as unknown as Record<symbol, object>)[METADATA] : undefined;
    for (const list of [recordedOn(standard), recordedOn(each)])
      if (list.length > 0 && !lists.includes(list)) lists.push(list);
  }
  return lists;
}

/** `takesClass` is for decorators whose argument may be a class, which looks just like being applied to one. */
export function decorator(name: string, { takesClass = false } = {}): Bare<any[]> {
  const applyWith =
    (args: unknown[]): Decorator =>
    (target, context, descriptor) => {
      if (isStandardContext(context)) recordStandard(name, args, target, context);
      else recordLegacy(name, args, target, context, descriptor);
    };
  return (...args: any[]) => {
    const [target, context, descriptor] = args;
    const onMember = args.length === 3 && (typeof context === 'string' || typeof context === 'symbol');
    const bare =
      isStandardContext(context) ||
      (onMember && (takesClass ? isPrototype(target) : true)) ||
      typeof descriptor === 'number' ||
      (args.length === 1 && typeof target === 'function' && !takesClass);
    return bare ? applyWith([])(target, context, descriptor) : applyWith(args);
  };
}

export function isAsyncFunction(value: unknown): boolean {
  return typeof value === 'function' && Object.prototype.toString.call(value) === '[object AsyncFunction]';
}

export function generatorKindOf(value: unknown): 'sync' | 'async' | undefined {
  const tag = typeof value === 'function' && (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  return tag === 'AsyncGeneratorFunction' ? 'async' : tag === 'GeneratorFunction' ? 'sync' : undefined;
}

function isPrototype(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, 'constructor');
}

function isStandardContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'kind' in value && 'addInitializer' in value;
}

function recordStandard(decorator: string, args: unknown[], target: unknown, context: DecoratorContext): void {
  if (context.kind === 'class')
    return recordOnClass(context.metadata ?? target, context.name, {
      decorator,
      args,
      place: 'class',
      className: context.name,
    });
  if (!context.metadata) {
    throw new TypeError(`@${decorator} needs decorator metadata. Compile with TypeScript 5.2 or later.`);
  }
  record(context.metadata, {
    decorator,
    args,
    place: context.kind,
    key: context.name,
    static: context.static,
    access: context.private ? (context.access as Annotation['access']) : undefined,
    async: isAsyncFunction(target),
    generator: generatorKindOf(target),
  });
}

function recordLegacy(
  decorator: string,
  args: unknown[],
  target: object,
  key: string | symbol | undefined,
  detail: PropertyDescriptor | number | undefined,
): void {
  const onClass = typeof target === 'function';
  const type = onClass ? target : target.constructor;
  const common = { decorator, args, key, static: onClass && key !== undefined };
  if (typeof detail === 'number') return record(type, { ...common, place: 'parameter', index: detail });
  if (key === undefined) return recordOnClass(type, type.name, { ...common, place: 'class' });
  record(type, {
    ...common,
    place: placeOf(detail),
    async: isAsyncFunction(detail?.value),
    generator: generatorKindOf(detail?.value),
  });
}

function placeOf(descriptor: PropertyDescriptor | undefined): Place {
  if (typeof descriptor?.value === 'function') return 'method';
  if (descriptor?.get) return descriptor.set ? 'accessor' : 'getter';
  return descriptor?.set ? 'setter' : 'field';
}

/** The members' decorators have all run by now. */
function recordOnClass(holder: object, name: string | undefined, annotation: Annotation): void {
  record(holder, annotation);
  if (name && recordedOn(holder).some(({ decorator }) => SELF_STARTING.has(decorator))) noteSelfStarter(name);
}

function record(holder: object, annotation: Annotation): void {
  if (!Object.hasOwn(holder, ANNOTATIONS)) {
    const list: Annotation[] = [];
    ownLists.add(list);
    Object.defineProperty(holder, ANNOTATIONS, { value: list });
  }
  (holder as Holder)[ANNOTATIONS]!.push(annotation);
}

function recordedOn(holder: object | undefined): readonly Annotation[] {
  return holder && Object.hasOwn(holder, ANNOTATIONS) ? (holder as Holder)[ANNOTATIONS]! : [];
}
