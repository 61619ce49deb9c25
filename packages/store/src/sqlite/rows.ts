import type Sqlite from 'better-sqlite3';
import { watchRows } from '../heap.ts';
import { keep, MAY_BE_COLLECTED } from './keep.ts';

const LARGE = { rows: 1000, bytes: 1024 * 1024 };
const BYTES_PER_VALUE = 16;

/** Where iterators must be kept, this many take a few megabytes. */
let spareIterators = 50_000;

/**
 * Reads the rows of one statement. Only an iterator lets the heap be watched, but it is slower than `all()` and may
 * have to be kept for good. So it serves the statement's first run, and each run that follows a large result.
 */
export class RowReader {
  private readonly statement: Sqlite.Statement<unknown[]>;
  private last: 'none' | 'small' | 'large' = 'none';

  constructor(statement: Sqlite.Statement<unknown[]>) {
    this.statement = statement;
  }

  /** Throws HEAP_LIMIT if rows that are watched do not fit. */
  read(bound: unknown, expectsMany = false): unknown[] {
    // A first run needs no bound of its own, since its statement is kept too.
    if (this.last === 'none' || ((expectsMany || this.last === 'large') && mayIterate())) return this.watched(bound);
    const rows = this.statement.all(bound);
    this.last = rows.length < LARGE.rows ? 'small' : 'large';
    return rows;
  }

  private watched(bound: unknown): unknown[] {
    const watch = watchRows();
    const rows: unknown[] = [];
    let bytes = 0;
    const iterator = keep(this.statement.iterate(bound));
    this.last = 'large';
    for (const row of iterator) {
      const size = sizeOf(row as Record<string, unknown>);
      watch.note(size);
      bytes += size;
      rows.push(row);
    }
    if (rows.length < LARGE.rows && bytes < LARGE.bytes) this.last = 'small';
    return rows;
  }
}

function mayIterate(): boolean {
  return MAY_BE_COLLECTED || spareIterators-- > 0;
}

function sizeOf(row: Record<string, unknown>): number {
  let size = 0;
  for (const column in row) {
    const value = row[column];
    size += BYTES_PER_VALUE + (typeof value === 'string' ? value.length : 0);
  }
  return size;
}
