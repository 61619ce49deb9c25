import { checkFormat, foreignStore } from '../driver/failures.ts';
import type { Link } from './link.ts';
import { LOCK_SPACE, POSTGRES_MIGRATIONS } from './migrations.ts';

/** A store that is up to date is only read, so the application's role needs no right to create anything. */
export async function setUp(link: Link, where: string, migrate: boolean): Promise<void> {
  const latest = POSTGRES_MIGRATIONS.length;
  const checkedFormat = async () => {
    const found = await readFormat(link, where);
    checkFormat(where, found, latest, migrate);
    return found;
  };
  if ((await checkedFormat()) === latest) return;
  try {
    await link.query(`begin isolation level read committed; select pg_advisory_xact_lock(${LOCK_SPACE}, -1)`);
    // Another node may have done it while this one waited.
    for (const migration of POSTGRES_MIGRATIONS.slice(await checkedFormat())) await link.query(migration);
    await link.query('commit');
  } catch (error) {
    await link.rollback();
    throw error;
  }
}

async function readFormat(link: Link, where: string): Promise<number> {
  const column = async (text: string) =>
    ((await link.step({ text, values: [] })).rows as { value: unknown }[]).map(({ value }) => value);
  const columns = await column(
    `select relname || '.' || attname as value
     from pg_class join pg_namespace on pg_namespace.oid = relnamespace join pg_attribute on attrelid = pg_class.oid
     where nspname = 'beanery'`,
  );
  if (columns.length === 0) return 0;
  const marked = columns.includes('format.version');
  const [version] = marked ? await column('select max(version) as value from beanery.format') : [];
  if (typeof version === 'number' && (version > POSTGRES_MIGRATIONS.length || columns.includes('work.id')))
    return version;
  throw foreignStore(where, 'its schema "beanery" holds tables that Beanery did not make');
}
