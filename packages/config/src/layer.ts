/** What a key is set to, and where. */
export interface Found {
  readonly value: unknown;
  /** How a number or a boolean was written. */
  readonly text?: string;
  /** Completes "set in …". */
  readonly place: string;
  /** The value stands in a .env file's single quotes, by which a writer says that `${…}` is only text. */
  readonly verbatim?: boolean;
  /** The value comes from JSON, where a writer who means text uses quotes. */
  readonly typed?: boolean;
  /** The value is a service's URL or a link's name, as Kubernetes or Docker puts it in the environment. */
  readonly platform?: 'url' | 'name';
  /** The value's own name, where it stands in a section inside a list. */
  readonly member?: string;
  /** The single values in a section or a list, each with the key that it stands under. */
  parts?(): Iterable<[key: string, found: Found]>;
}

/** A key or a variable that stands in a layer. */
export interface Entry {
  readonly name: string;
  readonly place: string;
  /** A variable's text. */
  readonly value?: string;
}

/** The key that an unknown name is another word for. It gets the name as a variable's, such as DB_URL. */
export type Synonyms = (name: string, value: string | undefined) => string | undefined;

/** One source of settings. Keys are dotted; a layer of variables spells them in its own way. */
export interface Layer {
  readonly name: string;
  /** `above` may replace single values inside a section. */
  find(key: string, above?: Layer): Found | undefined;
  /** Also true of a key that is set wrongly: reading it says how. */
  has(key: string): boolean;
  hasUnder(prefix: string): boolean;
  /** The entries under the prefix that are neither one of the known keys nor beneath one. */
  strays(prefix: string, known: readonly string[]): Entry[];
  /** What is set here, and is neither one of the keys nor part of one's value. */
  unread(keys: readonly string[]): Iterable<Entry>;
  /** Why a key is unset although it seems to stand here. It completes "The key is not set: ". */
  slipAt?(key: string, isRead: (key: string) => boolean): string | undefined;
  /** Every name in the layer. */
  names(): Iterable<string>;
  /** The name that a key has here. */
  spell(key: string): string;
}
