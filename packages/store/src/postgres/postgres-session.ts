import { ignore, type Log, settlesWithin } from '@beanery/core';
import type { Transaction } from '@beanery/transaction';
import type { Session, UserResult, UserStatement } from '../driver/driver.ts';
import type { Script } from '../driver/script.ts';
import type { Seat } from '../driver/seats.ts';
import { isDeadlock, type Link } from './link.ts';
import type { PostgresDriver } from './postgres-driver.ts';
import { checkSetting } from './session-settings.ts';

export const DEADLOCK_TRIES = 5;
const ROLLBACK_TIMEOUT = 2000;

/** Holds a pooled connection from the transaction's first statement until it ends. */
export class PostgresSession implements Session {
  begun = false;
  private readonly driver: PostgresDriver;
  private readonly transaction: Transaction;
  private readonly log: Log;
  private seat: Seat | undefined;
  private link: Link | undefined;
  private ended: (() => Error) | undefined;

  constructor(driver: PostgresDriver, transaction: Transaction, log: Log) {
    this.driver = driver;
    this.transaction = transaction;
    this.log = log;
  }

  async execute(statement: UserStatement): Promise<UserResult> {
    const { driver } = this;
    try {
      this.checkOpen();
      if (!this.seat) {
        this.seat = driver.seats.take(statement.frame, this.transaction);
        driver.sessions.add(this);
        if (this.seat.granted) await this.seat.granted;
        const link = await driver.track(driver.server.link('application'));
        if (this.ended) link.release();
        else this.link = link;
        this.checkOpen();
      }
      checkSetting(statement, true, this.log);
      const after = this.begun ? undefined : driver.begin;
      this.begun = true;
      return await driver.track(driver.runUsers(this.link!, statement, { after }));
    } catch (error) {
      throw this.ended?.() ?? error;
    }
  }

  async commit<Value>(script: () => Script<Value>): Promise<Value> {
    this.checkOpen();
    this.driver.sessions.delete(this);
    const link = this.link!;
    try {
      return await this.driver.track(this.finish(link, script));
    } catch (error) {
      await this.undo(link);
      throw error;
    } finally {
      this.leave();
    }
  }

  async rollback(reason: () => Error): Promise<void> {
    if (this.ended) return;
    this.ended = reason;
    const { link, driver } = this;
    driver.sessions.delete(this);
    if (link?.busy) {
      link.destroy('its transaction was rolled back');
      driver.stopBackend(link.processId).catch(ignore);
    } else if (link) {
      await this.undo(link);
    }
    this.leave();
  }

  private async finish<Value>(link: Link, script: () => Script<Value>): Promise<Value> {
    const steps = script();
    const first = steps.next();
    if (!first.done && !first.value.alone) return this.finishInSteps(link, script);
    await link.commit(first.done ? undefined : [first.value]);
    return (first.done ? first : steps.next({ rows: [], rowCount: 0 })).value as Value;
  }

  private async finishInSteps<Value>(link: Link, script: () => Script<Value>): Promise<Value> {
    // A deadlock among the store's own statements must not cost the application its work.
    await link.query(`${this.driver.tune}; savepoint beanery`);
    for (let tries = 1; ; tries++) {
      let value: Value;
      try {
        value = await link.run(script());
      } catch (error) {
        if (!isDeadlock(error) || tries === DEADLOCK_TRIES) throw error;
        await link.query('rollback to beanery');
        continue;
      }
      await link.commit();
      return value;
    }
  }

  private async undo(link: Link): Promise<void> {
    const undone = await settlesWithin(this.driver.track(link.rollback()), ROLLBACK_TIMEOUT);
    if (!undone) link.destroy('the server did not answer');
  }

  private checkOpen(): void {
    if (this.ended) throw this.ended();
  }

  private leave(): void {
    this.link?.release();
    this.link = undefined;
    this.seat?.leave(this.ended);
  }
}
