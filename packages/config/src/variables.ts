import { printable } from '@beanery/core';
import { InvalidConfigError, showKey } from './errors.ts';
import type { Entry, Found, Layer } from './layer.ts';
import { isLinkName, isServiceUrl, platformTest } from './platform.ts';
import { PrefixIndex } from './prefix-index.ts';

export interface Variable {
  readonly name: string;
  readonly value: string;
  /** The file and line; undefined in the environment. */
  readonly place?: string;
  readonly verbatim?: boolean;
}

const SEPARATORS = /[^\p{L}\p{N}]+/gu;
const HUMPS = /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu;

/** The usual name of a key's variable: `db.poolSize` is DB_POOL_SIZE. */
export function variableName(key: string): string {
  return key.replace(HUMPS, '_').replace(SEPARATORS, '_').toUpperCase();
}

/** The environment, or a .env file. */
export class Variables implements Layer {
  readonly name: string;
  readonly #variables: readonly Variable[];
  readonly #index: PrefixIndex<Variable>;

  constructor(name: string, variables: readonly Variable[]) {
    this.name = name;
    this.#variables = variables;
    this.#index = new PrefixIndex(variables, (variable) => lettersOf(variable.name));
  }

  find(key: string): Found | undefined {
    const matching = this.#matching(key, /^$/);
    // Another spelling of the name is the user's own, and no rival of the platform's.
    const own = matching.filter((variable) => !platformOf(variable));
    const [first, ...others] = own.length > 0 ? own : matching;
    if (!first) return undefined;
    const rival = others.find(({ value }) => value !== first.value);
    if (!rival)
      return { value: first.value, place: placeOf(first), verbatim: first.verbatim, platform: platformOf(first) };
    throw new InvalidConfigError(
      `The key ${showKey(key)} is set twice, in ${placeOf(first)} and in ${placeOf(rival)}. Remove one of the two.`,
    );
  }

  has(key: string): boolean {
    return this.#matching(key, /^$/).length > 0;
  }

  hasUnder(prefix: string): boolean {
    return this.#under(prefix).length > 0;
  }

  strays(prefix: string, known: readonly string[]): Entry[] {
    const under = this.#under(prefix);
    if (under.length === 0) return [];
    return this.#unclaimed(under, known, /^(_|$)/);
  }

  unread(keys: readonly string[]): Entry[] {
    return this.#unclaimed(this.#variables, keys, /^$/);
  }

  names(): string[] {
    return this.#variables.map(({ name }) => name);
  }

  spell(key: string): string {
    return variableName(key);
  }

  #unclaimed(variables: readonly Variable[], keys: readonly string[], rest: RegExp): Entry[] {
    const claimed = new Set(keys.flatMap((key) => this.#matching(key, rest)));
    const isPlatforms = platformTest(this.#variables);
    return variables
      .filter((variable) => !claimed.has(variable) && !isPlatforms(variable))
      .map(({ name, value, place = this.name }) => ({ name, value, place }));
  }

  #under(prefix: string): Variable[] {
    return this.#matching(prefix, /^_/);
  }

  /** The variables whose name is the key and then something that `rest` accepts. */
  #matching(key: string, rest: RegExp): Variable[] {
    const letters = lettersOf(key);
    const candidates = letters === '' ? [] : this.#index.startingWith(letters);
    if (candidates.length === 0) return candidates;
    const pattern = patternOf(key);
    return candidates.filter(({ name }) => {
      const spelt = name.replace(SEPARATORS, '_').toUpperCase();
      return pattern.test(spelt) && rest.test(spelt.replace(pattern, ''));
    });
  }
}

function platformOf(variable: Variable): Found['platform'] {
  if (variable.place !== undefined) return undefined;
  if (isServiceUrl(variable)) return 'url';
  return variable.name.endsWith('_NAME') && isLinkName(variable.value) ? 'name' : undefined;
}

function placeOf({ name, place }: Variable): string {
  return place ?? `the environment variable ${printable(name)}`;
}

export function lettersOf(name: string): string {
  return name.replace(SEPARATORS, '').toUpperCase();
}

/** Matches the key at the start of a name. A dot must be an underscore there; a hump, a dash or an underscore may be. */
function patternOf(key: string): RegExp {
  const segments = key.split('.').map((segment) => variableName(segment).split('_').filter(Boolean).join('_?'));
  const name = variableName(key);
  return new RegExp(
    `^${name.startsWith('_') ? '_' : ''}${segments.filter(Boolean).join('_')}${name.endsWith('_') ? '_' : ''}`,
  );
}
