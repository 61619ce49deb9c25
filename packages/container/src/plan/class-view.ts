import { printable } from '@beanery/core';
import { type Annotation, hasStandardDecorators, ownAnnotations } from '../decorators/annotations.ts';
import { type Class, isClass } from '../tokens.ts';
import { isBuiltIn } from './built-in.ts';
import type { Member } from './definitions.ts';

/** One class of a hierarchy, with its annotations in written order. */
export interface Layer {
  readonly type: Class;
  readonly annotations: readonly Annotation[];
  readonly members: MemberView[];
  /** One of Node's own classes, such as EventEmitter. */
  readonly builtIn: boolean;
  /** The subclass that another decorator has put in this one's place, and which so carries its annotations. */
  replacedBy?: Layer;
}

/** A member as one class declares it. */
export interface MemberView {
  readonly member: Member;
  readonly layer: Layer;
  readonly annotations: Annotation[];
  /** The declaration in a base class that this one overrides. */
  readonly overrides?: MemberView;
  /** The function on the prototype, if it is a method that is not private. */
  readonly method?: unknown;
}

/** A class with everything that it inherits. */
export class ClassView {
  /** Base class first. */
  readonly layers: Layer[] = [];
  /** The last declaration of each member, in the order of first declaration. */
  readonly members: MemberView[];
  /** Every decorator that the hierarchy uses. Most are asked for only to be found absent. */
  private readonly used = new Set<string>();

  constructor(type: Class) {
    const types: Class[] = [];
    for (let each: unknown = type; isClass(each) && each !== Object; each = Object.getPrototypeOf(each)) {
      types.unshift(each);
    }
    const latest = new Map<unknown, MemberView>();
    const lastBuiltIn = types.findLastIndex((each) => each !== type && isBuiltIn(each));
    for (const [index, each] of types.entries()) {
      const layer: Layer = {
        type: each,
        annotations: classAnnotations(each),
        members: [],
        builtIn: index <= lastBuiltIn,
      };
      const replaced = replacedLayers(layer, this.layers, each === type);
      for (const original of replaced) original.replacedBy = layer;
      this.layers.push(layer);
      readMembers(layer, latest, this.used);
    }
    this.members = [...latest.values()];
  }

  get own(): Layer {
    return this.layers.at(-1)!;
  }

  uses(decorator: string): boolean {
    return this.used.has(decorator);
  }

  /** The annotation on the class itself or on its nearest base class that has one. */
  nearest(decorator: string): Annotation | undefined {
    if (!this.uses(decorator)) return undefined;
    return this.layers.findLast((layer) => find(layer, decorator))?.annotations.find((a) => a.decorator === decorator);
  }

  /** The annotation wherever the hierarchy has it, base class first. */
  all(decorator: string): Annotation[] {
    return this.uses(decorator) ? this.layers.flatMap((layer) => findAll(layer, decorator)) : [];
  }

  /** The members that carry the annotation, themselves or in a declaration that they override. */
  marked(decorator: string): MemberView[] {
    return this.uses(decorator) ? this.members.filter((view) => inherited(view, decorator)) : [];
  }

  method(key: string): MemberView | undefined {
    return this.members.find((view) => view.member.key === key && view.method);
  }
}

type Annotated = { readonly annotations: readonly Annotation[] };

export function find({ annotations }: Annotated, decorator: string): Annotation | undefined {
  return annotations.find((annotation) => annotation.decorator === decorator);
}

/** The annotation on the class that declares a member. */
export function findOnClass(layer: Layer, decorator: string): Annotation | undefined {
  return find(layer, decorator) ?? (layer.replacedBy && findOnClass(layer.replacedBy, decorator));
}

export function findAll({ annotations }: Annotated, decorator: string): Annotation[] {
  return annotations.filter((annotation) => annotation.decorator === decorator);
}

export function inherited(view: MemberView | undefined, decorator: string): Annotation | undefined {
  return view && (find(view, decorator) ?? inherited(view.overrides, decorator));
}

