import type { Dialect } from '../driver/driver.ts';
import { run, runGiven, type Script } from '../driver/script.ts';
import type { Lane } from '../work.ts';
import { arraysOf, type Place } from './places.ts';
import { PAUSED_LANE } from './rows.ts';

export interface Outlook {
  /** The lane's position among those asked about. */
  place: number;
  next_due: number | null;
  suspects: number;
  paused: number;
  /** PostgreSQL's count of index entries read, before and after the search for `next_due`. */
  read_before: number;
  read_after: number;
}

const IN_LANE = 'from beanery.work where kind = g_kind and app = $1 and lane = g_lane';
const PRIORITIES = Array.from({ length: 10 }, (_, priority) => `(${priority})`).join(', ');

const lookWith = (entriesRead: string) => `
  select place, ${entriesRead} as read_before,
    case when g_search = 0 then null
      when (select priority ${IN_LANE} and state = 'ready' order by priority limit 1) is not null then
      (select min((select due_at ${IN_LANE} and state = 'ready' and priority = priorities.column1 order by due_at limit 1))
       from (values ${PRIORITIES}) as priorities)
    end as next_due,
    ${entriesRead} as read_after,
    case when (select priority ${IN_LANE} and state = 'suspect' order by priority limit 1) is null
      then 0 else 1 end as suspects,
    (select count(*) from beanery.entries
     where kind = '${PAUSED_LANE}' and app = $1 and name = g_kind || ':' || g_lane) as paused
  from given`;

const LOOK_AHEAD = {
  sqlite: lookWith('0'),
  postgres: lookWith("pg_stat_get_xact_tuples_returned('beanery.work_due'::regclass)"),
};

/** When each lane next has work, without writing anything. `next_due` is left out unless `search` is set. */
export function lookAhead(
  dialect: Dialect,
  application: string,
  lanes: readonly { lane: Lane; search: boolean }[],
): Script<Outlook[]> {
  const rows = lanes.map(({ lane, search }, place) => [place, lane.kind, lane.name, Number(search)]);
  const columns = { place: 'bigint', g_kind: 'text', g_lane: 'text', g_search: 'bigint' } as const;
  return runGiven({ columns, rows }, LOOK_AHEAD[dialect], application);
}

/** PostgreSQL only. By priority, the first ready work at or after `floors`; and how many index entries that took. */
export function* lookFrom(
  application: string,
  { kind, name }: Lane,
  floors: readonly Place[],
): Script<{ firsts: (Place | undefined)[]; walked: number }> {
  const { rows } = yield* run<{ first_due: number | null; first_seq: number; walked: number }>(
    'select first_due, first_seq, walked from beanery.look_from($1, $2, $3, $4, $5)',
    application,
    kind,
    name,
    ...arraysOf(floors, 'dueAt', 'seq'),
  );
  return {
    firsts: rows.map(({ first_due: dueAt, first_seq: seq }) => (dueAt === null ? undefined : { dueAt, seq })),
    walked: rows.reduce((total, { walked }) => total + walked, 0),
  };
}
