import { show } from '@beanery/core';
import type { FastScripts, Writer } from '../driver/driver.ts';
import { run, type Script } from '../driver/script.ts';
import { EntryExistsError } from '../errors.ts';
import type { Entry, NewEntry } from '../work.ts';
import { parseDetails } from './rows.ts';

/** `aliveAt` is the instant, by the database's clock, at which a node's lease must not have run out. */
export function* listEntries(writer: Writer, aliveAt: number, kind: string, name?: string): Script<Entry[]> {
  const { rows } = yield* run<{ name: string; value: string; node: string | null }>(
    `select name, value, node from beanery.entries
     where kind = $2 and app = $1 ${name === undefined ? '' : 'and name = $6'} and (until is null or until > $3)
       and (node is null or node = $4 or node in (select id from beanery.nodes where expires_at >= $5))
     order by name`,
    writer.application,
    kind,
    Math.floor(writer.now()),
    writer.nodeId,
    aliveAt,
    ...(name === undefined ? [] : [name]),
  );
  return rows.map((row) => ({
    kind,
    name: row.name,
    value: parseDetails(row.value) ?? {},
    node: row.node ?? undefined,
  }));
}

export function* putEntry(writer: Writer, { kind, name, value, until }: NewEntry, mustBeNew = false): Script {
  const { rowCount } = yield* run(
    `insert into beanery.entries as held (app, kind, name, value, node, until) values ($1, $2, $3, $4, $5, $6)
     on conflict (kind, app, name) do update set value = excluded.value, node = excluded.node, until = excluded.until
     ${mustBeNew ? 'where held.until <= $7' : ''}`,
    writer.application,
    kind,
    name,
    JSON.stringify(value),
    until === 'node' ? writer.nodeId : null,
    typeof until === 'number' ? Math.ceil(until) : null,
    ...(mustBeNew ? [Math.floor(writer.now())] : []),
  );
  if (rowCount === 0) throw new EntryExistsError(`The ${kind} entry ${show(name)} exists already.`);
}

/** For an entry that lasts as long as its node. */
export function* putIfAbsent({ application, nodeId }: Writer, { kind, name, value }: NewEntry): Script {
  yield* run(
    'insert into beanery.entries (app, kind, name, value, node) values ($1, $2, $3, $4, $5) on conflict do nothing',
    application,
    kind,
    name,
    JSON.stringify(value),
    nodeId,
  );
}

export function* deleteEntry({ application }: Writer, kind: string, name: string): Script {
  yield* run('delete from beanery.entries where kind = $2 and app = $1 and name = $3', application, kind, name);
}

export function* countEntries({ application }: Writer, kind: string): Script<number> {
  const { rows } = yield* run<{ total: number }>(
    'select count(*) as total from beanery.entries where kind = $2 and app = $1',
    application,
    kind,
  );
  return rows[0]!.total;
}

/** Adds the entry unless its kind has `limit` entries already. */
export function* putIfRoom(fast: FastScripts, writer: Writer, entry: NewEntry, limit: number): Script<boolean> {
  yield* fast.lock([entry.kind]);
  if ((yield* countEntries(writer, entry.kind)) >= limit) return false;
  yield* putEntry(writer, entry);
  return true;
}

export function* pruneEntries(writer: Writer): Script {
  const { application } = writer;
  yield* run('delete from beanery.entries where app = $1 and until <= $2', application, Math.floor(writer.now()));
  yield* run('delete from beanery.entries where node is not null and node not in (select id from beanery.nodes)');
}
