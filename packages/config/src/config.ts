import { printable } from '@beanery/core';
import { convert, type ValueType } from './convert.ts';
import { doubtOfOverride, doubtsAbout } from './doubts.ts';
import { MissingKeyError, showKey } from './errors.ts';
import type { Found, Layer, Synonyms } from './layer.ts';
import { nearMisses, nearVariables } from './near-misses.ts';
import { expandPlaceholders } from './placeholders.ts';
import { givesWay } from './platform.ts';
import { nearestName } from './suggestion.ts';
import { variableName } from './variables.ts';

/** Each suggestion compares a name with every known key. */
const MOST_SUGGESTIONS = 50;

/** Settings by dotted key: those of a file or an object, with the environment on top. */
export class Config {
  readonly #environment: Layer;
  readonly #source: Layer | undefined;
  /** Every key that was looked up, set or not. */
  readonly #asked = new Set<string>();

  constructor(environment: Layer, source: Layer | undefined) {
    this.#environment = environment;
    this.#source = source;
  }

  has(key: string): boolean {
    this.#asked.add(key);
    return this.#layers(true).some((layer) => layer.has(key));
  }

  /** Undefined when the key is unset or null. With no type, the value as it was found. */
  read(key: string, type: 'string'): string | undefined;
  read(key: string, type: 'number' | 'duration' | 'limit'): number | undefined;
  read(key: string, type: 'boolean'): boolean | undefined;
  read(key: string, type?: ValueType): unknown;
  read(key: string, type?: ValueType): unknown {
    const found = this.#find(key, type);
    return found && convert(key, found, type);
  }

  /** Warnings of what `read` gives for this key and type, where that is probably not what was meant. */
  doubts(key: string, type?: ValueType): string[] {
    const found = this.#find(key, type);
    if (!found) return [];
    if (found.platform) return doubtOfOverride(key, found, this.#source?.find(key));
    return doubtsAbout(key, found, type, {
      isKey: (name) => this.#source?.has(name) ?? false,
      isVariable: (name) => this.#layers(true).some((layer) => layer.has(name)),
    });
  }

  /** Names a key and where it is set, for a message. Undefined when it is unset. */
  locate(key: string): string | undefined {
    const found = this.#find(key, 'string');
    return found && `${showKey(key)}, set in ${found.place}`;
  }

  /** Warnings of settings that nothing has read, and that look meant for a key that was asked for. Call it last. */
  nearMisses(): string[] {
    return nearMisses([...this.#asked], this.#environment, this.#source);
  }

  /** Warnings of variables under the prefix that nothing has read, and that look meant for one of these keys. */
  nearVariables(prefix: string, keys: readonly string[], synonyms: Synonyms): string[] {
    return this.#layers(true).flatMap((layer) => nearVariables(prefix, keys, [...this.#asked], layer, synonyms));
  }

  /** What to say of a required key that is unset. */
  missing(key: string): string {
    const slip = this.#source?.slipAt?.(key, (other) => this.#asked.has(other));
    if (slip) return `The key ${showKey(key)} is not set: ${slip}`;
    const variable = `the environment variable ${printable(variableName(key))}`;
    if (this.#environment.find(key)?.platform === 'url') {
      return (
        `The key ${showKey(key)} is not set: ${variable} holds the URL that Kubernetes or Docker sets for a service. ` +
        'Set the key in the config, or set that variable yourself.'
      );
    }
    const source = this.#source;
    const remedy = source
      ? `Set ${source.spell(key) === key ? 'it' : printable(source.spell(key))} in ${source.name}, or set ${variable}.`
      : `Set ${variable}, or give the container a config that has it.`;
    // Among the many variables of an environment, some name is always near to a short one.
    const hint = this.#layers(key.length > 5)
      .map((layer) => ({ layer, name: nearestName(layer.spell(key), [...layer.names()]) }))
      .find(({ name }) => name !== undefined);
    const near = hint ? ` Did you mean ${showKey(hint.name!)}, which is set in ${hint.layer.name}?` : '';
    return `The key ${showKey(key)} is not set. ${remedy}${near}`;
  }

  /** Replaces `${key}` and `${key:default}`, and tells `onKey` of each key. */
  expand(text: string, onKey?: (key: string) => void): string {
    return expandPlaceholders(text, (key, fallback) => {
      onKey?.(key);
      const value = this.read(key, 'string') ?? fallback;
      if (value === undefined) throw new MissingKeyError(this.missing(key));
      return value;
    });
  }

  hasUnder(prefix: string): boolean {
    return this.#environment.hasUnder(prefix) || (this.#source?.hasUnder(prefix) ?? false);
  }

  /** A sentence for each key under the prefix that is neither a known key (given in full) nor beneath one. */
  strays(
    prefix: string,
    knownKeys: Iterable<string>,
    options?: { environment?: boolean; synonyms?: Synonyms },
  ): string[] {
    const known = [...knownKeys];
    return this.#layers(options?.environment ?? true).flatMap((layer) => {
      const strays = layer.strays(prefix, known);
      const spelt = strays.length > 0 ? known.map((key) => layer.spell(key)) : [];
      return strays.map(({ name, place, value }, index) => {
        const suggest = () => {
          const meant = options?.synonyms?.(variableName(name), value);
          return meant === undefined ? nearestName(layer.spell(name), spelt, true) : layer.spell(meant);
        };
        const near = index < MOST_SUGGESTIONS ? suggest() : undefined;
        return `${showKey(name)}, set in ${place}, is no known setting.${near ? ` Did you mean ${showKey(near)}?` : ''}`;
      });
    });
  }

  #find(key: string, type: ValueType | undefined): Found | undefined {
    this.#asked.add(key);
    const variable = this.#environment.find(key);
    if (variable && !givesWay(variable, type, () => this.#source?.find(key)?.value)) return variable;
    return this.#source?.find(key, this.#environment);
  }

  #layers(withEnvironment: boolean): Layer[] {
    return [...(this.#source ? [this.#source] : []), ...(withEnvironment ? [this.#environment] : [])];
  }
}
