import { nearest } from '@beanery/core';

/**
 * The name that `given` is most likely a misspelling of. Only the part after their common beginning is compared, or
 * a long prefix would make any two keys look alike. `beneath` also tries the name without its last parts.
 */
export function nearestName(given: string, names: readonly string[], beneath = false): string | undefined {
  const starts = [0, ...Array.from(given.slice(0, 1000).matchAll(/[._]/g), ({ index }) => index + 1)];
  for (const start of starts.toReversed()) {
    const common = given.slice(0, start);
    const rests = names.filter((name) => name.startsWith(common)).map((name) => name.slice(start));
    if (rests.length === 0) continue;
    const ends = beneath ? starts.filter((next) => next > start).map((next) => next - 1) : [];
    for (const end of [given.length, ...ends.toReversed()]) {
      const rest = nearest(given.slice(start, end), rests);
      if (rest !== undefined) return common + rest;
    }
    return undefined;
  }
  return undefined;
}
