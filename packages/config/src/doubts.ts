import { convert, type ValueType } from './convert.ts';
import { showKey } from './errors.ts';
import type { Found } from './layer.ts';
import { hasPlaceholder, isEscapedPath, type Names } from './misread-text.ts';
import { isPort } from './platform.ts';
import { variableName } from './variables.ts';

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

/** `2.5e3` and `0x1F`: not the shortest form, but how people write what they mean as a number. */
const USUAL_NUMBER = /^-?([1-9](\.\d+)?e[+-]?\d+|0x[\da-f]+|0o[0-7]+)$/i;
const JSON_STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;
const DECIMAL = /^[+-]?(0|[1-9]\d*)?\.\d+$|^-?\d(\.\d+)?e-\d+$/i;
/** Only its key tells the version 1.10 from the price 1.10. */
const NAMES_A_VERSION =
  /(^|_)(VERSIONS?(_[A-Z\d]+)?|(VER|RELEASE|REVISION|TAG|BUILD|FIRMWARE|SDK|SCHEMA|PROTOCOL|ID|CODE|SKU|PYTHON|PHP|RUBY|GO)S?)$/;

/** One warning for each way in which the value, or a part of it, is probably not what its writer meant. None shows it. */
export function doubtsAbout(key: string, found: Found, type: ValueType | undefined, names: Names): string[] {
  const warnings = new Map<string, string>();
  const note = (name: string, { place }: Found, doubt: string | undefined) => {
    if (doubt && !warnings.has(doubt)) warnings.set(doubt, `The key ${showKey(name)}, set in ${place}, ${doubt}`);
  };
  if (found.parts) {
    for (const [name, part] of found.parts()) note(name, part, doubtOfText(part, names) ?? doubtOfPart(name, part));
  } else {
    note(key, found, doubtOfText(found, names) ?? doubtOfSingle(key, found, type));
  }
  return [...warnings.values()];
}

/** A platform's variable that is read as text keeps its place, although the config has a value of another kind. */
export function doubtOfOverride(key: string, variable: Found, beneath: Found | undefined): string[] {
  if (!beneath || (variable.platform === 'url' && !isPort(beneath.value))) return [];
  return [
    `The key ${showKey(key)}, set in ${beneath.place}, is overridden by ${variable.place}, which looks like one that ` +
      'Kubernetes or Docker sets for a service. Set that variable yourself, or rename the key.',
  ];
}

function doubtOfText({ value, verbatim }: Found, names: Names): string | undefined {
  if (typeof value !== 'string') return undefined;
  if (!verbatim && hasPlaceholder(value, names)) return PLACEHOLDER;
  if (isEscapedPath(value)) return ESCAPED_PATH;
  return value.includes('\ufffd') ? UNDECODED : undefined;
}

function doubtOfSingle(key: string, found: Found, type: ValueType | undefined): string | undefined {
  const { value, text = value } = found;
  if (typeof text !== 'string') return undefined;
  if (type === 'json' && typeof value === 'string') return doubtOfJson(value);
  const read = type === 'number' || type === 'json' || type === undefined ? convert(key, found, type) : undefined;
  if (typeof read !== 'number') return undefined;
  if (isRounded(text.trim(), read)) return ROUNDED;
  return type === undefined && isRespelt(key, found, text, read) ? RETYPED : undefined;
}

function doubtOfPart(key: string, found: Found): string | undefined {
  const { value, text } = found;
  if (text === undefined) return undefined;
  if (typeof value === 'object' && value !== null) return doubtOfJson(text);
  if (typeof value !== 'number') return undefined;
  const written = text.trim();
  if (isRounded(written, value)) return ROUNDED;
  return isRespelt(key, found, written, value) && !USUAL_NUMBER.test(written) ? RETYPED_INSIDE : undefined;
}

function doubtOfJson(json: string): string | undefined {
  for (const [token] of json.matchAll(JSON_STRING_OR_NUMBER)) {
    if (token[0] !== '"' && isRounded(token, Number(token))) return ROUNDED;
  }
  return undefined;
}

/** Whether what was probably meant as text comes out with other characters. */
function isRespelt(key: string, { typed, member = key }: Found, text: string, value: number): boolean {
  if (typed || !Number.isFinite(value) || text === String(value)) return false;
  return !DECIMAL.test(text) || NAMES_A_VERSION.test(variableName(member.slice(-100)));
}

function isRounded(text: string, value: number): boolean {
  if (/^0[xo]/.test(text)) return !Number.isSafeInteger(value);
  return /\d/.test(text) && significantDigits(text) !== significantDigits(String(value));
}

function significantDigits(number: string): string {
  return /[1-9](\d*[1-9])?/.exec(number.replace(/e.*|\./gi, ''))?.[0] ?? '';
}
