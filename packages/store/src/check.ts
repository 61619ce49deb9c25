import { existsSync } from 'node:fs';
import { printable } from '@beanery/core';
import { locate } from './location.ts';
import { importPeer } from './peer.ts';
import { prepareFile } from './sqlite/file.ts';

/** Throws what opening this store would throw before it connects. It creates and opens nothing. */
export async function checkStore(url: string): Promise<void> {
  const location = locate(url);
  if (location.type === 'postgres') await importPeer('pg', 'A postgres:// store', () => import('pg'));
  if (location.type === 'file' && existsSync(location.path))
    prepareFile(location.path, printable(location.path), false);
}
