import type { Log } from '@beanery/core';
import type { Transaction } from '@beanery/transaction';
import type { Session, UserResult, UserStatement } from '../driver/driver.ts';
import type { Script } from '../driver/script.ts';
import type { Seat } from '../driver/seats.ts';
import { StoreUnavailableError } from '../errors.ts';
import { ForeignKeys, SWITCH_FIRST } from './foreign-keys.ts';
import { isOn, type Pragma, readPragma, writesNothing } from './pragmas.ts';
import type { SqliteDriver } from './sqlite-driver.ts';

/** Reads hold nothing until the first write, which takes the write lock for the rest of the transaction. */
export class SqliteSession implements Session {
  begun = false;
  private readonly driver: SqliteDriver;
  private readonly transaction: Transaction;
  private readonly log: Log;
  private seat: Seat | undefined;
  /** False while the database's transaction could be begun afresh with nothing lost. */
  private written = false;
  private foreignKeys: ForeignKeys | undefined;
  private ended: (() => Error) | undefined;

  constructor(driver: SqliteDriver, transaction: Transaction, log: Log) {
    this.driver = driver;
    this.transaction = transaction;
    this.log = log;
  }

  async execute(statement: UserStatement): Promise<UserResult> {
    const { driver } = this;
    const isFirst = !this.begun;
    if (isFirst) {
      let read = driver.tryRead(statement);
      if (read instanceof Promise) read = await read;
      if (read) return read;
      await this.begin(statement);
    }
    this.checkOpen();
    const pragma = readPragma(statement);
    if (pragma?.value !== undefined) {
      if (pragma.name === 'foreign_keys') return this.switchForeignKeys(isOn(pragma), isFirst);
      if (pragma.name === 'synchronous' && !this.written) return this.beginAgain(isFirst, () => this.write(statement));
    }
    return this.written ? this.write(statement) : this.noteWriting(statement, pragma);
  }

  async commit<Value>(script: () => Script<Value>): Promise<Value> {
    this.checkOpen();
    this.driver.sessions.delete(this);
    let committed = false;
    try {
      const outcome = this.driver.commit(() => {
        this.foreignKeys?.checkOrphans();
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
    await driver.whenFree(() => {
      // After a rollback the connection is another transaction's.
      this.checkOpen();
      driver.writer.command('begin immediate');
      this.begun = true;
    });
  }

  private write(statement: UserStatement): UserResult {
    const { userSql } = this.driver;
    return this.foreignKeys?.execute(statement, () => userSql.write(statement)) ?? userSql.write(statement);
  }

  /** A migration often begins by reading `user_version`, or with a `create table if not exists` that does nothing. */
  private noteWriting(statement: UserStatement, pragma: Pragma | undefined): UserResult {
    const { verb } = statement;
    const schemaVersion = () => this.driver.writer.value('pragma schema_version');
    const before = verb === 'create' && !/\btemp(orary)?\b/i.test(statement.text) ? schemaVersion() : undefined;
    const result = this.write(statement);
    if (before !== undefined) this.written = schemaVersion() !== before;
    else this.written = pragma ? !writesNothing(pragma) : verb !== 'select';
    return result;
  }

  private async switchForeignKeys(on: boolean, isFirst: boolean): Promise<UserResult> {
    const foreignKeys = (this.foreignKeys ??= new ForeignKeys(this.driver.writer, this.driver.reader));
    foreignKeys.want(on);
    if (on !== foreignKeys.enforced && !this.written) await this.beginAgain(isFirst, () => foreignKeys.enforce(on));
    else if (!on && foreignKeys.enforced) {
      const { label } = this.transaction.owner;
      this.log.warnOnce(
        `foreign keys in ${label}`,
        `SQLite keeps foreign keys on until the transaction of ${label} ends, since it has already written. ${SWITCH_FIRST}`,
      );
    }
    return { rows: [], rowCount: 0 };
  }

  /** Runs what SQLite allows only between transactions. The write lock is let go for that moment. */
  private async beginAgain<Value>(isFirst: boolean, between: () => Value): Promise<Value> {
    const { driver } = this;
    const version = driver.dataVersion();
    const value = await driver.whenFree(() => {
      this.checkOpen();
      driver.writer.rollback();
      const result = between();
      driver.writer.command('begin immediate');
      return result;
    });
    if (isFirst || driver.dataVersion() === version) return value;
    throw new StoreUnavailableError(
      'Another process wrote while a pragma was being set, so what the transaction has read may be out of date. ' +
        'Repeat the transaction, or make the pragma its first statement.',
    );
  }

  private checkOpen(): void {
    if (this.ended) throw this.ended();
  }

  private leave(committed: boolean): void {
    try {
      this.foreignKeys?.end(committed);
    } catch (error) {
      this.log.error('pragma foreign_keys could not be set at the end of its transaction.', error);
    }
    this.foreignKeys = undefined;
    this.driver.sessions.delete(this);
    this.seat?.leave(this.ended);
    this.seat = undefined;
  }
}
