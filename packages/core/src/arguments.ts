import { InvalidArgumentError } from './errors.ts';
import { didYouMean, show } from './wording.ts';

/** Refuses options that are no object or hold an unknown key, since a misspelt option would be ignored in silence. */
export function checkOptions(options: unknown, known: readonly string[], what: string): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new InvalidArgumentError(`${what} must be an object, not ${show(options)}.`);
  }
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    const hint = didYouMean(key, known) || (known.length ? ` The options are ${known.join(', ')}.` : '');
    throw new InvalidArgumentError(`${what} has no option ${show(key)}.${hint}`);
  }
}

export function checkInteger(value: unknown, what: string, min: number, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
  throw new InvalidArgumentError(`${what} must be a whole number ${range}, not ${show(value)}.`);
}

export function checkBoolean(value: unknown, what: string): boolean {
  if (typeof value === 'boolean') return value;
  throw new InvalidArgumentError(`${what} must be true or false, not ${show(value)}.`);
}

export function checkChoice<const Choice extends string>(
  value: unknown,
  choices: readonly Choice[],
  what: string,
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new InvalidArgumentError(`${what} must be one of ${choices.join(', ')}, not ${show(value)}.`);
}

/** Text that both databases store and compare unchanged: not empty, no NUL, no half of a surrogate pair. */
export function checkText(value: unknown, what: string, maxLength: number): string {
  if (typeof value !== 'string' || value === '') {
    throw new InvalidArgumentError(`${what} must be a string that is not empty, not ${show(value)}.`);
  }
  if (value.length > maxLength) {
    throw new InvalidArgumentError(`${what} has ${value.length} characters; the limit is ${maxLength}. Shorten it.`);
  }
  if (value.includes('\0') || /\p{Surrogate}/u.test(value)) {
    throw new InvalidArgumentError(`${what} holds a NUL or half of a surrogate pair, which cannot be stored as text.`);
  }
  return value;
}
