import { types } from 'node:util';
import { printable } from '@beanery/core';

/** An object literal of any realm, or an object with no prototype. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isBytes(value: object): value is ArrayBufferView | ArrayBufferLike {
  return ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value);
}

export function hasMethod<Name extends PropertyKey>(value: object, name: Name): value is Record<Name, () => unknown> {
  return typeof (value as Record<Name, unknown>)[name] === 'function';
}

export function nameOfClass(value: object): string {
  return printable(String(value.constructor?.name || tagOf(value)));
}

/** What an instance's own `toString` gives, if its class has one. */
export function ownText(value: object): string | undefined {
  const text = isPlain(value) || !hasMethod(value, 'toString') ? undefined : String(value);
  return text?.startsWith('[object ') ? undefined : text;
}

/** What `value` is and what to pass instead, if JSON would lose its content. */
export function lossInJson(value: object): string | undefined {
  if (hasMethod(value, 'then')) return 'a promise. Await it first; one sql`…` cannot be nested in another';
  if (types.isMap(value) || types.isSet(value)) return 'a Map or a Set. Pass an array or a plain object';
  if (isBytes(value)) return 'bytes, which JSON cannot hold. Pass them as a value of their own, or as base64 text';
  if (types.isNativeError(value) && Object.keys(value).length === 0) {
    return 'an error. Pass its message, or a plain object with the fields to keep';
  }
  if (hasMethod(value, 'arrayBuffer')) return `a ${nameOfClass(value)}. Pass the result of await value.arrayBuffer()`;
  if (isPlain(value) || Array.isArray(value) || types.isBoxedPrimitive(value)) return undefined;
  if (hasMethod(value, Symbol.asyncIterator)) return 'a stream. Read it first, and pass its bytes or text';
  if (Object.keys(value).length > 0 || ownText(value) !== undefined || !hidesContent(value)) return undefined;
  return `a ${nameOfClass(value)}, which would be stored as {}. Pass text, an array or a plain object`;
}

/** Built-in classes keep their content out of sight, and so does one that offers it through getters or iteration. */
function hidesContent(value: object): boolean {
  const members = Object.values(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(value)));
  return tagOf(value) !== 'Object' || Symbol.iterator in value || members.some((member) => member.get !== undefined);
}

function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}
