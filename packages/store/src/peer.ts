import { messageOf } from '@beanery/core';
import { MissingPeerError } from './errors.ts';

/** Loads an optional peer: `importPeer('pg', 'A postgres:// store', () => import('pg'))`. */
export async function importPeer<Module>(name: string, neededBy: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (cause) {
    const notFound = String((cause as { code?: unknown }).code).endsWith('MODULE_NOT_FOUND');
    throw notFound && messageOf(cause).includes(`'${name}'`) ? new MissingPeerError(name, neededBy, { cause }) : cause;
  }
}
