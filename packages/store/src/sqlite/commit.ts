import { storeClosed } from '../driver/failures.ts';
import type { Script, Statement } from '../driver/script.ts';
import type { Connection } from './connection.ts';

/** Marks a place where a long commit lets the event loop turn. */
export const PAUSE: Statement = { text: 'select 1', values: [] };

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
      writer.command('commit');
      return next.value;
    } catch (error) {
      writer.rollback();
      throw error;
    }
  };
  return proceed();
}
