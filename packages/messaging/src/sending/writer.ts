import type { Change, Store } from '@beanery/store';
import type { Transaction, Transactions } from '@beanery/transaction';

/**
 * Writes the changes of sends, some of which are known only after a wait: for an async schema, or for a topic's
 * subscriptions. Even if nobody awaits such a send, it shares its transaction's fate and keeps its place in its group.
 */
export class Writer {
  private readonly store: Store;
  private readonly transactions: Transactions;
  /** For each transaction, and for this object outside any: resolves when its last grouped send has had its turn. */
  private readonly turns = new WeakMap<object, Promise<void>>();
  private readonly waiting = new Set<Promise<unknown>>();

  constructor(store: Store, transactions: Transactions) {
    this.store = store;
    this.transactions = transactions;
  }

  write(changes: Change[] | Promise<Change[]>, grouped: boolean): Promise<void> | undefined {
    if (Array.isArray(changes) && !grouped) return this.store.write(changes);
    const transaction = this.transactions.current();
    const scope = transaction ?? this;
    const before = grouped ? this.turns.get(scope) : undefined;
    if (Array.isArray(changes) && !before) return this.store.write(changes);

    const ready = Promise.allSettled([changes, before]).then(() => changes);
    // Boxed, since the next send's turn comes when this write is issued, not when it has committed.
    const issued = ready.then((known) => ({ written: this.writeFor(transaction, known) }));
    if (grouped) this.takeTurn(scope, issued);
    const written = issued.then((write) => write.written);
    const ended: Promise<unknown> = Promise.allSettled([written]).then(() => this.waiting.delete(ended));
    this.waiting.add(ended);
    if (transaction?.status === 'active') transaction.delayCommit(ended);
    return written;
  }

  /** Resolves when no send is waiting to be written. */
  async rest(): Promise<void> {
    await Promise.all(this.waiting);
  }

  private writeFor(transaction: Transaction | undefined, changes: Change[]): Promise<void> | undefined {
    if (transaction && transaction.status !== 'active') throw transaction.endedError();
    return changes.length > 0 ? this.store.write(changes) : undefined;
  }

  private takeTurn(scope: object, issued: Promise<unknown>): void {
    const turn = Promise.allSettled([issued]).then(() => {
      if (this.turns.get(scope) === turn) this.turns.delete(scope);
    });
    this.turns.set(scope, turn);
  }
}
