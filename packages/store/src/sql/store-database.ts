import { InvalidArgumentError, show } from '@beanery/core';
import { currentFrame, type Transaction, type Transactions } from '@beanery/transaction';
import type { UnitOfWork } from '../commit/unit-of-work.ts';
import { Database } from '../database.ts';
import type { Dialect, UserResult, UserStatement } from '../driver/driver.ts';
import type { Node } from '../node.ts';
import { textOf } from './template.ts';
import { checkParameter } from './values.ts';

const FIRST_WORDS = /^(?:[\s;]|--[^\n]*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*([a-z]+)(?:\s+([a-z]+))?/i;
const ENDS_TRANSACTIONS = new Set(['begin', 'start', 'commit', 'end', 'rollback', 'abort', 'savepoint', 'release']);
const WRITES = new Set(['insert', 'update', 'delete', 'merge', 'replace', 'create', 'alter', 'drop', 'truncate']);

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
    checkStatement(text, values);
    const frame = currentFrame();
    const statement = { text, values: [...values], frame, raw };
    return this.transactions.afterCommit(frame, () => this.#run(statement));
  }

  #run(statement: UserStatement): Promise<UserResult> {
    const { frame, text } = statement;
    const transaction = this.transactions.of(frame);
    if (transaction) return this.#join(transaction).execute(statement);
    if (frame && looksLikeWrite(text)) frame.noteAutocommit();
    const node = this.#node;
    return node.isOpen ? node.driver.execute(statement) : node.open().then(() => node.driver.execute(statement));
  }
}

/** A guess from the words, which is enough for a warning. */
function looksLikeWrite(text: string): boolean {
  const first = FIRST_WORDS.exec(text)?.[1]?.toLowerCase() ?? '';
  return WRITES.has(first) || (first === 'with' && /\b(insert\s+into|update\s+\S+\s+set|delete\s+from)\b/i.test(text));
}

function checkStatement(text: unknown, values: unknown): void {
  if (typeof text !== 'string' || text.trim() === '' || text.includes('\0')) {
    throw new InvalidArgumentError(`The SQL must be text that is not empty and holds no NUL, not ${show(text)}.`);
  }
  if (!Array.isArray(values)) throw new InvalidArgumentError(`The SQL's values must be an array, not ${show(values)}.`);
  const [, first = '', second = ''] = FIRST_WORDS.exec(text) ?? [];
  if (ENDS_TRANSACTIONS.has(first.toLowerCase()) || `${first} ${second}`.toLowerCase() === 'prepare transaction') {
    throw new InvalidArgumentError(
      `${first.toUpperCase()} cannot be run here, since the container begins and ends transactions. ` +
        'Use a transactional method, container.transaction() or getUserTransaction().',
    );
  }
  values.forEach((value, index) => checkParameter(value, index + 1));
}
