import { afterDelay, BeaneryError, messageOf, printable, showDuration } from '@beanery/core';
import type { Transaction } from '@beanery/transaction';
import type { DriverSettings } from '../driver/create-driver.ts';
import type { Driver, OpenOptions, Session, TransactOptions, UserResult, UserStatement } from '../driver/driver.ts';
import { storeClosed } from '../driver/failures.ts';
import type { Script } from '../driver/script.ts';
import { Seats } from '../driver/seats.ts';
import { StoreUnavailableError } from '../errors.ts';
import type { SqliteLocation } from '../location.ts';
import { commit } from './commit.ts';
import { Connection, isBusy } from './connection.ts';
import { SQLITE_SCRIPTS } from './fast.ts';
import { prepareFile, setUp, temporaryFile } from './file.ts';
import { LockSharing, retryDelay } from './lock-sharing.ts';
import { SqliteSession } from './sqlite-session.ts';
import { UserSql } from './user-sql.ts';

const LEAST_PATIENCE = 30_000;
/** Milliseconds between looks for other processes' commits. */
const WATCH = { busy: 25, idle: 200 };

/** One connection writes, and another reads, so that a reader neither waits for a transaction nor sees into it. */
export class SqliteDriver implements Driver {
  readonly dialect = 'sqlite';
  readonly fast = SQLITE_SCRIPTS;
  readonly writeLock = new Seats(
    1,
    "SQLite's write lock",
    'SQLite has one writer at a time, and a transaction keeps that place from its first write until it ends. ' +
      'Let the inner work join that transaction, do it before the first write or in afterCompletion, or use PostgreSQL.',
  );
  readonly sessions = new Set<SqliteSession>();
  /** Only a file has other processes to share it with. */
  sharing: LockSharing | undefined;
  private readonly location: SqliteLocation;
  private readonly settings: DriverSettings;
  private readonly where: string;
  private connections: { writer: Connection; reader: Connection; userSql: UserSql } | undefined;
  private temporary: ReturnType<typeof temporaryFile> | undefined;
  private closed = false;

  constructor(location: SqliteLocation, settings: DriverSettings) {
    this.location = location;
    this.settings = settings;
    this.where = location.type === 'file' ? printable(location.path) : 'The in-memory store';
  }

  get writer(): Connection {
    if (!this.connections) throw storeClosed();
    return this.connections.writer;
  }

  get reader(): Connection {
    if (!this.connections) throw storeClosed();
    return this.connections.reader;
  }

  get userSql(): UserSql {
    if (!this.connections) throw storeClosed();
    return this.connections.userSql;
  }

  async open(options: OpenOptions): Promise<void> {
    const { location, where } = this;
    let writer: Connection | undefined;
    try {
      const { default: Sqlite } = await import('better-sqlite3');
      if (location.type === 'file') prepareFile(location.path, where, options.migrate);
      if (location.type === 'temporary') this.temporary = temporaryFile();
      const path = location.type === 'file' ? location.path : (this.temporary?.path ?? ':memory:');
      const { db } = (writer = new Connection(new Sqlite(path, { timeout: 0 })));
      await this.whenFree(() => setUp(db, where, { ...options, durable: location.type === 'file' }));
      if (this.closed) throw storeClosed();
      const reader = location.type === 'volatile' ? writer : new Connection(new Sqlite(path, { timeout: 0 }));
      this.connections = { writer, reader, userSql: new UserSql(writer, reader, this.settings.log) };
      if (location.type === 'file') this.sharing = new LockSharing(() => this.dataVersion());
    } catch (cause) {
      writer?.db.close();
      this.temporary?.remove();
      if (cause instanceof BeaneryError) throw cause;
      throw new StoreUnavailableError(`${where} cannot be opened: ${messageOf(cause)}`, { cause });
    }
  }

  async read<Value>(script: Script<Value>): Promise<Value> {
    // Even a reader is turned away while another process recovers the log.
    let next = script.next();
    while (!next.done) {
      const statement = next.value;
      next = script.next(await this.whenFree(() => this.reader.step(statement)));
    }
    return next.value;
  }

  transact<Value>(script: () => Script<Value>, options?: TransactOptions): Promise<Value> {
    return this.withWriteLock(options, () => {
      this.writer.command('begin immediate');
      return this.commit(script);
    });
  }

