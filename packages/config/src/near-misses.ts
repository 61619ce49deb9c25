import { showKey } from './errors.ts';
import type { Entry, Layer, Synonyms } from './layer.ts';
import { lettersOf, variableName, Variables } from './variables.ts';

/** Each is compared with every key, in several ways. */
const MOST_VARIABLES = 200;

/**
 * A file or an environment may hold settings of other programs, so these warnings ask for a much closer likeness
 * than the suggestion in an error does.
 */
export function nearMisses(asked: readonly string[], environment: Layer, source: Layer | undefined): string[] {
  const notInEnvironment = asked.filter((key) => !environment.has(key));
  // Among the many variables of an environment, some name is always near to a bare word.
  const warnings = misspelt(
    notInEnvironment.filter((key) => variableName(key).includes('_')),
    asked,
    environment,
  );
  if (!source) return warnings;
  const unset = notInEnvironment.filter((key) => !source.has(key));
  const read = new Set(asked);
  const slips = unset.flatMap((key) => {
    const slip = source.slipAt?.(key, (other) => read.has(other));
    return slip ? [`The key ${showKey(key)} is not set: ${slip}`] : [];
  });
  return [...warnings, ...misspelt(unset, asked, source), ...slips];
}

/**
 * Under a prefix of its own, a variable is also near when it adds words to a key, leaves out its section or is a synonym.
 * A key that ends in a dot stands for a whole section.
 */
export function nearVariables(
  prefix: string,
  keys: readonly string[],
  asked: string[],
  layer: Layer,
  synonyms: Synonyms,
): string[] {
  if (!(layer instanceof Variables) || !layer.hasUnder(prefix)) return [];
  const start = `${variableName(prefix)}_`;
  const unset = keys.filter((key) => !layer.has(key)).map(variableName);
  const sections = keys.filter((key) => key.endsWith('.')).map(variableName);
  // What stands in a section that is spelt right is for that section to judge.
  const isCandidate = (name: string) => name.startsWith(start) && !sections.some((section) => name.startsWith(section));
  const candidates = [...layer.unread(asked)].filter(({ name }) => isCandidate(variableName(name)));
  return candidates.slice(0, MOST_VARIABLES).flatMap((entry) => {
    const name = variableName(entry.name);
    const beginnings = [...`${name.slice(0, 200)}_`.matchAll(/_/g)].map(({ index }) => name.slice(0, index));
    const synonym = synonyms(name, entry.value);
    const meant =
      unset.find((key) => synonym !== undefined && key === variableName(synonym)) ??
      unset.find((key) => isNear(name, key)) ??
      unset.findLast((key) => start + key.slice(start.length).replace(/^[^_]+_/, '') === name) ??
      unset.find((key) => beginnings.some((beginning) => isNear(beginning, key)));
    return meant === undefined ? [] : [ignored(entry, meant.replace(/_$/, '_…'))];
  });
}

function misspelt(unset: readonly string[], asked: readonly string[], layer: Layer): string[] {
  if (unset.length === 0) return [];
  // One slip of the finger changes a name's length by one at most, and leaves either its head or its tail as it is.
  const byLength = new Map<number, { key: string; head: string; tail: string }[]>();
  for (const key of unset) {
    const letters = lettersOf(key);
    const half = letters.length >> 1;
    const wanted = { key, head: letters.slice(0, half - 1), tail: letters.slice(half + 1) };
    for (const length of [letters.length - 1, letters.length, letters.length + 1]) {
      if (!byLength.get(length)?.push(wanted)) byLength.set(length, [wanted]);
    }
  }
  const warnings = new Map<string, string>();
  for (const entry of layer.unread(asked)) {
    const letters = lettersOf(entry.name);
    const meant = byLength
      .get(letters.length)
      ?.find(({ key, head, tail }) => (letters.startsWith(head) || letters.endsWith(tail)) && isNear(entry.name, key));
    if (meant) warnings.set(meant.key, ignored(entry, layer.spell(meant.key)));
  }
  return [...warnings.values()];
}

function ignored({ name, place }: Entry, meant: string): string {
  return `${showKey(name)}, set in ${place}, is ignored, since nothing reads it. Did you mean ${showKey(meant)}?`;
}

/** The same letters whatever their case and separators, or those with one letter added, dropped, swapped or changed. */
function isNear(name: string, key: string): boolean {
  const [given, wanted] = [lettersOf(name), lettersOf(key)];
  if (given === wanted) return true;
  let from = 0;
  while (given[from] === wanted[from]) from++;
  let kept = 0;
  while (kept < Math.min(given.length, wanted.length) - from && given.at(-1 - kept) === wanted.at(-1 - kept)) kept++;
  const [typed, meant] = [given.slice(from, given.length - kept), wanted.slice(from, wanted.length - kept)];
  // Numbered keys, such as db1 and db2, are siblings. So are short words, such as port and sort.
  if (typed.length > 2 || /\d/.test(typed + meant)) return false;
  const word = wordAt(key, from).length;
  if (typed.length + meant.length === 1) return word >= 4;
  if (typed.length === 1 && meant.length === 1) return word >= 5;
  return typed.length === 2 && meant === `${typed[1]}${typed[0]}`;
}

/** The word of the key that holds its letter number `index`, or else its last word. */
function wordAt(key: string, index: number): string {
  const words = variableName(key).split('_').filter(Boolean);
  let end = 0;
  return words.find((word) => (end += word.length) > index) ?? words.at(-1) ?? '';
}
