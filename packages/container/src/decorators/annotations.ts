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
}

// Standard decorators share a metadata object only where this symbol exists. esbuild falls back on the same one.
const METADATA: symbol = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));
const ANNOTATIONS = Symbol.for('beanery.annotations');

const SELF_STARTING = new Set(['MessageDriven', 'Schedule', 'Schedules']);

type Holder = { [ANNOTATIONS]?: Annotation[] };

/** The annotations that the class itself declares, in the order in which they were applied. */
export function ownAnnotations(type: Class): readonly Annotation[] {
  const standard = Object.hasOwn(type, METADATA) ? (type as unknown as Record<symbol, object>)[METADATA] : undefined;
  return standard ? [...recordedOn(standard), ...recordedOn(type)] : recordedOn(type);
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

function isPrototype(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, 'constructor');
}

function isStandardContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'kind' in value && 'addInitializer' in value;
}

function recordStandard(decorator: string, args: unknown[], target: unknown, context: DecoratorContext): void {
  if (context.kind === 'class')
    return recordOnClass(context.metadata ?? target, context.name, { decorator, args, place: 'class' });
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
  record(type, { ...common, place: placeOf(detail), async: isAsyncFunction(detail?.value) });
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
  if (!Object.hasOwn(holder, ANNOTATIONS)) Object.defineProperty(holder, ANNOTATIONS, { value: [] });
  (holder as Holder)[ANNOTATIONS]!.push(annotation);
}

function recordedOn(holder: object | undefined): readonly Annotation[] {
  return holder && Object.hasOwn(holder, ANNOTATIONS) ? (holder as Holder)[ANNOTATIONS]! : [];
}
