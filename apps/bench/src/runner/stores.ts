import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import {
  findProgram,
  freePort,
  launch,
  type Server,
  startPostgres,
  startServer,
  tempDir,
} from '@beanery/test-support/servers';
import { connect } from '../measuring/database.ts';
import type { StoreKind } from './row.ts';

export interface Store {
  url: string;
  remove(): Promise<void>;
}

const redisServer = findProgram('redis-server');
export const hasRedis = redisServer !== undefined;

/** Makes empty stores, on servers of the benchmark's own. */
export class Stores {
  private postgres: Server | undefined;
  private databases = 0;

  create(kind: StoreKind): Promise<Store> {
    if (kind === 'postgres') return this.createDatabase();
    return kind === 'sqlite' ? createFile() : startRedis(kind === 'redis-always');
  }

  async close(): Promise<void> {
    await this.postgres?.close();
  }

  private async createDatabase(): Promise<Store> {
    const server = (this.postgres ??= await startPostgres({ fsync: true }));
    async function administer(sql: string): Promise<void> {
      const db = await connect(server.url);
      await db.run(sql).finally(db.close);
    }
    const name = `bench_${++this.databases}`;
    await administer(`create database ${name}`);
    return { url: new URL(name, server.url).href, remove: () => administer(`drop database ${name} with (force)`) };
  }
}

async function createFile(): Promise<Store> {
  const folder = tempDir();
  return { url: `sqlite:${join(folder, 'store.db')}`, remove: () => rm(folder, { recursive: true }) };
}

async function startRedis(syncsAlways: boolean): Promise<Store> {
  const port = await freePort();
  const folder = tempDir();
  const flags = ['--bind', '127.0.0.1', '--port', String(port), '--dir', folder];
  if (syncsAlways) flags.push('--appendonly', 'yes', '--appendfsync', 'always', '--save', '');
  const server = await startServer({
    url: `redis://127.0.0.1:${port}`,
    launch: () => launch(redisServer!, flags),
    ready: 'Ready to accept connections',
    stopSignal: 'SIGTERM',
  });
  return { url: server.url, remove: () => server.close().then(() => rm(folder, { recursive: true })) };
}
