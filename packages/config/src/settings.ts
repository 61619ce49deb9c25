import { convert, typeOf } from './convert.ts';
import { showKey } from './errors.ts';
import type { Entry, Found, Layer } from './layer.ts';
import type { Origin } from './origin.ts';
import { givesWay } from './platform.ts';
import { PrefixIndex } from './prefix-index.ts';
import { duplicate, MOST_BYTES, MOST_LEVELS, type Node, type Scalar, type Section, TOO_DEEP, toPlain } from './tree.ts';

/** A scalar, a list or an empty section. */
interface Leaf {
  readonly key: string;
  /** The keys above it as they were written, some perhaps with dots. The leaves of one section share the array. */
  readonly parents: readonly string[];
  readonly name: string;
  readonly node: Node;
}

/** A long key above many short ones would otherwise fill the memory from a small file. */
const MOST_KEY_CHARACTERS = 16 * MOST_BYTES;
/** Aliases can make half a million keys, and the errors about all of them would not fit in memory. */
const MOST_STRAYS = 1000;
/** Stands for every empty section, of which there can be as many. `graft` never adds to it. */
const EMPTY: Section = { members: new Map() };

/** A JSON or YAML file, or an object, by dotted keys. */
export class Settings implements Layer {
  readonly name: string;
  readonly #origin: Origin;
  readonly #leaves = new Map<string, Leaf>();
  readonly #index: PrefixIndex<Leaf>;
  readonly #typed: boolean;
  #keyCharacters = 0;

  constructor(root: Node | undefined, origin: Origin, { typed = false } = {}) {
    this.#typed = typed;
    this.name = origin.name;
    this.#origin = origin;
    if (root && !('members' in root)) {
      throw origin.fault(root.line, 'keys with values are expected, as in "port": 80, not a list or a single value.');
    }
    if (root) this.#collect(root, []);
    this.#index = new PrefixIndex([...this.#leaves.values()], (leaf) => leaf.key);
  }

