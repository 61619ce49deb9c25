import type { Transaction } from '@beanery/transaction';
import type { Session, UserResult, UserStatement } from '../driver/driver.ts';
import type { Script } from '../driver/script.ts';
import type { Seat } from '../driver/seats.ts';
import type { SqliteDriver } from './sqlite-driver.ts';

/** Reads hold nothing until the first write, which takes the write lock for the rest of the transaction. */
export class SqliteSession implements Session {
  begun = false;
  private readonly driver: SqliteDriver;
  private readonly transaction: Transaction;
  private seat: Seat | undefined;
  private ended: (() => Error) | undefined;

  constructor(driver: SqliteDriver, transaction: Transaction) {
    this.driver = driver;
    this.transaction = transaction;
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
    return driver.writer.execute(statement);
  }

  async commit<Value>(script: () => Script<Value>): Promise<Value> {
    this.checkOpen();
    this.driver.sessions.delete(this);
    try {
      const value = this.driver.commit(script);
      return value instanceof Promise ? await value : value;
    } finally {
      this.leave();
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
    this.leave();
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

  private checkOpen(): void {
    if (this.ended) throw this.ended();
  }

  private leave(): void {
    this.driver.sessions.delete(this);
    this.seat?.leave(this.ended);
    this.seat = undefined;
  }
}
