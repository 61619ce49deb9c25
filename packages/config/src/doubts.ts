import { convert, type ValueType } from './convert.ts';
import { showKey } from './errors.ts';
import type { Found } from './layer.ts';

const ROUNDED = 'has more digits than a number can hold, and is rounded. Put it in quotes and read it as a string.';
const RETYPED =
  "is read as a number, which loses characters such as a leading or trailing zero. Give @Value the type 'string' or 'number'.";
const RETYPED_INSIDE =
  'holds a value that is read as a number, which loses characters such as a leading or trailing zero. ' +
  'Put the value in quotes, or write the number in its shortest form.';
const PLACEHOLDER =
  'holds a placeholder, which is not expanded and stays text. Write the value itself, or set the key by its environment variable.';
const ESCAPED_PATH =
  'looks like a Windows path in which \\n, \\t or the like was read as an escape. Write the path with forward slashes.';
const UNDECODED = 'holds U+FFFD, which stands for bytes that were not UTF-8. Set the value again in UTF-8.';

/** `1.0`, `2.5e-3` and `0x1F`: not the shortest form, but how people write what they mean as a number. */
const USUAL_NUMBER = /^-?((0|[1-9]\d*)\.0|[1-9](\.\d+)?e[+-]?\d+|0x[\da-f]+|0o[0-7]+)$/i;
const JSON_STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;
/** `$(NAME)` as Kubernetes leaves it when NAME is unset, and a whole value in the style of a shell or of Windows. */
const OTHER_PLACEHOLDER = /\$\([A-Z][A-Z\d_]+\)|^\$[A-Z]+_[A-Z\d_]+$|^%[A-Z][A-Z\d_]+%$/;

type IsKey = (name: string) => boolean;

/** One warning for each way in which the value, or a part of it, is probably not what its writer meant. None shows it. */
export function doubtsAbout(key: string, found: Found, type: ValueType | undefined, isKey: IsKey): string[] {
  const warnings = new Map<string, string>();
  const note = (name: string, { place }: Found, doubt: string | undefined) => {
    if (doubt && !warnings.has(doubt)) warnings.set(doubt, `The key ${showKey(name)}, set in ${place}, ${doubt}`);
  };
  if (found.parts) {
    for (const [name, part] of found.parts()) note(name, part, doubtOfText(part, isKey) ?? doubtOfPart(part));
  } else {
    note(key, found, doubtOfText(found, isKey) ?? doubtOfSingle(key, found, type));
  }
  return [...warnings.values()];
}

function doubtOfText({ value, verbatim }: Found, isKey: IsKey): string | undefined {
  if (typeof value !== 'string') return undefined;
  if (!verbatim && hasPlaceholder(value, isKey)) return PLACEHOLDER;
  if (/^[a-z]:(\\.*)?[\b\t\n\v\f\r]./i.test(value.slice(0, 1000))) return ESCAPED_PATH;
  return value.includes('\ufffd') ? UNDECODED : undefined;
}

/** `Hello ${name}` is left alone: it is more likely a template of the application's own. */
function hasPlaceholder(text: string, isKey: IsKey): boolean {
  const names = new Set<string>();
  for (const [whole, name] of text.matchAll(/\$\{ *([a-z_][\w.-]*) *(?:[:?][^${}]*)?\}/gi)) {
    if (whole === text || name === name!.toUpperCase()) return true;
    names.add(name!);
  }
  return [...names].some(isKey) || OTHER_PLACEHOLDER.test(text);
}

function doubtOfSingle(key: string, found: Found, type: ValueType | undefined): string | undefined {
  const { value, text = value } = found;
  if (typeof text !== 'string') return undefined;
  if (type === 'json' && typeof value === 'string') return doubtOfJson(value);
  const read = type === 'number' || type === 'json' || type === undefined ? convert(key, found, type) : undefined;
  if (typeof read !== 'number') return undefined;
  if (isRounded(text.trim(), read)) return ROUNDED;
  return type === undefined && isRespelt(text, read) ? RETYPED : undefined;
}

function doubtOfPart({ value, text }: Found): string | undefined {
  if (text === undefined) return undefined;
  if (typeof value === 'object' && value !== null) return doubtOfJson(text);
  if (typeof value !== 'number') return undefined;
  const written = text.trim();
  if (isRounded(written, value)) return ROUNDED;
  return isRespelt(written, value) && !USUAL_NUMBER.test(written) ? RETYPED_INSIDE : undefined;
}

function doubtOfJson(json: string): string | undefined {
  for (const [token] of json.matchAll(JSON_STRING_OR_NUMBER)) {
    if (token[0] !== '"' && isRounded(token, Number(token))) return ROUNDED;
  }
  return undefined;
}

/** JavaScript itself writes 0.0000001 as 1e-7, which is no loss. */
function isRespelt(text: string, value: number): boolean {
  return Number.isFinite(value) && text !== String(value) && !/^-?0\.\d*[1-9]$/.test(text);
}

function isRounded(text: string, value: number): boolean {
  if (/^0[xo]/.test(text)) return !Number.isSafeInteger(value);
  return /\d/.test(text) && significantDigits(text) !== significantDigits(String(value));
}

function significantDigits(number: string): string {
  return /[1-9](\d*[1-9])?/.exec(number.replace(/e.*|\./gi, ''))?.[0] ?? '';
}
