import { mkdtempSync, realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onEnd } from './cleanup.ts';
import { reapOnExit } from './processes/reaper.ts';

/** The path of a new, empty folder. */
export function tempDir(): string {
  const directory = realpathSync(mkdtempSync(join(tmpdir(), 'beanery-')));
  const spare = reapOnExit({ directory });
  onEnd(() => removeDir(directory).then(spare));
  return directory;
}

export function removeDir(directory: string): Promise<void> {
  return rm(directory, { recursive: true, force: true, maxRetries: 5 });
}
