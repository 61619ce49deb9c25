import { types } from 'node:util';
import { InvalidArgumentError, show } from '@beanery/core';
import { HeapBudget, requireHeap } from '../heap.ts';

const MAX_DEPTH = 100;
const SHOWN_STEPS = 12;
const LONG_TEXT = 64 * 1024;
const LOOK_AT_HEAP_EVERY = 256 * 1024;
const MOST_SEEN = 100_000;
const PASS_A_REFERENCE = 'Keep the data elsewhere and pass a reference.';
const STORABLE = 'Use plain objects, arrays, text, numbers, BigInt, Date, Map, Set and bytes.';

/** An object that has to be stored as a list of its entries. */
export class Entries {
  readonly entries: [string, unknown][];

  constructor(entries: [string, unknown][]) {
    this.entries = entries;
  }
}

export function tooLarge(what: string, maxBytes: number): InvalidArgumentError {
  return new InvalidArgumentError(
    `${what} is too large: the limit is ${showBytes(maxBytes)} as stored. ${PASS_A_REFERENCE}`,
  );
}

/** Copies a value for the codec, and stops at the first thing that cannot be stored or lies past a limit. */
export class Snapshot {
  needsReducers = false;
  hasEntries = false;
  /** Whether the copy holds only what V8's serializer keeps as it is. */
  isPlain = true;
  size = 0;
  private readonly what: string;
  private readonly maxBytes: number;
  private readonly lasting: boolean;
  private objects = 0;
  private values = 0;
  private fields = 0;
  private repeats = 0;
  private seen: Set<unknown> | undefined = undefined;
  private escapingBytes = 0;
  private nextLook = LOOK_AT_HEAP_EVERY;
  private budget: HeapBudget | undefined = undefined;
  private leaves: Map<object, unknown> | undefined = undefined;
  private readonly ancestors: object[] = [];
  private readonly path: (string | number | { mapKey: unknown })[] = [];

  /** A `lasting` copy shares nothing that could change with the value, and keeps the classes of its objects. */
  constructor(what: string, maxBytes: number, lasting = false) {
    this.what = what;
    this.maxBytes = maxBytes;
    this.lasting = lasting;
  }

  /** Roughly what the copy takes. */
  get heapBytes(): number {
    return this.objects * 64 + this.values * 16;
  }

  /** devalue makes a text of each object and each distinct value, adds a piece to it for each mention, and joins them. */
  requireHeapToEncode(): void {
    const texts = this.objects * 32 + (this.values - this.repeats) * 76;
    const mentions = this.values * 64 + Math.min(this.fields, this.repeats) * 24;
    requireHeap(this.size + this.escapingBytes + texts + mentions, this.what, PASS_A_REFERENCE);
  }

  copy(value: unknown): unknown {
    this.values++;
    this.count(typeof value === 'string' ? value.length + 1 : 1);
    if (typeof value === 'function' || typeof value === 'symbol') throw this.refusal(`is a ${typeof value}`);
    if (typeof value === 'string' && value.length > LONG_TEXT) this.escapingBytes += costOfEscaping(value);
    if (typeof value === 'bigint') this.count(value.toString(16).length);
    if (typeof value !== 'object' || value === null) {
      if (this.seen?.has(value)) this.repeats++;
      else if (this.seen && this.seen.size < MOST_SEEN) this.seen.add(value);
      return value;
    }
    if (this.ancestors.includes(value)) throw this.refusal('is a circular reference', 'Break the cycle.');
    if (this.ancestors.push(value) > MAX_DEPTH) {
      throw this.refusal(`is nested more than ${MAX_DEPTH} levels deep`, 'Flatten it.');
    }
    this.objects++;
    const copy = this.copyObject(value);
    this.ancestors.pop();
    return copy;
  }

  private copyObject(value: object): unknown {
    if (Object.getPrototypeOf(value) === Object.prototype) return this.copyFields(value);
    if (Array.isArray(value)) return this.copyArray(value);
    if (types.isDate(value)) return new Date(value.getTime());
    if (types.isMap(value)) {
      const map = new Map();
      for (const [mapKey, item] of value) map.set(this.at({ mapKey }, mapKey), this.at({ mapKey }, item));
      return map;
    }
    if (types.isSet(value)) {
      const set = new Set();
      for (const item of value) set.add(this.at(set.size, item));
      return set;
    }
    if (ArrayBuffer.isView(value) || types.isArrayBuffer(value)) return this.copyBytes(value);
    if (types.isRegExp(value) || value instanceof URL || value instanceof URLSearchParams) {
      this.count(String(value).length);
      this.isPlain = false;
      return this.leaf(value);
    }
    if (holdsOnlyData(value)) return this.copyFields(value);
    const name = (value.constructor as { name?: string } | undefined)?.name || 'a class';
    throw this.refusal(`is an instance of ${name}`, `Its methods and inner state would be lost. ${STORABLE}`);
  }

