const LONGEST_CHUNK = 512;

/** A set in the order of its ids. It is kept in chunks, so that no change has to move all of it. */
export class SortedById<Item extends { readonly id: string }> {
  size = 0;
  private readonly chunks: Item[][] = [];

  add(item: Item): void {
    const { chunks } = this;
    this.size++;
    const place = Math.min(this.chunkOf(item.id), chunks.length - 1);
    const chunk = chunks[place];
    if (!chunk) return void chunks.push([item]);
    chunk.splice(placeIn(chunk, item.id), 0, item);
    if (chunk.length > LONGEST_CHUNK) chunks.splice(place + 1, 0, chunk.splice(LONGEST_CHUNK / 2));
  }

  /** The item must be in the set. */
  delete({ id }: Item): void {
    this.size--;
    const place = this.chunkOf(id);
    const chunk = this.chunks[place]!;
    chunk.splice(placeIn(chunk, id), 1);
    if (chunk.length === 0) this.chunks.splice(place, 1);
  }

  *after(id: string): Generator<Item> {
    for (let place = this.chunkOf(id); place < this.chunks.length; place++) {
      const chunk = this.chunks[place]!;
      for (let index = placeIn(chunk, id); index < chunk.length; index++) {
        if (chunk[index]!.id !== id) yield chunk[index]!;
      }
    }
  }

  private chunkOf(id: string): number {
    return firstWhere(this.chunks, (chunk) => chunk.at(-1)!.id >= id);
  }
}

function placeIn(chunk: readonly { id: string }[], id: string): number {
  return firstWhere(chunk, (item) => item.id >= id);
}

/** A binary search. Gives the length if no item holds. */
function firstWhere<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
