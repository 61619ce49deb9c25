import { requireHeap } from '../heap.ts';

/** Shorter JSON cannot take much, and is not worth a scan. */
const SCANNED_FROM = 64 * 1024;
const [QUOTE, BACKSLASH, COMMA, BRACE, BRACKET, END_BRACE, COLON, POINT] = Buffer.from('"\\,{[}:.');

/** Roughly the heap that the value of this JSON text takes. */
function decodedSize(json: Uint8Array): number {
  let size = json.length;
  for (let at = 0; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) at = endOfString(json, at);
    else if (byte === COMMA) size += 8;
    else if (byte === BRACE || byte === BRACKET) size += 56;
  }
  return size;
}

/** Throws HEAP_LIMIT unless there is room for the text and its parsed form beside each other. */
export function requireHeapToDecode(json: Uint8Array): void {
  if (json.length < SCANNED_FROM) return;
  requireHeap(decodedSize(json) * 2, `A stored value of ${json.length} bytes`, 'Hold fewer such values at once.');
}

/** The heap that `JSON.parse` takes for its result, in which objects share their keys. */
export function parsedSize(json: Uint8Array): number {
  let size = 0;
  for (let at = 0; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) {
      const start = at;
      at = endOfString(json, at);
      // PostgreSQL may put a space before the colon.
      if (json[at + 1] !== COLON && json[at + 2] !== COLON) size += 16 + at - start;
    } else if (byte === COMMA) size += 8;
    else if (byte === POINT) size += 16;
    else if (byte === BRACE) size += json[at + 1] === END_BRACE ? 56 : 32;
    else if (byte === BRACKET) size += 56;
  }
  return size;
}

function endOfString(json: Uint8Array, start: number): number {
  for (let end = start; (end = json.indexOf(QUOTE!, end + 1)) !== -1;) {
    let escapes = 0;
    while (json[end - escapes - 1] === BACKSLASH) escapes++;
    if (escapes % 2 === 0) return end;
  }
  return json.length;
}
