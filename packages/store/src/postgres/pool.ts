import { noConnection, storeClosed } from '../driver/failures.ts';
import type { Connection } from './connection.ts';

interface Waiter {
  readonly resolve: (connection: Connection | Promise<Connection>) => void;
  readonly reject: (error: Error) => void;
  secondsLeft: number;
}

const IDLE_SECONDS = 60;

/** Lends out up to `size` connections, first come first served, and keeps only those that come back sound. */
export class Pool {
  private readonly size: number;
  private readonly connect: () => Promise<Connection>;
  private readonly waiters = new Set<Waiter>();
  private idle: { connection: Connection; seconds: number }[] = [];
  /** Those that are lent out or being opened. */
  private lent = 0;
  private closed = false;

  constructor(size: number, connect: () => Promise<Connection>) {
    this.size = size;
    this.connect = connect;
  }

  /** Waits up to `seconds` for another borrower to give one back. */
  take(seconds: number): Connection | Promise<Connection> {
    if (this.lent < this.size) return this.lend();
    return new Promise((resolve, reject) => this.waiters.add({ resolve, reject, secondsLeft: seconds }));
  }

  giveBack(connection: Connection): void {
    if (connection.reusable && !this.closed) {
      // An idle connection does not keep the process alive.
      connection.socket.unref();
      this.idle.push({ connection, seconds: 0 });
    } else if (!connection.broken) {
      connection.close();
    }
    this.vacate();
  }

  /** Called once a second. */
  tick(): void {
    this.closeIdle((entry) => ++entry.seconds > IDLE_SECONDS || !entry.connection.reusable);
    for (const waiter of this.waiters) {
      if (--waiter.secondsLeft >= 0) continue;
      this.waiters.delete(waiter);
      waiter.reject(
        noConnection(
          "None of the store's PostgreSQL connections came free in time. " +
            'Look for statements that are slow or blocked, or raise `postgres.storeConnections`.',
        ),
      );
    }
  }

  closeIdle(which: (entry: Pool['idle'][number]) => boolean = () => true): void {
    const closing = this.idle.filter(which);
    this.idle = this.idle.filter((entry) => !closing.includes(entry));
    for (const { connection } of closing) connection.close();
  }

  close(): void {
    this.closed = true;
    this.closeIdle();
    for (const { reject } of this.waiters) reject(storeClosed());
    this.waiters.clear();
  }

  private lend(): Connection | Promise<Connection> {
    this.lent++;
    for (let entry; (entry = this.idle.pop()); entry.connection.close()) {
      if (!entry.connection.reusable) continue;
      entry.connection.socket.ref();
      return entry.connection;
    }
    return this.connect().catch((error: unknown) => {
      this.vacate();
      throw error;
    });
  }

  private vacate(): void {
    this.lent--;
    const [next] = this.waiters;
    if (!next) return;
    this.waiters.delete(next);
    next.resolve(this.lend());
  }
}