export function labelOf(component: string, key: string | symbol): string {
  return printable(typeof key === 'string' ? `${component}.${key}` : `${component}[${key.description}]`);
}

/** In written order. Decorators are applied from the bottom up. */
function classAnnotations(type: Class): Annotation[] {
  return ownAnnotations(type)
    .filter(({ key }) => key === undefined)
    .reverse();
}

/**
 * The classes of `bases` that `layer` stands in for, because class decorators returned subclasses. Standard decorators
 * tell the name that was written. Under experimentalDecorators only a component with no name of its own gives it away.
 */
function replacedLayers(layer: Layer, bases: Layer[], isComponent: boolean): Layer[] {
  if (bases.length === 0) return [];
  const undecorated = bases.slice(bases.findLastIndex(({ type }) => hasStandardDecorators(type)) + 1);
  const written = layer.annotations.find(({ className }) => className)?.className;
  if (written !== undefined) {
    // A class may extend one of its own name from another module. It then declares the methods that it annotates.
    const lacksMethod = ownAnnotations(layer.type).some(
      ({ place, key, access }) => place === 'method' && !access && !Object.hasOwn(layer.type.prototype, key!),
    );
    const original = undecorated.findLastIndex(({ type, builtIn }) => type.name === written && !builtIn);
    return original === -1 || (layer.type.name === written && !lacksMethod) ? [] : undecorated.slice(original);
  }
  const base = undecorated.at(-1);
  const isUnnamed = /^(class_\d+|_class\d*|)$/.test(layer.type.name);
  return base && isComponent && isUnnamed && !base.builtIn && !hasStandardDecorators(layer.type) ? [base] : [];
}

function readMembers(layer: Layer, latest: Map<unknown, MemberView>, used: Set<string>): void {
  const { type } = layer;
  const declared = new Map<string | symbol, MemberView>();

  const declare = (key: string | symbol, method?: unknown, access?: Annotation['access']) => {
    const member = access ? { key, isPrivate: true, ...access } : new PublicMember(key);
    // A private member overrides nothing, whatever its name.
    const identity = access ? member : key;
    const view: MemberView = { member, layer, annotations: [], overrides: latest.get(identity), method };
    declared.set(key, view);
    latest.set(identity, view);
    layer.members.push(view);
    return view;
  };

  const { prototype } = type;
  for (const key of Reflect.ownKeys(prototype)) {
    if (key === 'constructor') continue;
    declare(key, methodAt(prototype, key));
  }
  for (const annotation of ownAnnotations(type)) {
    const { key, access, place } = annotation;
    used.add(annotation.decorator);
    if (key === undefined) continue;
    // Standard decorators leave all annotations on the last subclass, though its base class declares the methods.
    const method = place === 'method' && !access ? latest.get(key)?.method : undefined;
    (declared.get(key) ?? declare(key, method, access)).annotations.unshift(annotation);
  }
  // A decorator's subclass wraps the method that was written, whose annotations stay in force.
  for (const { annotations, overrides } of layer.members) {
    if (annotations.length === 0 && overrides?.layer.replacedBy === layer) annotations.push(...overrides.annotations);
  }
}

/** Autobind decorators turn a method into an accessor that binds it, and that gives it as it is for the prototype. */
function methodAt(prototype: object, key: string | symbol): unknown {
  const { value, get, set } = Object.getOwnPropertyDescriptor(prototype, key)!;
  try {
    const member: unknown = get && set && /\bbind\(/.test(String(get)) ? get.call(prototype) : value;
    return typeof member === 'function' ? member : undefined;
  } catch {
    // An ordinary accessor, which needs an instance.
    return undefined;
  }
}

class PublicMember implements Member {
  readonly key: string | symbol;
  readonly isPrivate = false;

  constructor(key: string | symbol) {
    this.key = key;
  }

  get(instance: any): unknown {
    return instance[this.key];
  }

  set(instance: any, value: unknown): void {
    instance[this.key] = value;
  }
}
