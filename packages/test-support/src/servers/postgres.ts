import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launch } from '../processes/launch.ts';
import { removeDir, tempDir } from '../temp-dir.ts';
import { account, handOver } from './account.ts';
import { freePort, LOOPBACK } from './free-port.ts';
import { findPostgres } from './postgres-programs.ts';
import { type Server, startServer } from './server.ts';

export interface PostgresOptions {
  /** Default true. Without it, commits still survive a restart of the server, but not one of the machine. */
  fsync?: boolean;
  /** Server settings, such as `{ max_connections: 10 }`. */
  settings?: Record<string, string | number>;
}

const USER = 'postgres';
/** Like no other word, so that a test can search logs for it. */
const PASSWORD = 'pg-s3cret-roast';
const CACHE = fileURLToPath(new URL('../../node_modules/.cache/', import.meta.url));

/** Starts a private PostgreSQL, which shares only its programs with one that the machine may be running. */
export async function startPostgres({ fsync = true, settings }: PostgresOptions = {}): Promise<Server> {
  const home = tempDir();
  const data = join(home, 'data');
  handOver(home);
  const { version, bin } = findPostgres(home);
  await createCluster(bin, data, join(CACHE, `postgres-${version}`));

  const port = await freePort();
  const flags = Object.entries({
    port,
    listen_addresses: LOOPBACK,
    unix_socket_directories: '',
    max_connections: 300,
    fsync,
    ...settings,
  }).map(([name, value]) => `--${name}=${value}`);
  return startServer({
    url: `postgres://${USER}:${PASSWORD}@${LOOPBACK}:${port}/postgres`,
    // After SIGKILL its shared memory would stay allocated.
    launch: () =>
      launch(join(bin, 'postgres'), ['-D', data, ...flags], { ...account, cwd: home, destroySignal: 'SIGQUIT' }),
    ready: 'ready to accept connections',
    stopSignal: 'SIGINT',
  });
}

async function createCluster(bin: string, data: string, template: string): Promise<void> {
  if (existsSync(template)) {
    cpSync(template, data, { recursive: true });
    chmodSync(data, 0o700);
    return handOver(data);
  }
  const home = dirname(data);
  const passwordFile = join(home, 'password');
  writeFileSync(passwordFile, PASSWORD);
  handOver(passwordFile);
  const flags = ['--auth=scram-sha-256', '--encoding=UTF8', '--locale=C', '--lc-messages=C', '--no-sync'];
  const initdb = launch(join(bin, 'initdb'), ['-D', data, '-U', USER, '--pwfile', passwordFile, ...flags], {
    ...account,
    cwd: home,
    env: { ...process.env, LC_ALL: 'C' },
  });
  if ((await initdb.exited).code !== 0) throw new Error(`initdb failed:\n${initdb.errorLines.join('\n')}`);
  await keepAsTemplate(data, template);
}

async function keepAsTemplate(data: string, template: string): Promise<void> {
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${template}-`);
  cpSync(data, draft, { recursive: true });
  try {
    renameSync(draft, template);
  } catch (error) {
    await removeDir(draft);
    // Another test file may have been quicker.
    if (!existsSync(template)) throw error;
  }
}
