import type { Log } from '@beanery/core';
import type { Transaction } from '@beanery/transaction';
import type { Session, UserResult, UserStatement } from '../driver/driver.ts';
import type { Script } from '../driver/script.ts';
import type { Seat } from '../driver/seats.ts';
import { ForeignKeys, SWITCH_OUTSIDE } from './foreign-keys.ts';
import { isOn, readPragma } from './pragmas.ts';
import type { SqliteDriver } from './sqlite-driver.ts';

/** Reads hold nothing until the first write, which takes the write lock for the rest of the transaction. */
export class SqliteSession implements Session {
  begun = false;
  private readonly driver: SqliteDriver;
  private readonly transaction: Transaction;
  private readonly log: Log;
  private seat: Seat | undefined;
  private foreignKeys: ForeignKeys | undefined;
  private ended: (() => Error) | undefined;

  constructor(driver: SqliteDriver, transaction: Transaction, log: Log) {
    this.driver = driver;
    this.transaction = transaction;
    this.log = log;
  }

  async execute(statement: UserStatement): Promise<UserResult> {
    const { driver } = this;
    if (!this.begun) {
      let read = driver.tryRead(statement);
      if (read instanceof Promise) read = await read;
      if (read) return read;
      await this.begin(statement);
    }
    this.checkOpen();
    const pragma = readPragma(statement);
    if (pragma?.name === 'foreign_keys' && pragma.value !== undefined) return this.switchForeignKeys(isOn(pragma));
    const write = () => driver.userSql.write(statement);
    return this.foreignKeys ? this.foreignKeys.execute(statement, write) : write();
  }

  async commit<Value>(script: () => Script<Value>): Promise<Value> {
    this.checkOpen();
    this.driver.sessions.delete(this);
    let committed = false;
    try {
      const outcome = this.driver.commit(() => {
        this.foreignKeys?.beforeCommit();
        return script();
      });
      const value = outcome instanceof Promise ? await outcome : outcome;
      committed = true;
      return value;
    } finally {
      this.leave(committed);
    }
  }

  rollback(reason: () => Error): void {
    if (this.ended) return;
    this.ended = reason;
    try {
      if (this.begun && this.seat) this.driver.writer.rollback();
    } catch {
      // The next BEGIN on this connection will report what is wrong with it.
    }
    this.leave(false);
  }

  private async begin({ frame }: UserStatement): Promise<void> {
    const { driver } = this;
    this.checkOpen();
    this.seat = driver.writeLock.take(frame, this.transaction);
    driver.sessions.add(this);
    if (this.seat.granted) await this.seat.granted;
    const gap = driver.giveWay();
    if (gap) await gap;
    await driver.whenFree(() => {
      // After a rollback the connection is another transaction's.
      this.checkOpen();
      driver.writer.command('begin immediate');
      driver.sharing?.acquired();
      this.begun = true;
    });
  }

  private switchForeignKeys(on: boolean): UserResult {
    const foreignKeys = (this.foreignKeys ??= new ForeignKeys(this.driver.writer, this.driver.reader));
    foreignKeys.wanted = on;
    if (on !== foreignKeys.enforced) {
      const { label } = this.transaction.owner;
      this.log.warnOnce(
        `foreign keys in ${label}`,
        `SQLite keeps foreign keys ${on ? 'off' : 'on'} until the transaction of ${label} ends. ${SWITCH_OUTSIDE}`,
      );
    }
    return { rows: [], rowCount: 0 };
  }

  private checkOpen(): void {
    if (this.ended) throw this.ended();
  }

  private leave(committed: boolean): void {
    try {
      if (committed) this.foreignKeys?.afterCommit();
    } catch (error) {
      this.log.error('pragma foreign_keys could not be set at the end of its transaction.', error);
    }
    this.foreignKeys = undefined;
    this.driver.sessions.delete(this);
    if (this.begun && this.seat) this.driver.sharing?.released();
    this.seat?.leave(this.ended);
    this.seat = undefined;
  }
}
