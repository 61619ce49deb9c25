import { detached } from '@beanery/transaction';
import { run } from '../driver/script.ts';
import type { Node } from '../node.ts';
import type { HeldClaim } from './held-claim.ts';

/** Milliseconds for which an answer holds. A slow database gets longer, so that asking never takes most of the time. */
const FRESH = { least: 5, most: 50, perTimeTaken: 4 };

/** Finds out which of a lane's claims other processes have removed. One answer serves them all. */
export class RemovalCheck {
  private readonly node: Node;
  private readonly held: ReadonlySet<HeldClaim>;
  private answeredAt = -Infinity;
  private freshFor = FRESH.least;
  private asking: Promise<void> | undefined;

  constructor(node: Node, held: ReadonlySet<HeldClaim>) {
    this.node = node;
    this.held = held;
  }

  /** Undefined if the claim itself or the last answer is recent enough. Never rejects. */
  refresh(claimedAt: number): Promise<void> | undefined {
    if (performance.now() - Math.max(claimedAt, this.answeredAt) < this.freshFor) return undefined;
    return (this.asking ??= detached(() => this.ask()).finally(() => (this.asking = undefined)));
  }

  private async ask(): Promise<void> {
    const { node } = this;
    const askedAt = performance.now();
    try {
      const { rows } = await node.driver.read(
        run<{ id: string; token: number }>('select id, token from beanery.removed_claims where node = $1', node.nodeId),
      );
      const removed = new Set(rows.map(({ id, token }) => `${token} ${id}`));
      if (removed.size > 0) for (const claim of this.held) claim.removed ||= removed.has(`${claim.token} ${claim.id}`);
      this.answeredAt = performance.now();
      this.freshFor = Math.min(Math.max((this.answeredAt - askedAt) * FRESH.perTimeTaken, FRESH.least), FRESH.most);
    } catch (error) {
      node.troubles.note('look', error);
      // Any of them may have been removed. A new claim will tell.
      for (const claim of this.held) claim.recalled = true;
    }
  }
}
