import { InvalidArgumentError, messageOf } from '@beanery/core';
import { parse, stringify } from 'devalue';
import { requireHeapToDecode } from './decoded-size.ts';
import { Entries, Snapshot, tooLarge } from './snapshot.ts';

const MEBIBYTE = 1024 * 1024;

/** What devalue would change (a Buffer) or refuse (an own `__proto__` key). These names are part of the stored format. */
const REDUCERS = {
  Buffer: (value: unknown) => Buffer.isBuffer(value) && [value.toString('base64')],
  Entries: (value: unknown) => value instanceof Entries && value.entries,
};
const REVIVERS = {
  Buffer: ([base64]: [string]) => Buffer.from(base64, 'base64'),
  Entries: (entries: [string, unknown][]) => Object.fromEntries(entries),
};

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** The stored form of timer info or a message body. `what` names the value in an error. */
export function encodeValue(value: unknown, what: string, maxBytes = MEBIBYTE): Uint8Array {
  const snapshot = new Snapshot(what, maxBytes);
  const copy = snapshot.copy(value);
  snapshot.requireHeapToEncode();
  const bytes = Buffer.from(stringify(copy, snapshot.needsReducers ? REDUCERS : undefined));
  if (bytes.length > maxBytes) throw tooLarge(what, maxBytes);
  return bytes;
}

export interface Copied {
  readonly copy: unknown;
  /** Roughly its size as stored, and the heap that it takes beside the value. */
  readonly size: number;
  readonly heapBytes: number;
  /** Whether V8's serializer gives it back unchanged. */
  readonly isPlain: boolean;
}

/**
 * A copy that encodes as the value does at this moment.
 * Undefined for a value that cannot be copied so, and that `encodeValue` must take or refuse at once.
 */
export function copyValue(value: unknown, maxBytes: number): Copied | undefined {
  const snapshot = new Snapshot('The value', maxBytes, true);
  try {
    const copy = snapshot.copy(value);
    const { hasEntries, size, heapBytes, isPlain } = snapshot;
    return hasEntries ? undefined : { copy, size, heapBytes, isPlain };
  } catch {
    return undefined;
  }
}

export function decodeValue(bytes: Uint8Array): unknown {
  requireHeapToDecode(bytes);
  try {
    return parse(utf8.decode(bytes), REVIVERS);
  } catch (cause) {
    throw new InvalidArgumentError(`The stored value cannot be decoded: ${messageOf(cause)}`, { cause });
  }
}
