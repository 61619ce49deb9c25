import { ignore } from '@beanery/core';
import { currentFrame, DeadlockError } from '@beanery/transaction';
import { newId } from '../id.ts';
import type { Node } from '../node.ts';
import { countEntries, deleteEntry, putIfRoom } from '../statements/entries.ts';
import type { NewEntry } from '../work.ts';

export interface Slot {
  release(): Promise<void>;
}

/** A slot is an entry that lasts as long as its node. `onLost` is called if other nodes have taken it over. */
export async function takeSlot(
  node: Node,
  name: string,
  limit: number,
  onLost: () => void = ignore,
): Promise<Slot | undefined> {
  const { driver, membership, housekeeping } = node;
  const frame = currentFrame();
  const entry: NewEntry = { kind: `slot:${name}`, name: newId(), value: {}, until: 'node' };
  const remove = () => deleteEntry(node, entry.kind, entry.name);
  if (!node.isOpen) await node.open();
  // Looking first keeps a node that waits for a slot from writing at each try.
  if ((await driver.read(countEntries(node, entry.kind))) >= limit) return undefined;
  try {
    if (!(await driver.transact(() => putIfRoom(driver.fast, node, entry, limit), { frame }))) return undefined;
  } catch (error) {
    if (!(error instanceof DeadlockError)) housekeeping.later(remove);
    throw error;
  }
  membership.entries.note({ type: 'put', entry }, { limit, onLost });
  return {
    async release() {
      membership.entries.note({ type: 'delete', kind: entry.kind, name: entry.name });
      await driver.transact(remove, { frame: currentFrame() }).catch(() => housekeeping.later(remove));
    },
  };
}
