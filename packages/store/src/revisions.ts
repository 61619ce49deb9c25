import { EntryExistsError } from './errors.ts';
import { newId } from './id.ts';
import type { Store } from './store.ts';
import type { Change } from './work.ts';

/** These entries order the changes to schedules and subscriptions within one store, and mean nothing in another. */
export const REVISION_ENTRIES = 'schedule-revision';
const CURRENT = 'current';
/** How long a used revision is remembered, which is far longer than any node takes between reading and writing. */
const REMEMBERED = 3_600_000;
const MOST_TRIES = 200;

/** What a node wants to change of the stored schedules or subscriptions, given what it has just read of them. */
export interface Revision {
  readonly changes: Change[];
  /** Called once the changes are stored, also if there were none. */
  onCommit?(): void;
}

/**
 * Commits what the plans decide, all or nothing. If another node has done so since they began to read, or an entry
 * that they create exists, they plan again.
 */
export async function revise(store: Store, ...plans: (() => Promise<Revision>)[]): Promise<void> {
  for (let tries = 1; ; tries++) {
    const [current] = await store.entries(REVISION_ENTRIES, CURRENT);
    const revisions: Revision[] = [];
    for (const plan of plans) revisions.push(await plan());
    const changes = revisions.flatMap((revision) => revision.changes);
    try {
      if (changes.length > 0) await store.write([...useUp(current?.value.revision, store.now()), ...changes]);
    } catch (error) {
      if (error instanceof EntryExistsError && tries < MOST_TRIES) continue;
      throw error;
    }
    for (const revision of revisions) revision.onCommit?.();
    return;
  }
}

/** Only one node can create the entry which says that a revision is used. */
function useUp(revision: unknown, now: number): Change[] {
  const used = `used ${String(revision ?? 'none')}`;
  return [
    { type: 'create', entry: { kind: REVISION_ENTRIES, name: used, value: {}, until: now + REMEMBERED } },
    { type: 'put', entry: { kind: REVISION_ENTRIES, name: CURRENT, value: { revision: newId() } } },
  ];
}
