import { type Log, settlesWithin } from '@beanery/core';
import type { Transaction } from '@beanery/transaction';
import type { Session, UserResult, UserStatement } from '../driver/driver.ts';
import { blameLackOfConnection } from '../driver/failures.ts';
import type { Script } from '../driver/script.ts';
import type { Seat } from '../driver/seats.ts';
import { looksLikeWrite } from '../sql/statement.ts';
import type { Link } from './link.ts';
import type { PostgresDriver } from './postgres-driver.ts';
import { LEAVE_ROLE, mayChangeRole, RESUME_ROLE } from './role-switch.ts';
import { isDeadlock } from './server-errors.ts';
import { checkSetting } from './session-settings.ts';

export const DEADLOCK_TRIES = 5;
const ROLLBACK_TIMEOUT = 2000;
const LOCKS_ROWS = /\bfor\s+(update|share|no\s+key|key)\b/i;

/** Holds a pooled connection from the transaction's first statement until it ends. */
export class PostgresSession implements Session {
  begun = false;
  private readonly driver: PostgresDriver;
  private readonly transaction: Transaction;
  private readonly log: Log;
  private seat: Seat | undefined;
  private link: Link | undefined;
  private roleMayDiffer = false;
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
      const link = this.link!;
      const after = this.begun ? undefined : driver.begin(link);
      this.begun = true;
      this.roleMayDiffer ||= mayChangeRole(statement);
      // Behind a pooler, only its id finds a transaction that has lost its connection and still holds locks.
      const writes = looksLikeWrite(statement) || (!link.connection.direct && LOCKS_ROWS.test(statement.text));
      return await driver.track(driver.runUsers(link, statement, { after, writes }));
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
    if (link?.connection.busy) link.abandon('its transaction was rolled back');
    else if (link) await this.undo(link);
    else if (this.seat && this.transaction.timeout) blameLackOfConnection(this.transaction.timeout);
    this.leave();
  }

  private async finish<Value>(link: Link, script: () => Script<Value>): Promise<Value> {
    const steps = script();
    const first = steps.next();
    if (first.done) {
      await link.commit();
      return first.value;
    }
    if (!first.value.alone) return this.finishInSteps(link, script);
    const write = link.toQuery(first.value);
    await link.commit(this.roleMayDiffer ? [LEAVE_ROLE, write, RESUME_ROLE] : [write]);
    return steps.next({ rows: [], rowCount: 0 }).value as Value;
  }

  private async finishInSteps<Value>(link: Link, script: () => Script<Value>): Promise<Value> {
    const { roleMayDiffer } = this;
    // A deadlock among the store's own statements must not cost the application its work.
    await link.batch(`${roleMayDiffer ? `${LEAVE_ROLE.text}; ` : ''}${this.driver.tune}; savepoint beanery`);
    for (let tries = 1; ; tries++) {
      let value: Value;
      try {
        value = await link.run(script());
      } catch (error) {
        if (!isDeadlock(error) || tries === DEADLOCK_TRIES) throw error;
        await link.batch('rollback to beanery');
        continue;
      }
      await link.commit(roleMayDiffer ? [RESUME_ROLE] : undefined);
      return value;
    }
  }

  private async undo(link: Link): Promise<void> {
    const undone = await settlesWithin(this.driver.track(link.rollback()), ROLLBACK_TIMEOUT);
    if (!undone) link.abandon('the server did not answer');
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