  find(key: string, above?: Layer): Found | undefined {
    const node = this.#leaves.get(key)?.node;
    if (node && !('members' in node) && !isUnset(node)) {
      if ('value' in node) return this.#found(node);
      return { value: toPlain(node), place: this.#origin.at(node.line), parts: () => this.#parts(key, node) };
    }
    const leaves = this.#index.startingWith(`${key}.`);
    if (leaves.length === 0 && (!node || isUnset(node))) return undefined;
    const section: Section = { members: new Map() };
    for (const leaf of leaves) graft(section, pathBelow(key, leaf), overridden(leaf, above));
    const place = this.#origin.at((node ?? leaves[0]!.node).line);
    return { value: toPlain(section), place, parts: () => this.#partsOfSection(leaves, above) };
  }

  has(key: string): boolean {
    const node = this.#leaves.get(key)?.node;
    return (node !== undefined && !isUnset(node)) || this.hasUnder(key);
  }

  hasUnder(prefix: string): boolean {
    return this.#index.startingWith(`${prefix}.`).length > 0;
  }

  strays(prefix: string, known: readonly string[]): Entry[] {
    const under = this.#index.startingWith(`${prefix}.`);
    if (under.length === 0) return [];
    const claimed = this.#claimedBy(known);
    // A section whose keys are all commented out is no mistake.
    const awaitsKeys = ({ key, node }: Leaf) =>
      (isUnset(node) || 'members' in node) && known.some((knownKey) => knownKey.startsWith(`${key}.`));
    return under
      .filter((leaf) => !claimed.has(leaf) && !awaitsKeys(leaf))
      .slice(0, MOST_STRAYS)
      .map(({ key, node }) => ({ name: key, place: this.#origin.at(node.line) }));
  }

  *unread(keys: readonly string[]): Generator<Entry> {
    const claimed = this.#claimedBy(keys);
    for (const leaf of this.#leaves.values()) {
      if (!claimed.has(leaf) && !isUnset(leaf.node)) yield { name: leaf.key, place: this.#origin.at(leaf.node.line) };
    }
  }

  slipAt(key: string, isRead: (key: string) => boolean): string | undefined {
    const own = this.#leaves.get(key)?.node;
    if (own) {
      if (!('lostToComment' in own)) return undefined;
      return `its value in ${this.#origin.at(own.line)} begins with #, and so is a comment. Put the value in quotes.`;
    }
    const segments = key.split('.');
    for (let depth = 1; depth < segments.length; depth++) {
      const parent = segments.slice(0, depth).join('.');
      const node = this.#leaves.get(parent)?.node;
      if (!node || isRead(parent)) continue;
      const where = `${showKey(parent)}, in ${this.#origin.at(node.line)},`;
      const child = segments[depth]!;
      if ('items' in node && node.items.some((item) => 'members' in item && item.members.has(child))) {
        return `${where} is a list. Remove the dashes before its keys.`;
      }
      if ('value' in node && typeof node.value === 'string' && /^[^\s:=/]+\s*[:=](?!\/)/.test(node.value)) {
        if (node.value.includes(child))
          return `${where} is one piece of text. Write a colon and a space after each key.`;
      }
      const outdented = segments.toSpliced(depth - 1, 1).join('.');
      if (isUnset(node) && this.#leaves.has(outdented) && !isRead(outdented)) {
        return `${where} is empty, and ${showKey(outdented)} stands beside it. Indent that key.`;
      }
    }
    return undefined;
  }

  names(): string[] {
    return [...this.#leaves.values()].filter(({ node }) => !isUnset(node)).map(({ key }) => key);
  }

  spell(key: string): string {
    return key;
  }

  #claimedBy(keys: readonly string[]): Set<Leaf | undefined> {
    return new Set(keys.flatMap((key) => [this.#leaves.get(key), ...this.#index.startingWith(`${key}.`)]));
  }

  #found({ value, text, line }: Scalar): Found {
    return { value, text, place: this.#origin.at(line), typed: this.#typed };
  }

  *#parts(key: string, node: Node, member?: string): Generator<[string, Found]> {
    if ('value' in node) yield [key, { ...this.#found(node), member }];
    else if ('items' in node) for (const item of node.items) yield* this.#parts(key, item, member);
    else for (const [name, child] of node.members) yield* this.#parts(key, child, name);
  }

  *#partsOfSection(leaves: Leaf[], above: Layer | undefined): Generator<[string, Found]> {
    for (const leaf of leaves) {
      const replacement = replacementOf(leaf, above);
      if (!replacement) yield* this.#parts(leaf.key, leaf.node);
      else
        yield [leaf.key, { ...replacement, value: toPlain(overridden(leaf, above)), text: String(replacement.value) }];
    }
  }

  #collect(section: Section, parents: readonly string[]): void {
    for (const [name, node] of section.members) {
      const path = [...parents, name];
      if ('members' in node && node.members.size > 0 && path.length < MOST_LEVELS) this.#collect(node, path);
      else this.#add({ key: path.join('.'), parents, name, node });
    }
  }

  #add(leaf: Leaf): void {
    const { key, node } = leaf;
    if (!fitsIn(node, MOST_LEVELS - key.split('.').length)) throw this.#origin.fault(node.line, TOO_DEEP);
    if ((this.#keyCharacters += key.length) > MOST_KEY_CHARACTERS) {
      throw this.#origin.fault(node.line, 'the keys, written out in full, pass the limit of 16 MiB.');
    }
    const earlier = this.#leaves.get(key);
    if (earlier) throw duplicate(key, earlier.node.line, node.line, this.#origin);
    this.#leaves.set(key, leaf);
  }
}

function isUnset(node: Node): boolean {
  return 'value' in node && (node.value === null || node.value === undefined);
}

function fitsIn(node: Node, levels: number): boolean {
  if ('value' in node) return levels >= 0;
  const children = 'items' in node ? node.items : [...node.members.values()];
  return levels > 0 && children.every((child) => fitsIn(child, levels - 1));
}

function replacementOf({ key, node }: Leaf, above: Layer | undefined): Found | undefined {
  const found = above?.find(key);
  if (!found) return undefined;
  const value = toPlain(node);
  return givesWay(found, typeOf(value), () => value) ? undefined : found;
}

/** Text that replaces a value inside a section takes that value's type. */
function overridden(leaf: Leaf, above: Layer | undefined): Node {
  const { key, node } = leaf;
  const replacement = replacementOf(leaf, above);
  if (replacement) return { value: convert(key, replacement, typeOf(toPlain(node))) };
  return 'members' in node ? EMPTY : node;
}

/** Below the section that is read, a key with dots, such as a host name, stays one key. */
function pathBelow(key: string, { parents, name }: Leaf): string[] {
  const path = [...parents, name];
  let skipped = key.length + 1;
  let index = 0;
  while (skipped > path[index]!.length) skipped -= path[index++]!.length + 1;
  return skipped === 0 ? path.slice(index) : [...path[index]!.slice(skipped).split('.'), ...path.slice(index + 1)];
}

/** Where `log` and `log.file` both have a value, the longer key keeps its dot. */
function graft(section: Section, [name, ...rest]: string[], node: Node): void {
  const present = section.members.get(name!);
  if (rest.length === 0) {
    if (present && 'members' in present) {
      if ('members' in node) return;
      for (const [key, member] of present.members) section.members.set(`${name}.${key}`, member);
    }
    section.members.set(name!, node);
  } else if (present && !('members' in present)) {
    graft(section, [`${name}.${rest[0]}`, ...rest.slice(1)], node);
  } else {
    const child = present && present !== EMPTY ? present : { members: new Map() };
    section.members.set(name!, child);
    graft(child, rest, node);
  }
}
