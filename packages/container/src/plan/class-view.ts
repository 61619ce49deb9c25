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
  /** Every decorator that the hierarchy uses. Most are asked for only to be found absent. */
  private readonly used = new Set<string>();

  constructor(type: Class) {
    const types: Class[] = [];
    for (let each: unknown = type; isClass(each) && each !== Object; each = Object.getPrototypeOf(each)) {
      types.unshift(each);
    }
    const latest = new Map<unknown, MemberView>();
    for (const each of types) this.layers.push(readLayer(each, latest, this.used));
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

export function findAll({ annotations }: Annotated, decorator: string): Annotation[] {
  return annotations.filter((annotation) => annotation.decorator === decorator);
}

export function inherited(view: MemberView | undefined, decorator: string): Annotation | undefined {
  return view && (find(view, decorator) ?? inherited(view.overrides, decorator));
}

export function labelOf(component: string, key: string | symbol): string {
  return printable(typeof key === 'string' ? `${component}.${key}` : `${component}[${key.description}]`);
}

function readLayer(type: Class, latest: Map<unknown, MemberView>, used: Set<string>): Layer {
  const all = ownAnnotations(type);
  // Decorators are applied from the bottom up.
  const layer: Layer = { type, annotations: all.filter(({ key }) => key === undefined).reverse(), members: [] };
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
    const { value } = Object.getOwnPropertyDescriptor(prototype, key)!;
    declare(key, typeof value === 'function' ? value : undefined);
  }
  for (const annotation of all) {
    const { key, access } = annotation;
    used.add(annotation.decorator);
    if (key !== undefined) (declared.get(key) ?? declare(key, undefined, access)).annotations.unshift(annotation);
  }
  return layer;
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
