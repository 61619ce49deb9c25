import { spawn } from 'node:child_process';
import type { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';

type Leftover = { pid: number; signal: NodeJS.Signals } | { directory: string };

let reaper: Writable | undefined;
let lastId = 0;

/** Has a process ended or a folder removed once this process is gone, however it dies. Returns the undo. */
export function reapOnExit(leftover: Leftover): () => void {
  const input = (reaper ??= startReaper());
  const id = ++lastId;
  input.write(`${JSON.stringify({ id, leftover })}\n`);
  return () => void input.write(`${JSON.stringify({ id })}\n`);
}

function startReaper(): Writable {
  // Detached, so that a signal to our whole process group spares it. It learns of our death by its input closing.
  const child = spawn(process.execPath, [fileURLToPath(new URL('reaper-process.mjs', import.meta.url))], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, NODE_OPTIONS: '' },
    windowsHide: true,
  });
  child.unref();
  return child.stdin;
}
