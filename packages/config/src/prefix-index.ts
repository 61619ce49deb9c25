/** Finds the items whose key begins with some text, without looking at the others. */
export class PrefixIndex<Item> {
  readonly #items: readonly Item[];
  readonly #keys: string[];
  /** The positions of the items, in the order of their keys. */
  readonly #sorted: number[];

  constructor(items: readonly Item[], keyOf: (item: Item) => string) {
    const keys = (this.#keys = items.map(keyOf));
    this.#items = items;
    this.#sorted = [...keys.keys()].sort((a, b) => (keys[a]! < keys[b]! ? -1 : Number(keys[a]! > keys[b]!)));
  }

  /** In the order in which they were given. */
  startingWith(prefix: string): Item[] {
    const from = this.#firstNotBefore(prefix);
    let to = from;
    while (to < this.#sorted.length && this.#keyAt(to).startsWith(prefix)) to++;
    return this.#sorted
      .slice(from, to)
      .sort((a, b) => a - b)
      .map((position) => this.#items[position]!);
  }

  #keyAt(rank: number): string {
    return this.#keys[this.#sorted[rank]!]!;
  }

  #firstNotBefore(key: string): number {
    let low = 0;
    let high = this.#sorted.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#keyAt(middle) < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
