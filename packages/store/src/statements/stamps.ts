import type { Dialect } from '../driver/driver.ts';
import { run, type Script } from '../driver/script.ts';
import type { WorkFilter } from '../work.ts';
import { whereOf } from './queries.ts';

/** Tells whether the first rows of a list have changed, without fetching them. */
export interface Stamp {
  /** Changes with every commit to the database. */
  readonly version: string;
  /** Changes when work joins or leaves those rows, fails or is revived. */
  readonly digest: string;
  /** The last id that the digest covers, or null if it covers the whole list. */
  readonly last: string | null;
}

export interface StampRequest {
  readonly filter: WorkFilter;
  readonly rows: number;
  /** The stamp that the same request gave before. */
  readonly known: Stamp | undefined;
}

export function* takeStamp(dialect: Dialect, application: string, request: StampRequest): Script<Stamp> {
  const { filter, rows, known } = request;
  const version = (yield* run<{ version: string }>(`select ${VERSION[dialect]} as version`)).rows[0]!.version;
  if (version === known?.version) return known;
  // SQLite uses a `seq` again once its row is gone, so no sum of them would tell.
  if (dialect === 'sqlite') return { version, digest: version, last: null };
  const { where, values } = whereOf(application, filter);
  const found = yield* run<Omit<Stamp, 'version'>>(
    `select concat_ws(' ', count(*), sum(seq), sum(seq) filter (where state = 'failed')) as digest,
       case when count(*) = ${rows} then max(id) end as last
     from (select id, seq, state from beanery.work where ${where} order by id limit ${rows}) as first_rows`,
    ...values,
  );
  return { version, ...found.rows[0]! };
}

const VERSION = {
  // The first counts the commits of other connections, and the second the changes of this one.
  sqlite: "(select data_version from pragma_data_version) || ' ' || total_changes()",
  postgres: 'txid_current_snapshot()::text',
};
