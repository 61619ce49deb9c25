import { InvalidArgumentError } from '@beanery/core';
import { currentFrame, noteWrite, type Transaction, type Transactions } from '@beanery/transaction';
import type { UnitOfWork } from '../commit/unit-of-work.ts';
import { Database } from '../database.ts';
import type { Dialect, UserResult, UserStatement } from '../driver/driver.ts';
import type { Node } from '../node.ts';
import { toParameters } from './parameters.ts';
import { checkStatement, looksLikeWrite } from './statement.ts';
import { textOf } from './template.ts';

export class StoreDatabase extends Database {
  readonly dialect: Dialect;
  readonly transactions: Transactions;
  readonly #node: Node;
  readonly #join: (transaction: Transaction) => UnitOfWork;

  constructor(node: Node, transactions: Transactions, join: (transaction: Transaction) => UnitOfWork) {
    super();
    this.dialect = node.driver.dialect;
    this.transactions = transactions;
    // Truly private, so that printing a component does not print the store's URL.
    this.#node = node;
    this.#join = join;
  }

  async sql<Row>(parts: TemplateStringsArray, ...values: unknown[]): Promise<Row[]> {
    if (!Array.isArray(parts) || !('raw' in parts)) {
      throw new InvalidArgumentError('sql is a template tag: write db.sql`select …`, or use db.query(text, values).');
    }
    return (await this.execute(textOf(parts, values, this.dialect), values)).rows as Row[];
  }

  async query<Row>(text: string, values: unknown[] = []): Promise<{ rows: Row[]; rowCount: number }> {
    const { rows, rowCount } = await this.execute(text, values);
    return { rows: rows as Row[], rowCount };
  }

  /** Throws at once for a bad argument, which leaves the transaction unharmed. */
  execute(text: string, values: readonly unknown[], raw?: UserStatement['raw']): Promise<UserResult> {
    const verb = checkStatement(text, values, this.dialect);
    const frame = currentFrame();
    const statement = { text, verb, ...toParameters(values, this.dialect, this.#node.log), frame, raw };
    return this.transactions.afterCommit(frame, () => this.#run(statement), !looksLikeWrite(statement));
  }

  /** Takes SQLite's write lock for the current transaction, as BEGIN IMMEDIATE does. */
  async takeWriteLock(): Promise<void> {
    await this.#run({ text: 'select 1', verb: 'select', values: [], frame: currentFrame(), locks: true });
  }

  #run(statement: UserStatement): Promise<UserResult> {
    const { frame } = statement;
    const transaction = this.transactions.of(frame);
    if (frame && looksLikeWrite(statement)) noteWrite(frame, transaction);
    if (transaction) return this.#join(transaction).execute(statement);
    const node = this.#node;
    return node.isOpen ? node.driver.execute(statement) : node.open().then(() => node.driver.execute(statement));
  }
}
