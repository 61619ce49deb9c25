import { detached } from '@beanery/transaction';
import type { Dispatcher } from '../dispatch/dispatcher.ts';
import type { Node } from '../node.ts';
import type { Effects } from '../statements/apply.ts';
import { promoteDeferred } from '../statements/groups.ts';
import { PAUSED_LANE } from '../statements/rows.ts';
import type { Unit } from './unit.ts';

/** Tells the node's other parts what a commit has done. */
export function followUp(node: Node, dispatcher: Dispatcher, { settlements, changes }: Unit, effects: Effects): void {
  for (const { claim, outcome } of settlements) {
    const { lane, dueAt, priority } = claim.work;
    claim.settled = true;
    if (outcome.type === 'release') {
      dispatcher.arrived({ lane, dueAt, priority, seq: claim.seq }, 0);
      continue;
    }
    const failed = 'error' in outcome && outcome.error !== undefined;
    if (outcome.type !== 'postpone') node.housekeeping.throughput.count(lane, failed ? 'failed' : 'done');
    if ('dueAt' in outcome) dispatcher.arrived({ lane, dueAt: outcome.dueAt, priority, seq: claim.seq });
  }
  for (const { lane, id, token } of effects.removed) dispatcher.removed(lane, id, token);
  for (const arrival of effects.arrivals) dispatcher.arrived(arrival);
  for (const name of effects.deferred) detached(() => void promote(node, dispatcher, name));
  for (const change of changes) {
    if (change.type === 'add') {
      if (change.work.group === undefined) dispatcher.arrived(change.work);
      continue;
    }
    if (change.type === 'packed') for (const arrival of change.arrivals) dispatcher.arrived(arrival);
    node.membership.entries.note(change);
    if (('entry' in change ? change.entry : (change as { kind?: string })).kind === PAUSED_LANE) dispatcher.lookAtAll();
  }
}

async function promote(node: Node, dispatcher: Dispatcher, name: string): Promise<void> {
  try {
    const heads = await node.driver.transact(() => promoteDeferred(node.driver.fast, node, name));
    for (const head of heads) dispatcher.arrived(head);
  } catch {
    node.housekeeping.audit.hasten();
  }
}
