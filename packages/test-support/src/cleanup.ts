import { AsyncLocalStorage } from 'node:async_hooks';

type Cleanup = () => unknown;

const ofFile: Cleanup[] = [];
const ofTest = new AsyncLocalStorage<Cleanup[]>();

/** Runs `cleanup` when the current test ends or, outside a test, when the file does. The last one added runs first. */
export function onEnd(cleanup: Cleanup): void {
  (ofTest.getStore() ?? ofFile).push(cleanup);
}

/** What `work` starts lives until the file ends, even when a test asked for it. */
export function forWholeFile<T>(work: () => T): T {
  return ofTest.run(ofFile, work);
}

export async function cleanUpAfter(test: () => Promise<void>): Promise<void> {
  const cleanups: Cleanup[] = [];
  try {
    await ofTest.run(cleanups, test);
  } finally {
    await unwind(cleanups);
  }
}

export function cleanUpFile(): Promise<void> {
  return unwind(ofFile);
}

async function unwind(cleanups: Cleanup[]): Promise<void> {
  try {
    await cleanups.pop()?.();
  } finally {
    if (cleanups.length > 0) await unwind(cleanups);
  }
}
