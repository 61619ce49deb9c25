import { hasPooler, onEnd, startPooler } from '@beanery/test-support';
import pg from 'pg';

export const ROUTES = hasPooler ? ['direct', 'pooler'] : ['direct'];
export const COMMIT = /commit\0/;

export async function reach(url, route) {
  return route === 'direct' ? url : (await startPooler(url)).url;
}

/** Runs SQL on one connection of the test's own, and gives the rows. */
export async function connect(url) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  onEnd(() => client.end());
  return async (text, values) => (await client.query(text, values)).rows;
}

export const databaseOf = (url) => new URL(url).pathname.slice(1);

export const warningsOf = ({ logger }) => logger.lines.filter(({ level }) => /warn|error/.test(level));

let roles = 0;

/** A new role, and the URL that logs in as it. */
export async function createRole(url, name = `role_${++roles}`) {
  const admin = await connect(url);
  await admin(`create role ${pg.escapeIdentifier(name)} login password 'x'; grant all on schema public to public`);
  return { name, url: Object.assign(new URL(url), { username: encodeURIComponent(name), password: 'x' }).href };
}

export const OTHERS = 'from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()';
