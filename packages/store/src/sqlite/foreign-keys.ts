import { IllegalStateError, show } from '@beanery/core';
import type { UserResult, UserStatement } from '../driver/driver.ts';
import type { Connection } from './connection.ts';

const TABLES_WITH_ACTIONS = `
  select distinct lower(keys."table") as name from sqlite_master, pragma_foreign_key_list(sqlite_master.name) as keys
  where type = 'table' and (on_delete not in ('NO ACTION', 'RESTRICT') or on_update not in ('NO ACTION', 'RESTRICT'))`;

export const SWITCH_FIRST =
  'Run pragma foreign_keys = off before the first write of the transaction, or outside any transaction.';

/**
 * `pragma foreign_keys` within one transaction. SQLite ignores it there, so once the transaction has written, what
 * the application wants can differ from what SQLite does until the end. This refuses whatever that would damage.
 */
export class ForeignKeys {
  /** What SQLite does. */
  enforced: boolean;
  private wanted: boolean;
  private readonly original: boolean;
  private readonly writer: Connection;
  private readonly reader: Connection;
  /** The rows that lacked their parent before the first write that should have been checked, and was not. */
  private orphans: number | undefined;

  constructor(writer: Connection, reader: Connection) {
    this.writer = writer;
    this.reader = reader;
    this.enforced = this.wanted = this.original = writer.value('pragma foreign_keys') === 1;
  }

  want(on: boolean): void {
    if (!on) this.checkOrphans();
    this.wanted = on;
  }

  /** Only between two transactions of the database. */
  enforce(on: boolean): void {
    for (const connection of [this.writer, this.reader]) connection.command(`pragma foreign_keys = ${on}`);
    this.enforced = on;
  }

  execute(statement: UserStatement, run: () => UserResult): UserResult {
    if (this.wanted === this.enforced || statement.verb === 'select') return run();
    if (this.enforced) return this.withoutActions(statement, run);
    this.orphans ??= this.countOrphans();
    return run();
  }

  checkOrphans(): void {
    const { orphans } = this;
    this.orphans = undefined;
    if (orphans === undefined || (this.countOrphans() ?? 0) <= orphans) return;
    throw new IllegalStateError(
      'Writes after pragma foreign_keys = on left rows without their parent, since SQLite cannot turn foreign keys on ' +
        'in a transaction that has written. Make those writes in a later transaction.',
    );
  }

  /** A migration that fails halfway must not leave foreign keys off. */
  end(committed: boolean): void {
    const on = committed ? this.wanted : this.original;
    if (on !== this.enforced) this.enforce(on);
  }

  /** SQLite counts the rows that an action such as ON DELETE CASCADE changes in its total, but not for the statement. */
  private withoutActions({ verb, text }: UserStatement, run: () => UserResult): UserResult {
    if (verb === 'insert' && !/\b(replace|do\s+update)\b/i.test(text)) return run();
    const words = text.toLowerCase();
    const parents = this.writer.step({ text: TABLES_WITH_ACTIONS, values: [] }).rows as { name: string }[];
    const parent = parents.find(({ name }) => words.includes(name));
    const before = this.writer.value('select total_changes()');
    const result = run();
    if (!parent || this.writer.value('select total_changes() - changes()') <= before) return result;
    throw new IllegalStateError(
      `${verb.toUpperCase()} would have changed the rows that refer to ${show(parent.name)}, since SQLite cannot turn ` +
        `foreign keys off in a transaction that has written. It was rolled back. ${SWITCH_FIRST}`,
    );
  }

  private countOrphans(): number | undefined {
    try {
      return this.writer.value('select count(*) from pragma_foreign_key_check');
    } catch {
      // Halfway through a migration, a foreign key may name a column that is not unique yet.
      return undefined;
    }
  }
}
