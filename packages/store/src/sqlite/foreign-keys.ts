import { IllegalStateError, show } from '@beanery/core';
import type { UserResult, UserStatement } from '../driver/driver.ts';
import { leadingWords } from '../sql/words.ts';
import { CascadeWatch, type Reference } from './cascade-watch.ts';
import type { Connection } from './connection.ts';

const MAY_CASCADE = new Set(['insert', 'replace', 'update', 'delete', 'with', 'drop']);
const BEFORE_TABLE = new Set(['delete', 'from', 'drop', 'table', 'if', 'exists', 'update']);

export const SWITCH_OUTSIDE =
  "Set pragma foreign_keys outside any transaction, as in a method with @TransactionAttribute('NOT_SUPPORTED').";

/**
 * `pragma foreign_keys` within one transaction. SQLite ignores it there, so it takes effect at the commit. Until then,
 * a cascade that the application meant to turn off fails the transaction, unless those rows were to go anyway.
 */
export class ForeignKeys {
  /** What SQLite does. */
  readonly enforced: boolean;
  wanted: boolean;
  private readonly writer: Connection;
  private readonly reader: Connection;
  private readonly watch: CascadeWatch;
  /** The keys whose child tables have lost rows or values to a cascade. */
  private losses: Reference[] = [];

  constructor(writer: Connection, reader: Connection) {
    this.writer = writer;
    this.reader = reader;
    this.watch = new CascadeWatch(writer);
    this.enforced = this.wanted = writer.value('pragma foreign_keys') === 1;
  }

  execute({ verb, text }: UserStatement, run: () => UserResult): UserResult {
    const target = targetOf(verb, text);
    if (this.losses.length > 0 && !target?.discarded) {
      // The statement might copy what is left of the table, before a later one drops it.
      const words = new Set(leadingWords(text, 'sqlite', Infinity));
      refuse(this.losses.find(({ child }) => words.has(child)));
    }
    const watches = this.enforced && !this.wanted && MAY_CASCADE.has(verb);
    if (!watches && verb !== 'select') this.watch.stop();
    const result = watches ? this.runWatched(run, target?.table) : run();
    if (verb === 'drop') this.watch.stop();
    if (target?.discarded) this.losses = this.losses.filter(({ child }) => child !== target.table);
    return result;
  }

  beforeCommit(): void {
    refuse(this.losses[0]);
    this.watch.stop();
  }

  afterCommit(): void {
    if (this.wanted === this.enforced) return;
    for (const connection of [this.writer, this.reader]) connection.command(`pragma foreign_keys = ${this.wanted}`);
  }

  private runWatched(run: () => UserResult, table: string | undefined): UserResult {
    const seen = this.watch.start();
    const before = this.writer.value('select total_changes()');
    const result = run();
    // A statement may itself remove orphans from its table. Only a key to that same table can cascade there, and
    // SQLite counts the rows of a cascade in its total but not for the statement.
    const wentFurther = () => this.writer.value('select total_changes() - changes()') > before;
    for (const key of seen) {
      const cascaded = key.child !== table || (key.parent === table && wentFurther());
      if (cascaded && !this.losses.includes(key)) this.losses.push(key);
    }
    return result;
  }
}

/** The table that a DELETE, an UPDATE or a DROP TABLE names, and whether none of its rows is left. */
function targetOf(verb: string, text: string): { table: string | undefined; discarded: boolean } | undefined {
  if (verb !== 'delete' && verb !== 'update' && verb !== 'drop') return undefined;
  const words = leadingWords(text, 'sqlite', 10).filter((word) => word !== ';');
  while (BEFORE_TABLE.has(words[0]!)) words.shift();
  if (words[1] === '.') words.splice(0, 2);
  return { table: words[0], discarded: words.length === 1 };
}

function refuse(loss: Reference | undefined): void {
  if (!loss) return;
  throw new IllegalStateError(
    `The transaction would have changed the rows of ${show(loss.child)} that refer to ${show(loss.parent)}, since ` +
      `SQLite cannot turn foreign keys off within it. It is rolled back. ${SWITCH_OUTSIDE}`,
  );
}
