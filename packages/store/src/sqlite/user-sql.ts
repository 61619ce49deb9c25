import { IllegalStateError, type Log, show } from '@beanery/core';
import type { UserResult, UserStatement } from '../driver/driver.ts';
import { SQLITE_LITERALS } from '../sql/words.ts';
import { type Connection, isBusy } from './connection.ts';
import { checkPragma, isForReaders, type Pragma, readPragma, warningAbout } from './pragmas.ts';

const ABOUT_LAST_WRITE = /\b(last_insert_rowid|changes|total_changes)\s*\(\s*\)/i;

/** Runs the application's SQL so that the connection that reads and the one that writes behave as one. */
export class UserSql {
  private readonly writer: Connection;
  private readonly reader: Connection;
  private readonly log: Log;
  /** Temporary tables and attached databases are known to the writer alone. */
  private writerKnowsMore = false;

  constructor(writer: Connection, reader: Connection, log: Log) {
    this.writer = writer;
    this.reader = reader;
    this.log = log;
  }

  /** Undefined if the statement needs the writer. Some pragmas act when they are prepared, so none is tried. */
  tryRead(statement: UserStatement): UserResult | undefined {
    if (statement.locks || statement.verb === 'pragma' || !this.onlyReads(statement)) return undefined;
    const { text } = statement;
    const asked = ABOUT_LAST_WRITE.test(text) && ABOUT_LAST_WRITE.exec(text.replace(SQLITE_LITERALS, ' '));
    if (!asked) return this.reader.execute(statement);
    throw new IllegalStateError(
      `${asked[1]}() would give 0 here, since only a transaction that has written keeps its connection. ` +
        'Ask for it in the transaction that wrote, or use RETURNING or the rowCount of query().',
    );
  }

  /** The caller holds the write lock. */
  write(statement: UserStatement): UserResult {
    const { verb, text } = statement;
    const pragma = readPragma(statement);
    if (pragma) this.check(pragma);
    const result = this.writer.execute(statement);
    if (pragma && isForReaders(pragma)) this.reader.execute(statement);
    this.writerKnowsMore ||= verb === 'attach' || (verb === 'create' && /\btemp(orary)?\b/i.test(text));
    return result;
  }

  private onlyReads(statement: UserStatement): boolean {
    try {
      return this.reader.onlyReads(statement);
    } catch (error) {
      if (!this.writerKnowsMore || isBusy(error)) throw error;
      // Throws in its turn if the statement is wrong on both.
      this.writer.onlyReads(statement);
      return false;
    }
  }

  private check(pragma: Pragma): void {
    const { name } = pragma;
    checkPragma(pragma);
    const isKnown = this.reader.value('select count(*) from pragma_pragma_list where name = $1', name) > 0;
    const warning = isKnown
      ? warningAbout(pragma, this.writer.db.inTransaction)
      : `SQLite knows no pragma ${show(name)}, and ignores it. Check the spelling.`;
    if (warning) this.log.warnOnce(`pragma ${name}`, warning);
  }
}
