import { type Change, EntryExistsError, newId, type Store } from '@beanery/store';

/** These entries order the changes within one store, and mean nothing in another. */
export const REVISION_ENTRIES = 'schedule-revision';
const CURRENT = 'current';
/** How long a used revision is remembered, which is far longer than any node takes between reading and writing. */
const REMEMBERED = 3_600_000;
const MOST_TRIES = 200;

/**
 * Commits what `plan` decides, unless another node has done so since `plan` began to read: then it plans again.
 * Each commit uses up the current revision, and only one node can create the entry that says so.
 */
export async function revise(store: Store, plan: () => Promise<Change[]>): Promise<void> {
  for (let tries = 1; ; tries++) {
    const [current] = await store.entries(REVISION_ENTRIES, CURRENT);
    const changes = await plan();
    if (changes.length === 0) return;
    const used = `used ${String(current?.value.revision ?? 'none')}`;
    try {
      return await store.write([
        { type: 'create', entry: { kind: REVISION_ENTRIES, name: used, value: {}, until: store.now() + REMEMBERED } },
        { type: 'put', entry: { kind: REVISION_ENTRIES, name: CURRENT, value: { revision: newId() } } },
        ...changes,
      ]);
    } catch (error) {
      if (!(error instanceof EntryExistsError) || tries === MOST_TRIES) throw error;
    }
  }
}
