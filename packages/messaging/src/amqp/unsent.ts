import type { Store, Work } from '@beanery/store';
import { readDestination, type Target } from '../destination.ts';
import { envelopeOf } from '../envelope.ts';
import { OUTBOX } from '../lanes.ts';

const READ_AT_ONCE = 100;

/**
 * The outbox's dead letters for one destination, in the order of their ids, with the group that their sender gave.
 * A bare name stands for both the queue and the topic of that name.
 */
export async function findUnsent(store: Store, destination: unknown, limit: number, after?: string): Promise<Work[]> {
  const wantedKind = (destination as Partial<Target>).kind;
  const wantedName = readDestination(destination, wantedKind ?? 'queue').name;
  const kinds: string[] = wantedKind ? [wantedKind] : ['queue', 'topic'];
  const found: Work[] = [];
  while (found.length < limit) {
    const page = await store.find({ ...OUTBOX, state: 'failed' }, { limit: READ_AT_ONCE, after });
    for (const work of page) {
      const { kind, name, group } = envelopeOf(work).to!;
      if (name === wantedName && kinds.includes(kind)) found.push({ ...work, group });
    }
    if (page.length < READ_AT_ONCE) break;
    after = page.at(-1)!.id;
  }
  return found.slice(0, limit);
}
