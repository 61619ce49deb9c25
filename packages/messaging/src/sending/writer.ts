import type { Change, Store } from '@beanery/store';
import type { Transaction, Transactions } from '@beanery/transaction';

/** A send that is encoded over several turns of the event loop. */
export interface SlowSend {
  /** Gives no changes once `isWanted` says no. */
  changes(isWanted: () => boolean): Promise<Change[]>;
  /** Like any send that waits for an async schema, it is then overtaken by those outside its group. */
  readonly waitsForSchema: boolean;
}

/** For each transaction, and for the writer outside any: resolves when the last send in line has had its turn. */
type Turns = WeakMap<object, Promise<void>>;

/**
 * Writes the changes of sends, some of which are known only after a wait: for an async schema, for a topic's
 * subscriptions, or for their encoding. Even if nobody awaits such a send, it shares its transaction's fate and keeps
 * its place in its group.
 */
export class Writer {
  private readonly store: Store;
  private readonly transactions: Transactions;
  private readonly groupTurns: Turns = new WeakMap();
  /** Of slow sends and those behind them, so that the size of a send does not change the order. */
  private readonly slowTurns: Turns = new WeakMap();
  private readonly waiting = new Set<Promise<unknown>>();

  constructor(store: Store, transactions: Transactions) {
    this.store = store;
    this.transactions = transactions;
  }

  write(send: Change[] | Promise<Change[]> | SlowSend, grouped: boolean): Promise<void> | undefined {
    const isKnown = Array.isArray(send);
    if (isKnown && this.waiting.size === 0) return this.store.write(send);
    const transaction = this.transactions.current();
    const scope = transaction ?? this;
    const groupTurn = grouped ? this.groupTurns.get(scope) : undefined;
    const slowTurn = this.slowTurns.get(scope);
    if (isKnown && !groupTurn && !slowTurn) return this.store.write(send);

    const isSlow = 'changes' in send;
    const wasActive = transaction?.status === 'active';
    const isWanted = () => transaction?.status !== 'rolled-back';
    const changes = isSlow ? send.changes(isWanted) : send;
    // But for the encoding, it would be written by now, and a rollback would undo it without an error.
    const countsAsWritten = isSlow ? !send.waitsForSchema : isKnown && slowTurn !== undefined;
    const ready = Promise.allSettled([changes, groupTurn, slowTurn]).then(() => changes);
    // Boxed, since the next send's turn comes when this write is issued, not when it has committed.
    const issued = ready.then((known) => ({
      written: countsAsWritten && wasActive && !isWanted() ? undefined : this.writeFor(transaction, known),
    }));
    if (grouped) takeTurn(this.groupTurns, scope, issued);
    if (countsAsWritten) takeTurn(this.slowTurns, scope, issued);
    const written = issued.then((write) => write.written);
    const ended: Promise<unknown> = Promise.allSettled([written]).then(() => this.waiting.delete(ended));
    this.waiting.add(ended);
    if (wasActive) transaction.delayCommit(ended);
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
}

function takeTurn(turns: Turns, scope: object, issued: Promise<unknown>): void {
  const turn = Promise.allSettled([issued]).then(() => {
    if (turns.get(scope) === turn) turns.delete(scope);
  });
  turns.set(scope, turn);
}
