import { convert, typeOf } from './convert.ts';
import type { Entry, Found, Layer } from './layer.ts';
import type { Origin } from './origin.ts';
import { PrefixIndex } from './prefix-index.ts';
import { duplicate, MOST_BYTES, MOST_LEVELS, type Node, type Section, TOO_DEEP, toPlain } from './tree.ts';

/** A scalar, a list or an empty section. */
interface Leaf {
  readonly key: string;
  /** The keys as they were written, some perhaps with dots. */
  readonly path: readonly string[];
  readonly node: Node;
}

/** A long key above many short ones would otherwise fill the memory from a small file. */
const MOST_KEY_CHARACTERS = 16 * MOST_BYTES;

/** A JSON or YAML file, or an object, by dotted keys. */
export class Settings implements Layer {
  readonly name: string;
  readonly #origin: Origin;
  readonly #leaves = new Map<string, Leaf>();
  readonly #index: PrefixIndex<Leaf>;
  #keyCharacters = 0;

  constructor(root: Node | undefined, origin: Origin) {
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
      return { value: toPlain(node), text: 'text' in node ? node.text : undefined, place: this.#origin.at(node.line) };
    }
    const leaves = this.#index.startingWith(`${key}.`);
    if (leaves.length === 0 && (!node || isUnset(node))) return undefined;
    const section: Section = { members: new Map() };
    for (const leaf of leaves) graft(section, pathBelow(key, leaf), overridden(leaf, above));
    return { value: toPlain(section), place: this.#origin.at((node ?? leaves[0]!.node).line) };
  }

  hasUnder(prefix: string): boolean {
    return this.#index.startingWith(`${prefix}.`).length > 0;
  }

  strays(prefix: string, known: readonly string[]): Entry[] {
    const under = this.#index.startingWith(`${prefix}.`);
    if (under.length === 0) return [];
    const claimed = new Set(known.flatMap((key) => [this.#leaves.get(key), ...this.#index.startingWith(`${key}.`)]));
    // A section whose keys are all commented out is no mistake.
    const awaitsKeys = ({ key, node }: Leaf) =>
      (isUnset(node) || 'members' in node) && known.some((knownKey) => knownKey.startsWith(`${key}.`));
    return under
      .filter((leaf) => !claimed.has(leaf) && !awaitsKeys(leaf))
      .map(({ key, node }) => ({ name: key, place: this.#origin.at(node.line) }));
  }

  names(): string[] {
    return [...this.#leaves.values()].filter(({ node }) => !isUnset(node)).map(({ key }) => key);
  }

  spell(key: string): string {
    return key;
  }

  #collect(section: Section, parents: readonly string[]): void {
    for (const [name, node] of section.members) {
      const path = [...parents, name];
      if ('members' in node && node.members.size > 0 && path.length < MOST_LEVELS) this.#collect(node, path);
      else this.#add({ key: path.join('.'), path, node });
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

/** Text that replaces a value inside a section takes that value's type. */
function overridden({ key, node }: Leaf, above: Layer | undefined): Node {
  const replacement = above?.find(key);
  if (replacement) return { value: convert(key, replacement, typeOf(toPlain(node))) };
  return 'members' in node ? { members: new Map() } : node;
}

/** Below the section that is read, a key with dots, such as a host name, stays one key. */
function pathBelow(key: string, { path }: Leaf): string[] {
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
    const child = present ?? { members: new Map() };
    section.members.set(name!, child);
    graft(child, rest, node);
  }
}