  private copyArray(value: unknown[]): unknown[] {
    this.count(value.length);
    return Array.prototype.map.call(value, (item, index) => this.at(index, item));
  }

  private copyFields(value: object): object {
    for (const symbol of Object.getOwnPropertySymbols(value)) {
      if (Object.prototype.propertyIsEnumerable.call(value, symbol)) throw this.refusal('has a symbol as a key');
    }
    const fields = value as Record<string, unknown>;
    const keys = Object.keys(fields);
    this.fields += keys.length;
    for (const key of keys) this.count(key.length);
    if (Object.hasOwn(fields, '__proto__')) {
      this.needsReducers = this.hasEntries = true;
      return new Entries(keys.map((key) => [key, this.at(key, fields[key])]));
    }
    const prototype = Object.getPrototypeOf(value) as object | null;
    const plain = prototype === Object.prototype || (prototype !== null && !this.lasting);
    this.isPlain &&= plain;
    const copy: Record<string, unknown> = plain ? {} : Object.create(prototype);
    for (const key of keys) copy[key] = this.at(key, fields[key]);
    return copy;
  }

  private copyBytes(value: ArrayBufferView | ArrayBuffer): unknown {
    this.count(value.byteLength);
    if (Buffer.isBuffer(value)) this.needsReducers = true;
    if (Buffer.isBuffer(value) || !ArrayBuffer.isView(value)) return this.leaf(value);
    this.isPlain = false;
    // devalue would store the whole buffer behind a view, and with it bytes that are not the value's.
    if (types.isTypedArray(value)) return value.slice();
    return new DataView(new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice().buffer);
  }

  /** devalue stores such an object once however often it occurs, so all occurrences share one copy. */
  private leaf(value: Leaf): unknown {
    if (!this.lasting) return value;
    const leaves = (this.leaves ??= new Map());
    if (!leaves.has(value)) leaves.set(value, copyLeaf(value));
    return leaves.get(value);
  }

  private at(step: Snapshot['path'][number], value: unknown): unknown {
    this.path.push(step);
    const copy = this.copy(value);
    this.path.pop();
    return copy;
  }

  private count(bytes: number): void {
    if ((this.size += bytes) > this.maxBytes) throw tooLarge(this.what, this.maxBytes);
    if (this.size < this.nextLook) return;
    this.seen ??= new Set();
    this.nextLook = this.size + LOOK_AT_HEAP_EVERY;
    (this.budget ??= new HeapBudget(this.what, PASS_A_REFERENCE)).takeGrowth();
  }

  private refusal(problem: string, remedy = STORABLE): InvalidArgumentError {
    const steps = this.path.slice(0, SHOWN_STEPS).map((step) => {
      if (typeof step === 'object') return `.get(${show(step.mapKey)})`;
      return typeof step === 'string' && /^[a-z_$][\w$]{0,79}$/i.test(step) ? `.${step}` : `[${show(step)}]`;
    });
    const path = steps.join('') + (this.path.length > SHOWN_STEPS ? '…' : '');
    const where = path && this.what.includes(' ') ? `${this.what}, at ${path},` : this.what + path;
    return new InvalidArgumentError(`${where} ${problem}, and cannot be stored. ${remedy}`);
  }
}

/** The heap that devalue needs for a text, beyond one byte for each character. It escapes each `<` by itself. */
function costOfEscaping(text: string): number {
  let cost = /[\p{Cc}"\\<\u0100-\u{10ffff}]/u.test(text) ? text.length * 2 : 0;
  for (let at = text.indexOf('<'); at !== -1; at = text.indexOf('<', at + 1)) cost += 64;
  return cost;
}

type Leaf = Buffer | ArrayBuffer | RegExp | URL | URLSearchParams;

function copyLeaf(value: Leaf): Leaf {
  if (Buffer.isBuffer(value)) return Buffer.from(value);
  if (value instanceof URL) return new URL(value.href);
  return value instanceof URLSearchParams ? new URLSearchParams(value) : structuredClone(value);
}

/** An instance of a class with no methods or accessors loses nothing by coming back as a plain object. */
function holdsOnlyData(value: object): boolean {
  if (Object.prototype.toString.call(value) !== '[object Object]') return false;
  let prototype = Object.getPrototypeOf(value) as object | null;
  // The last prototype is Object's, of this realm or another.
  for (; prototype && Object.getPrototypeOf(prototype); prototype = Object.getPrototypeOf(prototype)) {
    if (Reflect.ownKeys(prototype).some((key) => key !== 'constructor')) return false;
  }
  return true;
}

function showBytes(bytes: number): string {
  return bytes % 2 ** 20 === 0 ? `${bytes / 2 ** 20} MiB` : `${bytes} bytes`;
}
