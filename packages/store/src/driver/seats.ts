import { beginWait, type Frame, type Transaction } from '@beanery/transaction';

/** A place in the queue for a seat, and then the seat itself. */
export interface Seat {
  /** Undefined if it was free. Rejects with DEADLOCK, or with the reason for leaving the queue. */
  granted: Promise<void> | undefined;
  /** Gives up the seat or the place in the queue. Safe to repeat. */
  leave(reason?: () => Error): void;
}

interface Taker extends Seat {
  readonly transaction: Transaction | undefined;
  readonly frame: Frame | undefined;
  endWait?: () => void;
  resolve?: () => void;
  reject?: (error: unknown) => void;
}

/** SQLite's one write lock or PostgreSQL's pooled connections: first come, first served, with deadlocks found. */
export class Seats {
  /** Called when a transaction has taken a seat. */
  onTransaction: (() => void) | undefined;
  private readonly size: number;
  private readonly what: string;
  private readonly remedy: string;
  private readonly holders = new Set<Taker>();
  private queue = new Set<Taker>();

  constructor(size: number, what: string, remedy: string) {
    this.size = size;
    this.what = what;
    this.remedy = remedy;
  }

  /** Whether a holder may keep its seat for as long as the application likes. */
  get heldByTransaction(): boolean {
    for (const { transaction } of this.holders) if (transaction?.status === 'active') return true;
    return false;
  }

  /** Throws DEADLOCK where `frame` could never have a seat. */
  take(frame: Frame | undefined, transaction?: Transaction): Seat {
    const taker: Taker = { frame, transaction, granted: undefined, leave: (reason) => this.leave(taker, reason) };
    if (this.holders.size < this.size) {
      this.seat(taker);
    } else {
      taker.endWait = frame && this.beginWait(frame);
      taker.granted = new Promise((resolve, reject) => Object.assign(taker, { resolve, reject }));
      this.queue.add(taker);
    }
    return taker;
  }

  /** As `take`, but ahead of the queue, for work that no call waits for. */
  takeNext(): Seat {
    const taker = this.take(undefined) as Taker;
    if (taker.granted) this.queue = new Set([taker, ...this.queue]);
    return taker;
  }

  /** Records that `frame` needs a seat, without queueing for one. Throws DEADLOCK as `take` does. */
  beginWait(frame: Frame): () => void {
    const holders = () => {
      if (this.holders.size < this.size) return [undefined];
      return [...this.holders].map(({ transaction }) =>
        transaction?.status === 'active' ? transaction.owner : undefined,
      );
    };
    return beginWait({ frame, what: this.what, needs: 'any', remedy: this.remedy, holders });
  }

  private seat(taker: Taker): void {
    this.holders.add(taker);
    if (!taker.transaction) return;
    // The new holder may itself be waiting for a call that is still in the queue.
    if (taker.transaction.owner.waits?.size) this.findDeadlocks();
    this.onTransaction?.();
  }

  private findDeadlocks(): void {
    for (const taker of this.queue) {
      if (!taker.frame) continue;
      taker.endWait?.();
      try {
        taker.endWait = this.beginWait(taker.frame);
      } catch (error) {
        this.queue.delete(taker);
        taker.reject!(error);
      }
    }
  }

  private leave(taker: Taker, reason: (() => Error) | undefined): void {
    if (this.queue.delete(taker)) {
      taker.endWait?.();
      taker.reject!(reason?.());
    } else if (this.holders.delete(taker)) {
      const [next] = this.queue;
      if (!next) return;
      this.queue.delete(next);
      next.endWait?.();
      next.resolve!();
      this.seat(next);
    }
  }
}
