import { messageOf } from '@beanery/core';
import { TransactionInDoubtError } from '@beanery/transaction';
import { storeClosed } from '../driver/failures.ts';
import type { Script, Statement } from '../driver/script.ts';
import type { Connection } from './connection.ts';

/** Marks a place where a long commit lets the event loop turn. */
export const PAUSE: Statement = { text: 'select 1', values: [] };

/** After a failed write the commit's record is incomplete. After any other fault of the disk, it may be whole. */
const MAY_BE_ON_DISK = /^SQLITE_IOERR(?!_WRITE|_(SHORT_)?READ)/;

/**
 * Runs `script` and commits the open transaction, or rolls it back. There is a promise only if the script pauses,
 * and the caller keeps the write lock until it settles.
 */
export function commit<Value>(
  writer: Connection,
  script: () => Script<Value>,
  pause: (() => Promise<void>) | undefined,
): Value | Promise<Value> {
  let steps: Script<Value> | undefined;
  const proceed = (): Value | Promise<Value> => {
    try {
      if (steps && !(writer.db.open && writer.db.inTransaction)) throw storeClosed();
      let next = (steps ??= script()).next({ rows: [], rowCount: 0 });
      while (!next.done) {
        if (next.value === PAUSE && pause) return pause().then(proceed);
        next = steps.next(writer.step(next.value));
      }
      finish(writer);
      return next.value;
    } catch (error) {
      writer.rollback();
      throw error;
    }
  };
  return proceed();
}

function finish(writer: Connection): void {
  try {
    writer.command('commit');
  } catch (error) {
    const code = String((error as { cause?: { code?: unknown } }).cause?.code);
    if (!MAY_BE_ON_DISK.test(code)) throw error;
    throw new TransactionInDoubtError(
      `The disk failed during a commit (${messageOf(error)}, ${code}), so the work may be there after a restart. ` +
        'Check before you repeat it.',
      { cause: error },
    );
  }
}
