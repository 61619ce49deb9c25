import { showKey } from './errors.ts';
import type { Origin } from './origin.ts';

export const MOST_BYTES = 1024 * 1024;
export const MOST_LEVELS = 100;
export const TOO_DEEP = `the settings are nested more than ${MOST_LEVELS} levels deep, which is the limit.`;

/** What JSON, YAML and a plain object are all read into. */
export type Node = Scalar | List | Section;

export interface Scalar {
  readonly line?: number;
  readonly value: unknown;
  /** How a number or a boolean was written: `007`, `1.10`. */
  readonly text?: string;
  /** The key has no value, but a comment that looks like one: `color: #fff`. */
  readonly lostToComment?: boolean;
}

export interface List {
  readonly line?: number;
  readonly items: Node[];
}

export interface Section {
  readonly line?: number;
  readonly members: Map<string, Node>;
}

/** A whole number that is too long to be exact stays text. */
export function scalar(value: unknown, text: string | undefined, line: number): Scalar {
  const inexact = typeof value === 'number' && !Number.isSafeInteger(value) && /^[+-]?\d+$/.test(text ?? '');
  return { value: inexact ? text : value, text, line };
}

export function addMember(section: Section, key: string, node: Node, origin: Origin): void {
  const earlier = section.members.get(key);
  if (earlier) throw duplicate(key, earlier.line, node.line, origin);
  section.members.set(key, node);
}

export function duplicate(key: string, first: number | undefined, second: number | undefined, origin: Origin): Error {
  const also = first === undefined ? '' : `, here and on line ${first}`;
  return origin.fault(second, `the key ${showKey(key)} is set twice${also}. Remove one of the two.`);
}

/** A fresh plain value. `Object.fromEntries` makes `__proto__` a key like any other. */
export function toPlain(node: Node): unknown {
  if ('items' in node) return node.items.map(toPlain);
  if ('members' in node) return Object.fromEntries([...node.members].map(([key, member]) => [key, toPlain(member)]));
  return node.value;
}
