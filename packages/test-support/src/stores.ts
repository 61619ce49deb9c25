import { join } from 'node:path';
import { forWholeFile } from './cleanup.ts';
import { startPostgres } from './servers/postgres.ts';
import type { Server } from './servers/server.ts';
import { tempDir } from './temp-dir.ts';

export const STORES = ['sqlite', 'postgres'] as const;
export type StoreKind = (typeof STORES)[number];

let shared: Promise<Server> | undefined;
let databases = 0;

/** The URL of an empty store. The tests of one file share a PostgreSQL server, started on first need. */
export async function freshStore(kind: StoreKind): Promise<string> {
  if (kind === 'sqlite') return `sqlite:${join(tempDir(), 'store.db')}`;
  const server = await (shared ??= forWholeFile(() => startPostgres({ fsync: false })));
  const { default: pg } = await import('pg');
  const name = `test_${++databases}`;
  const client = new pg.Client(server.url);
  await client.connect();
  try {
    // A third of the work of the default strategy.
    await client.query(`create database ${name} strategy file_copy`);
  } finally {
    await client.end();
  }
  return new URL(name, server.url).href;
}
