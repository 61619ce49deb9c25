/** Finds the items whose key begins with some text, without looking at the others. */
export class PrefixIndex<Item> {
  readonly #sorted: { key: string; item: Item; position: number }[];

  constructor(items: readonly Item[], keyOf: (item: Item) => string) {
    this.#sorted = items.map((item, position) => ({ key: keyOf(item), item, position }));
    this.#sorted.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
  }

  /** In the order in which they were given. */
  startingWith(prefix: string): Item[] {
    const from = this.#firstNotBefore(prefix);
    let to = from;
    while (this.#sorted[to]?.key.startsWith(prefix)) to++;
    return this.#sorted
      .slice(from, to)
      .sort((a, b) => a.position - b.position)
      .map(({ item }) => item);
  }

  #firstNotBefore(key: string): number {
    let low = 0;
    let high = this.#sorted.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#sorted[middle]!.key < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
