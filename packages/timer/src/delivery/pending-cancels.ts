import type { Work, WorkFilter } from '@beanery/store';
import type { Transaction } from '@beanery/transaction';

/**
 * The cancels of this node's open transactions. The store does not see them before their commit,
 * so a timer that falls due meanwhile waits here to learn whether it still exists.
 */
export class PendingCancels {
  /** How many claimed timers are waiting. */
  waiting = 0;
  private readonly pending = new Map<string, Set<Promise<void>>>();

  /** `filter` names one timer, one entity's, or a whole lane's. */
  add(transaction: Transaction, { id, name, entity }: WorkFilter): void {
    const target = id ?? targetOf(name!, entity);
    const ends = this.pending.get(target) ?? new Set();
    let resolve!: () => void;
    const ended = new Promise<void>((done) => (resolve = done));
    transaction.afterCompletion(() => {
      ends.delete(ended);
      if (ends.size === 0) this.pending.delete(target);
      resolve();
    });
    this.pending.set(target, ends.add(ended));
  }

  /** Resolves when the transactions that are cancelling `work` have ended. Undefined if there are none. */
  outcomeFor({ id, lane, entity }: Work): Promise<unknown> | undefined {
    if (this.pending.size === 0) return undefined;
    const targets = [id, targetOf(lane.name, undefined), targetOf(lane.name, entity)];
    const ends = targets.flatMap((target) => [...(this.pending.get(target) ?? [])]);
    if (ends.length === 0) return undefined;
    this.waiting++;
    return Promise.all(ends).then(() => this.waiting--);
  }
}

/** No id, name or entity holds a NUL. */
function targetOf(lane: string, entity: string | undefined): string {
  return `${lane}\0${entity ?? ''}`;
}