  commit<Value>(script: () => Script<Value>): Value | Promise<Value> {
    // The volatile store has one connection, so a reader would see half of a commit that paused.
    return commit(this.writer, script, this.location.type === 'volatile' ? undefined : this.nextTurn);
  }

  private readonly nextTurn = () => new Promise<void>((resolve) => this.settings.activity.soon(resolve));

  async execute(statement: UserStatement): Promise<UserResult> {
    const result = await this.tryRead(statement);
    return result ?? this.withWriteLock({ frame: statement.frame }, () => this.userSql.write(statement));
  }

  /** Undefined if the statement writes. */
  tryRead(statement: UserStatement): Promise<UserResult | undefined> | UserResult | undefined {
    return this.whenFree(() => this.userSql.tryRead(statement));
  }

  session(transaction: Transaction): Session {
    return new SqliteSession(this, transaction, this.settings.log);
  }

  abandonSessions(reason: Error): void {
    for (const session of this.sessions) session.rollback(() => reason);
  }

  /** Other processes notice the commit itself. */
  announce(): void {}

  watch(onHint: () => void): () => void {
    if (this.location.type !== 'file') return () => {};
    let seen: unknown;
    let timer: NodeJS.Timeout;
    const look = (pause: number) => {
      const version = this.dataVersion();
      const changed = version !== seen;
      const next = changed ? WATCH.busy : Math.min(pause * 2, WATCH.idle);
      seen = version;
      timer = setTimeout(look, next, next).unref();
      if (changed) onHint();
    };
    timer = setTimeout(look, WATCH.busy, WATCH.busy).unref();
    return () => clearTimeout(timer);
  }

  /** Only the operating system can take a file lock from a process. */
  async disconnect(): Promise<void> {}

  async close(): Promise<void> {
    this.closed = true;
    this.abandonSessions(storeClosed());
    this.connections?.reader.db.close();
    this.connections?.writer.db.close();
    this.connections = undefined;
    this.temporary?.remove();
  }

  /** Repeats `attempt` while another process holds the lock. SQLite's own waiting would block the event loop. */
  whenFree<Value>(attempt: () => Value): Value | Promise<Value> {
    try {
      return attempt();
    } catch (error) {
      if (!isBusy(error)) throw error;
      return this.settings.activity.track(this.keepTrying(attempt));
    }
  }

  /** For the holder of `writeLock`, before it takes SQLite's lock. There is a promise if other processes go first. */
  giveWay(): Promise<void> | undefined {
    const gap = this.sharing?.nextGap();
    return gap ? this.settings.activity.track(sleep(gap)) : undefined;
  }

  /** Changes only when another connection commits, and takes microseconds to read. */
  private dataVersion(): number | undefined {
    try {
      return this.writer.value('pragma data_version');
    } catch {
      // Polling will meet the same fault, and reports it.
      return undefined;
    }
  }

  private async keepTrying<Value>(attempt: () => Value): Promise<Value> {
    const patience = Math.max(this.settings.lease, LEAST_PATIENCE);
    const began = performance.now();
    for (;;) {
      await sleep(retryDelay(performance.now() - began));
      if (this.closed) throw storeClosed();
      try {
        return attempt();
      } catch (cause) {
        if (!isBusy(cause)) throw cause;
        if (performance.now() - began < patience) continue;
        throw new StoreUnavailableError(
          `Another connection has kept ${this.where} locked for ${showDuration(patience)}. ` +
            'Look for a process that is frozen, or that awaits slow work after writing in a transaction.',
          { cause },
        );
      }
    }
  }

  private async withWriteLock<Value>(
    options: TransactOptions | undefined,
    attempt: () => Value | Promise<Value>,
  ): Promise<Value> {
    // Other processes write in the gaps, and would give this one up for dead if its heartbeat waited in line.
    const seat = options?.heartbeat ? this.writeLock.takeNext() : this.writeLock.take(options?.frame);
    if (seat.granted) await seat.granted;
    try {
      const gap = options?.heartbeat ? undefined : this.giveWay();
      if (gap) await gap;
      const value = this.whenFree(() => {
        this.sharing?.acquired();
        return attempt();
      });
      return value instanceof Promise ? await value : value;
    } finally {
      this.sharing?.released();
      seat.leave();
    }
  }
}

function sleep(millis: number): Promise<void> {
  return new Promise((resolve) => afterDelay(millis, resolve));
}
