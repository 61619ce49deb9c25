import { InvalidArgumentError, show } from '@beanery/core';
import { encodeValue, requireHeapToDecode } from '@beanery/store';

export const BYTES = 'application/octet-stream';
const MAX_DEPTH = 100;

interface Content {
  payload: Uint8Array;
  contentType: string;
}

/** A body as other programs read it: bytes as they are, a string as text, and all else as JSON. */
export function encodeContent(body: unknown, what: string, maxBytes: number): Content {
  const content = toContent(body, what, maxBytes);
  if (content.payload.length <= maxBytes) return content;
  throw new InvalidArgumentError(
    `${what} is too large: the limit is ${maxBytes} bytes. Keep the data elsewhere and pass a reference.`,
  );
}

function toContent(body: unknown, what: string, maxBytes: number): Content {
  if (body instanceof Uint8Array) return { payload: Buffer.from(body.subarray(0, maxBytes + 1)), contentType: BYTES };
  // Half of a surrogate pair survives only as a JSON escape.
  if (typeof body === 'string' && body.length <= maxBytes && !/\p{Surrogate}/u.test(body)) {
    return { payload: Buffer.from(body), contentType: 'text/plain' };
  }
  // What the store refuses is refused here too, in the same words and as quickly.
  encodeValue(body, what, maxBytes);
  const json = JSON.stringify(body ?? null, function (this: Record<string, unknown>, key, value: unknown) {
    const lost = lostInJson(this[key]);
    if (lost === undefined) return value;
    throw new InvalidArgumentError(
      `${what} holds ${lost}${key && ` under ${show(key)}`}, which JSON cannot carry across the broker. ` +
        'Convert it to plain objects, arrays, text and numbers.',
    );
  });
  return { payload: Buffer.from(json), contentType: 'application/json' };
}

/** Names a value that the store can hold, but that JSON.stringify would garble in silence. */
function lostInJson(value: unknown): string | undefined {
  if (typeof value === 'bigint') return 'a BigInt';
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : String(value);
  if (typeof value !== 'object' || value === null) return undefined;
  const type = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (type === 'Date') return Number.isNaN(Number(value)) ? 'an invalid date' : undefined;
  return type === 'Object' || type === 'Array' || type === 'URL' ? undefined : `a value of type ${type}`;
}

/** JSON and text by their content type; all else stays bytes. */
export function decodeContent(
  payload: Uint8Array,
  contentType: string,
  contentEncoding: string | undefined,
  maxBytes: number,
): unknown {
  const encoding = contentEncoding?.trim().toLowerCase();
  const compressed = encoding === 'gzip' || encoding === 'deflate';
  const bytes = compressed ? unzip(payload, maxBytes) : payload;
  const type = contentType.split(';')[0]!.trim().toLowerCase();
  const isJson = /[/+]json$/.test(type);
  if (!isJson && !type.startsWith('text/')) return Buffer.from(bytes);

  // Spring and Celery put the character set where the compression belongs.
  const named = compressed || encoding === 'identity' || encoding === 'binary' ? undefined : encoding;
  const charset = /;\s*charset="?([^";\s]+)/i.exec(contentType)?.[1] ?? (named || 'utf-8');
  if (isJson) requireHeapToDecode(bytes);
  const text = new TextDecoder(charset, { fatal: true, ignoreBOM: !isJson }).decode(bytes);
  if (!isJson) return text;
  const value: unknown = JSON.parse(text);
  if (isDeeperThan(MAX_DEPTH, value)) throw new RangeError(`it is nested more than ${MAX_DEPTH} levels deep.`);
  return value;
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => isDeeperThan(levels - 1, item));
}

function unzip(bytes: Uint8Array, maxBytes: number): Uint8Array {
  const zlib = process.getBuiltinModule('node:zlib');
  return zlib.unzipSync(bytes, { maxOutputLength: maxBytes });
}
