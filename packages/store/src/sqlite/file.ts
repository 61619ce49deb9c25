import { mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import type { OpenOptions } from '../driver/driver.ts';
import { checkFormat, foreignStore } from '../driver/failures.ts';
import { StoreUnavailableError } from '../errors.ts';
import { keep } from './keep.ts';
import { SQLITE_MIGRATIONS } from './migrations.ts';

const SMALLEST_DATABASE = 512;
const LARGEST_IDLE_LOG = 64 * 1024 * 1024;
export const NOT_SQLITE = 'it is no SQLite database';

export function prepareFile(path: string, where: string, create: boolean): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) throw new StoreUnavailableError(`${where} is a folder. Name a file in it.`);
  // SQLite would take a file of one byte for an empty one, and overwrite it.
  if (stats && stats.size > 0 && stats.size < SMALLEST_DATABASE) throw foreignStore(where, NOT_SQLITE);
  if (!stats && !create) throw new StoreUnavailableError(`${where} does not exist. Check the path.`);
  if (!stats) mkdirSync(dirname(path), { recursive: true });
}

/** Safe to repeat, as it must be when another process has the lock. Nothing is written until the format is known. */
export function setUp(
  db: Sqlite.Database,
  where: string,
  { migrate, asItIs, durable }: OpenOptions & { durable: boolean },
) {
  const latest = SQLITE_MIGRATIONS.length;
  const checkedFormat = () => {
    const found = readFormat(db, where);
    checkFormat(where, found, latest, migrate || (asItIs === true && found > 0));
    return found;
  };
  const found = checkedFormat();
  db.exec(`pragma synchronous = ${durable ? 'full' : 'off'}`);
  db.exec(`pragma journal_size_limit = ${LARGEST_IDLE_LOG}`);
  // A commit writes whole pages of the table and of each index. This acts only on a file that is still empty.
  if (found === 0) db.exec('pragma page_size = 2048');
  if (migrate) db.exec('pragma journal_mode = wal');
  if (found === latest || !migrate) return;
  db.exec('begin immediate');
  try {
    for (const migration of SQLITE_MIGRATIONS.slice(checkedFormat())) db.exec(migration);
    db.exec('commit');
  } finally {
    if (db.inTransaction) db.exec('rollback');
  }
}

function readFormat(db: Sqlite.Database, where: string): number {
  const column = (sql: string) => keep(db.prepare(sql)).pluck().all();
  let names: unknown[];
  try {
    names = column("select name from sqlite_master where lower(name) glob 'beanery_*'");
  } catch (error) {
    throw (error as { code?: string }).code === 'SQLITE_NOTADB' ? foreignStore(where, NOT_SQLITE) : error;
  }
  if (names.length === 0) return 0;
  const marked = column("select name from pragma_table_info('beanery_format')").includes('version');
  const [version] = marked ? column('select max(version) from beanery_format') : [];
  const known = typeof version === 'number' && (version > SQLITE_MIGRATIONS.length || names.includes('beanery_work'));
  if (known) return version;
  throw foreignStore(where, 'it has tables named beanery_… that Beanery did not make');
}

const temporaryFolders = new Set<string>();

/** A file that is gone once `remove` is called or the process exits. */
export function temporaryFile(): { path: string; remove(): void } {
  const folder = mkdtempSync(join(tmpdir(), 'beanery-'));
  if (temporaryFolders.size === 0) process.on('exit', removeAll);
  temporaryFolders.add(folder);
  return { path: join(folder, 'store.db'), remove: () => removeFolder(folder) };
}

function removeAll(): void {
  temporaryFolders.forEach(removeFolder);
}

function removeFolder(folder: string): void {
  temporaryFolders.delete(folder);
  if (temporaryFolders.size === 0) process.off('exit', removeAll);
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // Windows keeps a file that is still open.
  }
}
