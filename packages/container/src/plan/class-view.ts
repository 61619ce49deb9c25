import { printable } from '@beanery/core';
import { type Annotation, ownAnnotations } from '../decorators/annotations.ts';
import { type Class, isClass } from '../tokens.ts';
import type { Member } from './definitions.ts';

/** One class of a hierarchy, with its annotations in written order. */
export interface Layer {
  readonly type: Class;
  readonly annotations: readonly Annotation[];
  readonly members: MemberView[];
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

  constructor(type: Class) {
    const types: Class[] = [];
    for (let each: unknown = type; isClass(each) && each !== Object; each = Object.getPrototypeOf(each)) {
      types.unshift(each);
    }
    const latest = new Map<unknown, MemberView>();
    for (const each of types) this.layers.push(readLayer(each, latest));
    this.members = [...latest.values()];
  }

  get own(): Layer {
    return this.layers.at(-1)!;
  }

  /** The annotation on the class itself or on its nearest base class that has one. */
  nearest(decorator: string): Annotation | undefined {
    return this.layers.findLast((layer) => find(layer, decorator))?.annotations.find((a) => a.decorator === decorator);
  }

  /** The annotation wherever the hierarchy has it, base class first. */
  all(decorator: string): Annotation[] {
    return this.layers.flatMap((layer) => findAll(layer, decorator));
  }

  /** The members that carry the annotation, themselves or in a declaration that they override. */
  marked(decorator: string): MemberView[] {
    return this.members.filter((view) => inherited(view, decorator));
  }

  method(key: string): MemberView | undefined {
    return this.members.find((view) => view.member.key === key && view.method);
  }
}

type Annotated = { readonly annotations: readonly Annotation[] };

export function find({ annotations }: Annotated, decorator: string): Annotation | undefined {
  return annotations.find((annotation) => annotation.decorator === decorator);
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

function readLayer(type: Class, latest: Map<unknown, MemberView>): Layer {
  const all = ownAnnotations(type);
  // Decorators are applied from the bottom up.
  const layer: Layer = { type, annotations: all.filter(({ key }) => key === undefined).reverse(), members: [] };
  const declared = new Map<string | symbol, MemberView>();

  const declare = (key: string | symbol, method?: unknown, access?: Annotation['access']) => {
    const member = memberFor(key, access);
    // A private member overrides nothing, whatever its name.
    const identity = access ? member : key;
    const view: MemberView = { member, layer, annotations: [], overrides: latest.get(identity), method };
    declared.set(key, view);
    latest.set(identity, view);
    layer.members.push(view);
    return view;
  };

  for (const key of Reflect.ownKeys(type.prototype)) {
    const { value } = Object.getOwnPropertyDescriptor(type.prototype, key)!;
    if (key !== 'constructor') declare(key, typeof value === 'function' ? value : undefined);
  }
  for (const annotation of all) {
    const { key, access } = annotation;
    if (key !== undefined) (declared.get(key) ?? declare(key, undefined, access)).annotations.unshift(annotation);
  }
  return layer;
}

function memberFor(key: string | symbol, access: Annotation['access']): Member {
  if (access) return { key, isPrivate: true, get: (it) => access.get(it), set: (it, value) => access.set(it, value) };
  return { key, isPrivate: false, get: (it) => it[key], set: (it, value) => void (it[key] = value) };
}
