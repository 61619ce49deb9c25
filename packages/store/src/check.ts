import { accessSync, constants, createReadStream, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { BeaneryError, messageOf, printable } from '@beanery/core';
import { foreignStore } from './driver/failures.ts';
import { StoreUnavailableError } from './errors.ts';
import { locate, redactUrl } from './location.ts';
import { importPeer } from './peer.ts';
import { NOT_SQLITE, prepareFile } from './sqlite/file.ts';

const SQLITE_HEADER = 'SQLite format 3\0';

/** Throws what opening this store would throw before it connects. It creates and changes nothing. */
export async function checkStore(url: string, postgres: { ssl?: boolean | object } = {}): Promise<void> {
  const location = locate(url);
  try {
    if (location.type === 'file') await checkFile(location.path);
    if (location.type === 'postgres') {
      const { default: pg } = await importPeer('pg', 'A postgres:// store', () => import('pg'));
      // A client reads the certificates that its URL names as it is made. The ssl option takes their place.
      if (postgres.ssl === undefined) void new pg.Client({ connectionString: url });
    }
  } catch (error) {
    if (error instanceof BeaneryError) throw error;
    throw new StoreUnavailableError(`${redactUrl(url)} cannot be opened: ${printable(messageOf(error))}`);
  }
}

async function checkFile(path: string): Promise<void> {
  if (!existsSync(path)) return checkCreatable(path);
  prepareFile(path, printable(path), false);
  accessSync(path, constants.R_OK | constants.W_OK);
  const header = (await createReadStream(path, { end: SQLITE_HEADER.length - 1 }).toArray()).join('');
  if (header !== '' && header !== SQLITE_HEADER) throw foreignStore(printable(path), NOT_SQLITE);
}

/** A start makes the folders that are missing, in the nearest one that exists. */
function checkCreatable(path: string): void {
  let above = dirname(path);
  while (!existsSync(above) && above !== dirname(above)) above = dirname(above);
  if (!statSync(above).isDirectory()) {
    throw new StoreUnavailableError(
      `${printable(path)} cannot be created, because ${printable(above)} is a file. Name a path in a folder.`,
    );
  }
  accessSync(above, constants.W_OK | constants.X_OK);
}
