import { constants } from 'node:os';
import { note } from './output.ts';

/** One Ctrl-C can arrive twice: from the terminal, and passed on by npm. */
const ECHO_WINDOW = 1000;

/** Resolves at the first SIGINT or SIGTERM, and keeps the process alive. A second one ends it at once. */
export function stopSignal(): Promise<void> {
  setInterval(() => {}, 2 ** 30);
  let firstAt: number | undefined;
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM'] as const) {
      process.on(signal, () => {
        firstAt ??= performance.now();
        resolve();
        if (performance.now() - firstAt < ECHO_WINDOW) return;
        note('Ended without waiting. Timers and messages that were being handled will run again.');
        process.exit(128 + constants.signals[signal]);
      });
    }
  });
}
