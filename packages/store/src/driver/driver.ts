import type { Frame, Transaction } from '@beanery/transaction';
import type { Start } from '../statements/places.ts';
import type { WorkRow } from '../statements/rows.ts';
import type { Lane, NewWork } from '../work.ts';
import type { Result, Script } from './script.ts';
import type { Seats } from './seats.ts';

export type Dialect = 'sqlite' | 'postgres';

/**
 * What differs between databases. Whatever fails rejects with SqlError (the database refused), StoreUnavailableError
 * (nothing was written), TransactionInDoubtError, or the error that a script threw.
 */
export interface Driver {
  readonly dialect: Dialect;
  /** Where a transaction of the application can keep the store itself from writing. */
  readonly writeLock?: Seats;
  readonly fast: FastScripts;

  open(options: OpenOptions): Promise<void>;
  /** Sees what is committed, and waits for no writer. */
  read<Value>(script: Script<Value>): Promise<Value>;
  /** All or nothing. `script` is called once the database can be written, and again to get out of a deadlock. */
  transact<Value>(script: () => Script<Value>, options?: TransactOptions): Promise<Value>;

  /** The application's SQL, outside any transaction. */
  execute(statement: UserStatement): Promise<UserResult>;
  /** The application's SQL in a transaction. Nothing is held until a statement needs it. */
  session(transaction: Transaction): Session;
  /** Rolls back the sessions that are not yet committing. */
  abandonSessions(reason: Error): void;

  /** Tells other nodes, cheaply and with no guarantee, that a lane has new work. */
  announce(laneKey: string): void;
  /** Hears such hints, until the returned function is called. No keys means any lane. */
  watch(onHint: (laneKeys?: string[]) => void): () => void;
  /** Makes the database let go of the locks of a silent node, where it can. */
  disconnect(nodeId: string): Promise<void>;
  close(): Promise<void>;
}

export interface OpenOptions {
  /** Whether to create and migrate the store. If not, one that is missing or out of date is refused. */
  readonly migrate: boolean;
  /** SQLite only: takes a store of an older format without migrating it, for a reader that knows them all. */
  readonly asItIs?: boolean;
}

export interface TransactOptions {
  /** The call that waits for this, so that a deadlock can be found. */
  readonly frame?: Frame;
  /** Must not queue behind other work. */
  readonly heartbeat?: boolean;
  /** Milliseconds after which a wait for another transaction's lock fails, as `isLockTimeout` recognises. */
  readonly lockTimeout?: number;
}

/** Takes one statement at a time. */
export interface Session {
  execute(statement: UserStatement): Promise<UserResult>;
  /** Whether it has begun a transaction in the database. */
  readonly begun: boolean;
  /** Runs `script` and commits, or rolls back. Either way the session is over. A statement `alone` gives no rows. */
  commit<Value>(script: () => Script<Value>): Promise<Value>;
  /** A statement in progress fails with `reason`. Never rejects. */
  rollback(reason: () => Error): Promise<void> | void;
}

export interface UserStatement {
  readonly text: string;
  /** The first word of the text, in lower case. */
  readonly verb: string;
  /** Primitives, dates and buffers. PostgreSQL also takes arrays of them, and objects with `toPostgres`. */
  readonly values: readonly unknown[];
  /** By index, the values to bind instead where PostgreSQL expects JSON. */
  readonly forJson?: ReadonlyMap<number, unknown>;
  readonly frame: Frame | undefined;
  /** Takes SQLite's write lock even if it only reads. */
  readonly locks?: boolean;
  /** For Drizzle, which decodes by itself: dates stay text, SQLite's parameters are `?`, and rows have this form. */
  readonly raw?: 'arrays' | 'objects';
}

export interface UserResult extends Result<unknown> {
  /** SQLite's rowid of the last insert. */
  insertId?: bigint;
}

/** The statements that every message passes through, which each database has its own best way to run. */
export interface FastScripts {
  /** Deletes finished work and adds new work. Fails with LeaseLostError unless every fence holds. */
  write(writer: Writer, finished: readonly Fence[], added: readonly Addition[], alone: boolean): Script;
  /** Claims due work, the best first. Gives nothing to a node that is not registered. */
  claim(writer: Writer, request: ClaimRequest): Script<WorkRow[]>;
  /**
   * Until the commit, keeps other transactions from locking the same names. A name's first line is its scope.
   * False if a raised isolation level hides what their last holders committed.
   */
  lock(names: Iterable<string>): Script<boolean>;
  /** Lets the event loop turn in the middle of a long commit. */
  pause(): Script;
}

export interface Writer {
  readonly application: string;
  readonly nodeId: string;
  now(): number;
}

/** The proof of a claim. A node never uses a token twice, and no two nodes have one id. */
export interface Fence {
  readonly id: string;
  readonly seq: number;
  readonly token: number;
}

export interface Addition {
  readonly work: Omit<NewWork, 'details'>;
  /** The work's details, as JSON. */
  readonly details: string;
  readonly onKey: 'replace' | 'keep';
}

export interface ClaimRequest {
  readonly lane: Lane;
  /** `suspect` work has been in two crashes. */
  readonly state: 'ready' | 'suspect';
  readonly token: number;
  readonly limit: number;
  /** Whether the work must be due by the database's clock too. */
  readonly realTime: boolean;
  /** PostgreSQL only: where in the lane to look for ready work. */
  readonly from?: Start;
}
