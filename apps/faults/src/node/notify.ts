import { writeSync } from 'node:fs';
import type { Notice } from './protocol.ts';

/** Synchronous, since the process may be frozen or killed by its next statement. */
export function notify(notice: Notice): void {
  writeSync(1, `${notice}\n`);
}
