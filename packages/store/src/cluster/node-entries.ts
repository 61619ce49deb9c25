import type { BufferedChange } from '../commit/packed.ts';
import type { Script } from '../driver/script.ts';
import type { Node } from '../node.ts';
import { putIfAbsent, putIfRoom } from '../statements/entries.ts';
import type { NewEntry } from '../work.ts';

/** Of an entry that is one of a limited number. */
export interface Cap {
  readonly limit: number;
  /** The store lost the entry, and others have taken all the room since. */
  onLost(): void;
}

export const entryKey = ({ kind, name }: { kind: string; name: string }) => `${kind}\n${name}`;

/** The entries that last as long as this node, to be put back if the store loses them. */
export class NodeEntries {
  private readonly node: Node;
  private readonly entries = new Map<string, { entry: NewEntry; cap?: Cap }>();

  constructor(node: Node) {
    this.node = node;
  }

  get keys(): string[] {
    return [...this.entries.keys()];
  }

  has(key: string): boolean {
    return this.entries.has(key);
  }

  /** Follows a committed change. */
  note(change: BufferedChange, cap?: Cap): void {
    if (change.type === 'delete') this.entries.delete(entryKey(change));
    if (!('entry' in change)) return;
    const { entry } = change;
    if (entry.until === 'node') this.entries.set(entryKey(entry), { entry, cap });
    else this.entries.delete(entryKey(entry));
  }

  /** Gives the keys of those that found no room, for `lose` once this has committed. */
  *putBack(keys: readonly string[]): Script<string[]> {
    const { node } = this;
    const lost: string[] = [];
    for (const key of keys.toSorted()) {
      const { entry, cap } = this.entries.get(key) ?? {};
      if (!entry) continue;
      if (!cap) yield* putIfAbsent(node, entry);
      else if (!(yield* putIfRoom(node.driver.fast, node, entry, cap.limit))) lost.push(key);
    }
    return lost;
  }

  lose(keys: readonly string[]): void {
    for (const key of keys) {
      const cap = this.entries.get(key)?.cap;
      this.entries.delete(key);
      cap?.onLost();
    }
  }
}
