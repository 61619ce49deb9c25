// Outlives the process that started it just long enough to end what that one left behind, even after a SIGKILL.
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

const leftovers = new Map();
for await (const line of createInterface({ input: process.stdin })) {
  const { id, leftover } = JSON.parse(line);
  if (leftover) leftovers.set(id, leftover);
  else leftovers.delete(id);
}

function kill(pid, signal) {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}

const groups = [...leftovers.values()].filter(({ pid }) => pid);
for (const { pid, signal } of groups) kill(pid, signal);
for (let tries = 0; tries < 50 && groups.some(({ pid }) => kill(pid, 0)); tries++) await sleep(100);
for (const { directory } of leftovers.values()) {
  if (directory) rmSync(directory, { recursive: true, force: true, maxRetries: 5 });
}
