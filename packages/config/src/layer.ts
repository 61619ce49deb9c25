/** What a key is set to, and where. */
export interface Found {
  readonly value: unknown;
  /** How a number or a boolean was written. */
  readonly text?: string;
  /** Completes "set in …". */
  readonly place: string;
}

/** A key or a variable that stands in a layer. */
export interface Entry {
  readonly name: string;
  readonly place: string;
}

/** One source of settings. Keys are dotted; a layer of variables spells them in its own way. */
export interface Layer {
  readonly name: string;
  /** `above` may replace single values inside a section. */
  find(key: string, above?: Layer): Found | undefined;
  hasUnder(prefix: string): boolean;
  /** The entries under the prefix that are neither one of the known keys nor beneath one. */
  strays(prefix: string, known: readonly string[]): Entry[];
  /** Every name in the layer. */
  names(): Iterable<string>;
  /** The name that a key has here. */
  spell(key: string): string;
}
