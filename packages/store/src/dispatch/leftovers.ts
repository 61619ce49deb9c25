import { setTimeout as sleep } from 'node:timers/promises';
import { ignore } from '@beanery/core';
import type { Outcome } from '../consumer.ts';
import { isOutage } from '../driver/outage.ts';
import type { Node } from '../node.ts';
import { backoff, DEFAULT_BACKOFF } from '../retry.ts';
import type { Change } from '../work.ts';
import type { HeldClaim } from './held-claim.ts';

const BETWEEN_TRIES = { delay: 100, factor: 2, maxDelay: 2000 };

/** A claim lasts as long as its node, so one that is not settled would be stuck. This keeps trying. */
export async function settleEventually(node: Node, claim: HeldClaim, outcome: Outcome, changes?: readonly Change[]) {
  for (let tries = 1; !claim.settled && !claim.aborted && !node.closed; tries++) {
    try {
      await claim.store(outcome, changes);
    } catch (error) {
      if (claim.aborted) return;
      node.troubles.note('commit', error);
      if (!isOutage(error)) [outcome, changes] = [retryLater(node, claim), undefined];
      await sleep(backoff(BETWEEN_TRIES, tries), undefined, { ref: false });
    }
  }
}

/** For a claim whose handler has ended without a commit that settles it. */
export async function settleLeftover(node: Node, claim: HeldClaim, failure?: { error: unknown }): Promise<void> {
  const last = claim.lastSettle;
  const error: unknown = await last?.commit.then(ignore, (reason: unknown) => reason);
  if (claim.settled || claim.aborted) return;
  if (last && isOutage(error)) return settleEventually(node, claim, last.outcome, last.changes);
  if (!claim.inDoubt) {
    node.log.error(`The work ${claim.label} was left unfinished, and will be tried again.`, failure?.error ?? error);
  }
  return settleEventually(node, claim, retryLater(node, claim));
}

function retryLater(node: Node, { work }: HeldClaim): Outcome {
  const dueAt = node.now() + backoff(DEFAULT_BACKOFF, work.attempts);
  return { type: 'retry', dueAt, error: 'Its outcome could not be recorded.' };
}
