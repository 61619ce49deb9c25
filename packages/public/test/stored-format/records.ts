// A store as a file: a SQLite database, or for PostgreSQL the plain SQL that rebuilds it.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { migrationsOf } from '@beanery/store';
import { freshStore, openSqlite } from '@beanery/test-support';
import pg from 'pg';

export const FILE_NAMES = { sqlite: 'sqlite.db', postgres: 'postgres.sql' };

/** The nodes in a record are dead on any day, and were on no real machine. */
const ANONYMOUS = "set host = 'host', pid = 1, started_at = 0, heartbeat_at = 0, expires_at = 0";

const pathOf = (url) => url.slice('sqlite:'.length);

/** The URL of a new store that holds what the file does. */
export async function restore(kind, file) {
  const url = await freshStore(kind);
  if (kind === 'sqlite') copyFileSync(file, pathOf(url));
  else await connected(url, (client) => client.query(readFileSync(file, 'utf8')));
  return url;
}

/** Records a store while its nodes run, which is how a crash would leave it. */
export async function record(kind, url, file) {
  rmSync(file, { force: true });
  if (kind === 'postgres') return writeFileSync(file, await connected(url, dump));
  const source = openSqlite(url);
  source.prepare('vacuum into ?').run(file);
  source.close();
  openSqlite(file).exec(`update beanery_nodes ${ANONYMOUS}; vacuum; pragma journal_mode = wal`).close();
}

export async function rowsOf(url, text) {
  if (!url.startsWith('sqlite:')) return connected(url, async (client) => (await client.query(text)).rows);
  const database = openSqlite(url);
  try {
    return database.prepare(text.replaceAll('beanery.', 'beanery_')).all();
  } finally {
    database.close();
  }
}

/** By hand, since the workspace's PostgreSQL comes without pg_dump. */
async function dump(client) {
  const rows = async (text) => (await client.query(text)).rows;
  await client.query(`begin; update beanery.nodes ${ANONYMOUS}`);
  const statements = [...migrationsOf('postgres')];
  const tables = await rows(
    `select table_name as name, array_agg(column_name::text order by ordinal_position) as columns
     from information_schema.columns where table_schema = 'beanery' and table_name <> 'format' group by 1 order by 1`,
  );
  for (const { name, columns } of tables) {
    const literals = columns.map((column) => `quote_nullable(${column})`).join(', ');
    const found = await rows(`select concat_ws(', ', ${literals}) as row from beanery.${name} order by 1`);
    const values = found.map(({ row }) => `  (${row})`).join(',\n');
    if (values) statements.push(`insert into beanery.${name} (${columns.join(', ')}) values\n${values};`);
  }
  const sequences = await rows("select * from pg_sequences where schemaname = 'beanery' and last_value is not null");
  for (const { sequencename, last_value } of sequences) {
    statements.push(`select setval('beanery.${sequencename}', ${last_value});`);
  }
  await client.query('rollback');
  return `${statements.join('\n\n')}\n`;
}

async function connected(url, work) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}
