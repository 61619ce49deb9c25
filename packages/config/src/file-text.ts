import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { countLineBreaks, type Origin } from './origin.ts';
import { MOST_BYTES } from './tree.ts';

const SAVE_AS_UTF8 = 'Save the file as UTF-8.';
const READ_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file.',
  EISDIR: 'this is a folder, not a file.',
  EACCES: 'this process has no permission to read the file.',
};

/** The text of a file however an editor saved it, with \n between its lines. */
export async function readText(path: string, origin: Origin): Promise<string> {
  const text = decode(await readBytes(path, origin), origin)
    .replace(/\r\n?/g, '\n')
    // Files that were joined have a byte-order mark each.
    .replace(/^\ufeff+/gm, '');
  const nul = text.indexOf('\0');
  if (nul >= 0)
    throw origin.fault(lineAt(text, nul), `a NUL byte shows binary data or mixed encodings. ${SAVE_AS_UTF8}`);
  return text;
}

async function readBytes(path: string, origin: Origin): Promise<Buffer> {
  let bytes: Buffer;
  try {
    // One byte past the limit tells enough, also of a pipe, which has no size to ask for.
    bytes = Buffer.concat(await createReadStream(path, { end: MOST_BYTES }).toArray());
  } catch (error) {
    const { code = 'no error code' } = error as NodeJS.ErrnoException;
    throw origin.fault(undefined, READ_PROBLEMS[code] ?? `the file cannot be read (${code}).`);
  }
  if (bytes.length > MOST_BYTES) throw origin.fault(undefined, 'the file is larger than 1 MiB, which is the limit.');
  return bytes;
}

function decode(bytes: Buffer, origin: Origin): string {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff')
    throw origin.fault(undefined, `UTF-32 is not read. ${SAVE_AS_UTF8}`);
  // With no mark, UTF-16 shows by the zero half of its first character, which is ASCII in all three formats.
  if (/^(fffe|(?!00)..00)/.test(start)) return decodeUtf16(bytes, 'utf-16le', origin);
  if (/^(feff|00(?!00))/.test(start)) return decodeUtf16(bytes, 'utf-16be', origin);
  if (isUtf8(bytes)) return bytes.toString();
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  throw origin.fault(
    lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1'))) + 1,
    `this is not UTF-8, and a legacy code page such as Windows-1252 cannot be told from another. ${SAVE_AS_UTF8}`,
  );
}

function decodeUtf16(bytes: Buffer, encoding: string, origin: Origin): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw origin.fault(undefined, `the file begins as UTF-16, but is cut short or mixes encodings. ${SAVE_AS_UTF8}`);
  }
}

function lineAt(text: string, offset: number): number {
  return countLineBreaks(text.slice(0, offset)) + 1;
}
