import type { Admin, Work } from '@beanery/store';
import type { Page } from './operations.ts';

/** Each may have a large payload. */
const READ_AT_ONCE = 25;
/** A page is held, turned into JSON and printed, so it takes several times this. */
const MOST_CHARACTERS = 16 * 1024 * 1024;

/** Describes the first `limit` rows, or fewer where their texts are very long. `describe` may leave work out. */
export async function describePage<Item>(
  admin: Admin,
  rows: readonly { id: string; cursor: string }[],
  limit: number,
  describe: (work: Work) => Item | undefined,
): Promise<Page<Item>> {
  const items: Item[] = [];
  const ids = rows.slice(0, limit).map(({ id }) => id);
  const endingAt = (place: number) => ({ items, next: place + 1 < rows.length ? rows[place]!.cursor : undefined });
  let characters = 0;
  for (let start = 0; start < ids.length; start += READ_AT_ONCE) {
    for (const work of await admin.works(ids.slice(start, start + READ_AT_ONCE))) {
      const item = describe(work);
      if (item === undefined) continue;
      items.push(item);
      characters += JSON.stringify(item).length;
      if (characters > MOST_CHARACTERS) return endingAt(ids.indexOf(work.id));
    }
  }
  return endingAt(ids.length - 1);
}
