import { distance } from 'fastest-levenshtein';
import { hidePasswords } from './passwords.ts';

const SHOWN_CHARACTERS = 80;

/** A user's value as it should stand in a message: short, quoted, and with no control character or URL's password. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    // A cut may take away the @ that marks a password.
    const text = hidePasswords(value);
    return printable(JSON.stringify(text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text));
  }
  if (typeof value === 'function') return value.name ? printable(value.name) : 'a function';
  if (Array.isArray(value)) return 'an array';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid date' : value.toISOString();
  return typeof value === 'object' && value !== null ? 'an object' : printable(String(value));
}

/** Escapes what a terminal would obey: control characters and changes of writing direction. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The known name that `given` is most likely a misspelling of. */
export function nearest(given: string, known: Iterable<string>): string | undefined {
  if (given.length > SHOWN_CHARACTERS) return undefined;
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(given.length / 3)) + 1;
  for (const name of known) {
    const apart = distance(given.toLowerCase(), name.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [name, apart];
  }
  return best;
}

/** ` Did you mean "x"?`, or nothing when no known name is close. */
export function didYouMean(given: string, known: Iterable<string>): string {
  const name = nearest(given, known);
  return name === undefined ? '' : ` Did you mean ${show(name)}?`;
}
