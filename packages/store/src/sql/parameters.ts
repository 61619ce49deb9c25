import { types } from 'node:util';
import { InvalidArgumentError, type Log, messageOf, show } from '@beanery/core';
import type { Dialect, UserStatement } from '../driver/driver.ts';
import { HeapLimitError } from '../errors.ts';
import { requireHeap } from '../heap.ts';
import { hasMethod, isBytes, isPlain, lossInJson, nameOfClass, ownText } from './objects.ts';

/** Turns the application's values into what a driver binds, or refuses what would be stored as something else. */
export function toParameters(
  given: readonly unknown[],
  dialect: Dialect,
  log: Log,
): Pick<UserStatement, 'values' | 'forJson'> {
  let forJson: Map<number, unknown> | undefined;
  const values = [...given].map((value, index) => {
    if (typeof value === 'string' || Number.isFinite(value)) return value;
    const parameter = new Parameter(index + 1, dialect, log);
    const bound = parameter.read(value);
    if (dialect === 'postgres') {
      // pg writes an empty array as {}, which JSON would read as an object.
      if (Array.isArray(value) && value.length === 0) (forJson ??= new Map()).set(index, []);
      else if (parameter.standsForText) (forJson ??= new Map()).set(index, parameter.readForJson(value));
    }
    return bound;
  });
  return { values, forJson };
}

class Parameter {
  /** Whether an object was read as text, which a JSON column needs in quotes. */
  standsForText = false;
  private quotesText = false;
  private readonly name: string;
  private readonly dialect: Dialect;
  private readonly log: Log;

  constructor(position: number, dialect: Dialect, log: Log) {
    this.name = `The SQL parameter $${position}`;
    this.dialect = dialect;
    this.log = log;
  }

  read(value: unknown): unknown {
    try {
      return this.convert(value);
    } catch (cause) {
      if (cause instanceof InvalidArgumentError || cause instanceof HeapLimitError) throw cause;
      throw new InvalidArgumentError(`${this.name} cannot be read: ${messageOf(cause)}`, { cause });
    }
  }

  readForJson(value: unknown): unknown {
    this.quotesText = true;
    return this.read(value);
  }

  private convert(value: unknown): unknown {
    if (typeof value === 'function' || typeof value === 'symbol')
      this.refuse(`is a ${typeof value}, which SQL cannot take`);
    if (Number.isNaN(value) && this.dialect === 'sqlite') this.refuse('is NaN, which SQLite cannot store. Pass null');
    if (typeof value !== 'object' || value === null) return value;
    if (types.isDate(value)) return Number.isNaN(value.getTime()) ? this.refuse(`is ${show(value)}`) : value;
    if (isBytes(value)) return toBuffer(value);
    if (this.dialect === 'postgres') {
      if (Array.isArray(value)) return Array.from(value, (element) => this.convert(element));
      if (hasMethod(value, 'toPostgres')) return value;
    }
    return this.convertObject(value);
  }

  private convertObject(value: object): unknown {
    const content = contentOf(value);
    if (content === null || content === undefined) {
      const name = nameOfClass(value);
      const stored = content === null ? 'the JSON text null' : 'NULL';
      this.log.warnOnce(
        `SQL value ${name} without content`,
        `${this.name} is a ${name} whose toJSON() gives no value, as an invalid date does, so it is stored as ${stored}. ` +
          'Check the value, and pass null for NULL.',
      );
      return content === null ? 'null' : null;
    }
    if (typeof content === 'object') return this.toJson(value);
    if (typeof content !== 'string') return this.convert(content);
    this.standsForText = true;
    return this.quotesText ? JSON.stringify(content) : content;
  }

  private toJson(value: object): string {
    const check = (key: string, member: unknown) => this.checkMember(key, member);
    const json = JSON.stringify(value, check);
    if (isPlain(value) || Array.isArray(value) || hasMethod(value, 'toJSON') || types.isNativeError(value)) return json;
    if (json === '{}' || ownText(value) !== undefined) {
      const name = nameOfClass(value);
      this.log.warnOnce(
        `SQL value ${name}`,
        `${this.name} is a ${name}, which is stored as JSON of its public fields. ` +
          'Pass String(value) to store its text, or give the class a toJSON().',
      );
    }
    return json;
  }

  /** Sees each member after its `toJSON`, as a replacer of `JSON.stringify` does. */
  private checkMember(key: string, member: unknown): unknown {
    if (typeof member === 'number' && !Number.isFinite(member)) this.warnOfNull(String(member), key);
    const isObject = typeof member === 'object' && member !== null;
    const loss = typeof member === 'bigint' ? BIGINT_IN_JSON : isObject && lossInJson(member);
    if (loss) this.refuse(key === '' ? `is ${loss}` : `holds, under ${show(key)}, ${loss}`);
    if (!isObject) return member;
    if (types.isNativeError(member)) {
      this.log.warnOnce(
        'SQL error in JSON',
        `${this.name} is or holds an error, of which JSON stores only the fields that were added to it. ` +
          'Pass a plain object with its message and the fields to keep.',
      );
    }
    this.checkBeforeToJson(member);
    return textOfFieldless(member) ?? member;
  }

  /** A replacer comes too late for a date, which is null by then, and for a Buffer, which is an array of numbers. */
  private checkBeforeToJson(holder: object): void {
    if (Array.isArray(holder)) return holder.forEach((element, index) => this.checkUnconverted(index, element));
    // Descriptors, so that no getter runs twice.
    for (const key of Object.keys(holder))
      this.checkUnconverted(key, Object.getOwnPropertyDescriptor(holder, key)?.value);
  }

  private checkUnconverted(key: string | number, member: unknown): void {
    if (typeof member !== 'object' || member === null) return;
    if (types.isDate(member) && Number.isNaN(member.getTime())) this.warnOfNull(show(member), String(key));
    if (!Buffer.isBuffer(member)) return;
    requireHeap(
      member.length * HEAP_PER_BYTE_IN_JSON,
      `${this.name}, whose Buffer JSON spells as a list of numbers,`,
      'Pass the bytes as a value of their own, or as base64 text.',
    );
  }

  private warnOfNull(what: string, key: string): void {
    this.log.warnOnce('SQL null in JSON', `${this.name} holds ${what} under ${show(key)}, which JSON stores as null.`);
  }

  private refuse(problem: string): never {
    throw new InvalidArgumentError(`${this.name} ${problem}.`);
  }
}

/** Eight for its place in an array, and up to four characters of text. */
const HEAP_PER_BYTE_IN_JSON = 13;
const BIGINT_IN_JSON = 'a BigInt, which JSON cannot hold. Pass it as text or as a number';

/** The primitive that an object stands for, or else an object. */
function contentOf(value: object): unknown {
  if (types.isBoxedPrimitive(value)) return value.valueOf();
  if (hasMethod(value, 'toJSON')) return value.toJSON();
  return lossInJson(value) ? value : (textOfFieldless(value) ?? value);
}

/** An instance with no public field, such as URLSearchParams, has only its text to give. */
function textOfFieldless(value: object): string | undefined {
  if (isPlain(value) || Array.isArray(value) || types.isBoxedPrimitive(value)) return undefined;
  return Object.keys(value).length === 0 ? ownText(value) : undefined;
}

function toBuffer(bytes: ArrayBufferView | ArrayBufferLike): Buffer {
  return ArrayBuffer.isView(bytes) ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength) : Buffer.from(bytes);
}
