import { ignore, messageOf } from '@beanery/core';
import { type Participant, type Transaction, TransactionRolledBackError } from '@beanery/transaction';
import type { Session, UserResult, UserStatement } from '../driver/driver.ts';
import type { Node } from '../node.ts';
import { ChangeBuffer } from './change-buffer.ts';
import type { GroupCommit } from './group-commit.ts';
import type { Unit } from './unit.ts';

const NO_SETTLEMENTS: Unit['settlements'] = [];

/** One transaction's part in one store: changes that wait for the commit, and the session of its SQL, if any. */
export class UnitOfWork implements Participant, Unit {
  readonly durable: boolean;
  settlements: Unit['settlements'] = NO_SETTLEMENTS;
  readonly buffer = new ChangeBuffer();
  readonly changes = this.buffer.changes;
  private readonly node: Node;
  private readonly commits: GroupCommit;
  private readonly transaction: Transaction;
  private session: Session | undefined = undefined;
  /** Resolves when the last statement so far has ended. */
  private statements: Promise<void> | undefined = undefined;
  private failure: { cause: unknown } | undefined = undefined;

  constructor(node: Node, commits: GroupCommit, transaction: Transaction) {
    this.durable = node.durable;
    this.node = node;
    this.commits = commits;
    this.transaction = transaction;
  }

  /** Statements run in the order in which they were asked for, awaited or not. */
  execute(statement: UserStatement): Promise<UserResult> {
    this.transaction.limit();
    const result = this.executeAfter(this.statements, statement);
    this.statements = result.then(ignore, ignore);
    // A promise of the caller's own, so that a failure which nobody awaits is still reported as unhandled.
    return result.then();
  }

  commit(): Promise<void> {
    return this.statements ? this.commitAfterStatements() : this.commitBuffered();
  }

  rollback(): Promise<void> | void {
    return this.session?.rollback(() => this.transaction.endedError());
  }

  private async executeAfter(earlier: Promise<void> | undefined, statement: UserStatement): Promise<UserResult> {
    const { node, transaction } = this;
    if (earlier) await earlier;
    if (this.failure && transaction.status !== 'rolled-back') {
      const { cause } = this.failure;
      throw new TransactionRolledBackError(
        `The transaction of ${transaction.owner.label} takes no more SQL, since a statement failed: ${messageOf(cause)}`,
        { cause },
      );
    }
    try {
      if (!node.isOpen) await node.open();
      if (transaction.status === 'rolled-back') throw transaction.endedError();
      return await (this.session ??= node.driver.session(transaction)).execute(statement);
    } catch (cause) {
      this.failure ??= { cause };
      transaction.doom(cause);
      // It can no longer commit, so nobody need wait for what it holds.
      await this.rollback();
      throw cause;
    }
  }

  private async commitAfterStatements(): Promise<void> {
    await this.statements;
    if (this.failure) throw this.failure.cause;
    const { session } = this;
    if (session?.begun) return this.commits.commitWith(this, (script) => session.commit(script));
    return this.commitBuffered();
  }

  private commitBuffered(): Promise<void> {
    if (this.settlements.length + this.changes.length === 0) return Promise.resolve();
    return this.commits.commit(this, this.transaction.owner);
  }
}
