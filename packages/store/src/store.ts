import type { Clock, Log } from '@beanery/core';
import type { Transactions } from '@beanery/transaction';
import type { Consumer, Consumption } from './consumer.ts';
import type { Database } from './database.ts';
import type { Change, Entry, Lane, Page, Work, WorkFilter } from './work.ts';

export interface StoreOptions {
  /** `sqlite:PATH`, `sqlite::memory:` or `postgres://…`. Default: a SQLite file under `.beanery/`, made on first need. */
  readonly url?: string;
  /** Separates applications that share a database. */
  readonly application: string;
  readonly transactions: Transactions;
  /**
   * Due times follow this clock; on PostgreSQL the system clock gives way to the database's.
   * Leases, heartbeats and polling tell whether a process is alive, so they always run on real time.
   */
  readonly clock: Clock;
  readonly log: Log;
  /** Milliseconds. */
  readonly lease: number;
  /** A private in-memory store for non-persistent timers. It opens on first write and commits after the durable one. */
  readonly volatile?: boolean;
  /** PostgreSQL only: the most connections for the application's SQL and for the store's, and TLS as `pg` takes it. */
  readonly postgres?: {
    readonly poolSize?: number;
    readonly storeConnections?: number;
    readonly ssl?: boolean | object;
  };
}

/** One application's durable work and SQL, as one node sees them. */
export interface Store {
  readonly nodeId: string;
  readonly database: Database;

  /**
   * Connects and migrates. The default file and a volatile store are not made yet if they do not exist:
   * they read as empty until the first write or SQL statement.
   */
  open(): Promise<void>;
  /** The time that due times are judged by. */
  now(): number;

  /**
   * In the current transaction the changes are buffered until it commits, and this returns undefined;
   * it throws TRANSACTION_ENDED if that has rolled back. Outside one they commit together, now.
   */
  write(changes: readonly Change[]): Promise<void> | undefined;
  /** Sees the current transaction's own changes, as do `count` and `entries`. */
  find(filter: WorkFilter, page?: Page): Promise<Work[]>;
  count(filter: WorkFilter): Promise<number>;
  /** The lanes of one kind that hold any work. Its cost does not grow with the work in them. */
  lanes(kind: Lane['kind']): Promise<Lane[]>;
  /** The entries of one kind that are still in force, or just the named one. */
  entries(kind: string, name?: string): Promise<Entry[]>;
  /** The names of the committed entries whose kind begins with `prefix`, in force or not. */
  entryNames(prefix: string): Promise<string[]>;

  /**
   * Takes one of `limit` slots that all nodes share, outside any transaction, or gives undefined if none is free.
   * The slots of a node that stops or dies are freed. If it comes back and finds no room, `onLost` is called.
   */
  takeSlot(name: string, limit: number, onLost?: () => void): Promise<{ release(): Promise<void> } | undefined>;
  /** Drops the waiting work whose `expiresAt` has come, and tells the lane of each. */
  removeExpired(onRemoved: (lane: Lane) => void): Promise<void>;
  /**
   * The current call waits for work with one of these ids, until it calls the returned function. If it is a handler's,
   * that work begins even while other work runs in isolation.
   */
  awaitWork(lane: Lane, ids: readonly string[]): () => void;
  /** Registers the one listener for the node's joining again, after it was given up or the database went back in time. */
  onRejoin(listener: () => void): void;

  consume(consumer: Consumer): Consumption;
  /** Opens the gate for every consumer. While any is on, the process stays alive. */
  startDispatch(): void;
  /** Claims no more and hands back what has not begun. Resolves when the running handlers have ended. */
  stopDispatch(): Promise<void>;
  /** Aborts the claims still running, so that they use up no attempt. `close` hands them back. Auxiliary ones go on. */
  abortClaims(): void;
  /**
   * For tests in virtual time. Claims what is due, then resolves once the store itself is at rest: nothing is being
   * read or committed, and all due work is in `handle` or waits for a place there. Gives the claims in `handle`.
   */
  rest(): Promise<number>;

  /** Rejects with STORE_UNAVAILABLE unless the database answers promptly and takes writes. */
  ping(): Promise<void>;
  /** Aborts and hands back the claims still running, and disconnects. Gives up on the database after `timeout` ms. */
  close(timeout: number): Promise<void>;
}
