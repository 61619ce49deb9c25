import type { Dialect } from '../driver/driver.ts';
import { type Given, runGiven, type Script } from '../driver/script.ts';
import type { Lane, WorkState } from '../work.ts';

export interface Scope {
  readonly application: string;
  readonly dialect: Dialect;
}

/** `suspect` work has been in two crashes, and waits like `ready` work. */
export type StoredState = WorkState | 'suspect';

/** The work of one lane, state and priority. The index holds it in order of due time, so any part of it is quick to read. */
export interface Strand {
  readonly lane: Lane;
  readonly state: StoredState;
  readonly priority: number;
}

/** The part of a strand that is due at or after `from` and before `to`. */
export type Stretch = Strand & { readonly from?: number; readonly to?: number };

export interface Tally {
  total: number;
  /** The earliest due time among them. */
  first: number | null;
}

const IN_STATE = 'from beanery.work where kind = g_kind and app = $1 and lane = g_lane and state = g_state';
export const IN_STRAND = `${IN_STATE} and priority = g_priority`;
export const LANE_COLUMNS = { g_kind: 'text', g_lane: 'text' } as const;
export const STRAND_COLUMNS = { ...LANE_COLUMNS, g_state: 'text', g_priority: 'bigint' } as const;
export const strandRow = ({ lane, state, priority }: Strand) => [lane.kind, lane.name, state, priority];

/** Runs `select` for each given row, in one round trip, and gives the rows that each found. `$1` is the application. */
export function* selectForEach<Row>(scope: Scope, given: Given, select: string, ...values: unknown[]): Script<Row[][]> {
  const text =
    scope.dialect === 'postgres'
      ? `select g_place as place, found.* from given, lateral (${select}) as found`
      : `select g_place as place, found.* from (${select}) as found`.replace(/\bg_\w+/g, '(select $& from given)');
  const placed: Given = {
    columns: { g_place: 'bigint', ...given.columns },
    rows: given.rows.map((row, place) => [place, ...row]),
  };
  const found = given.rows.map((): Row[] => []);
  for (const row of yield* runGiven<Row & { place: number }>(placed, text, scope.application, ...values)) {
    found[row.place]!.push(row);
  }
  return found;
}

/** Every strand of these lanes and states that holds work, and perhaps a few that hold none. */
export function* findStrands(scope: Scope, lanes: readonly Lane[], states: readonly StoredState[]): Script<Strand[]> {
  const pairs = lanes.flatMap((lane) => states.map((state) => ({ lane, state })));
  const ranges = yield* selectForEach<{ lowest: number | null; highest: number }>(
    scope,
    {
      columns: { ...LANE_COLUMNS, g_state: 'text' },
      rows: pairs.map(({ lane, state }) => [lane.kind, lane.name, state]),
    },
    `select (select priority ${IN_STATE} order by priority limit 1) as lowest,
            (select priority ${IN_STATE} order by priority desc limit 1) as highest`,
  );
  return pairs.flatMap((pair, place) => {
    const { lowest, highest } = ranges[place]![0]!;
    if (lowest === null) return [];
    return Array.from({ length: Math.min(highest - lowest + 1, 10) }, (_, step) => ({
      ...pair,
      priority: lowest + step,
    }));
  });
}

/** Counts each stretch, reading no more than `limit` of it. */
export function* tally(scope: Scope, stretches: readonly Stretch[], limit: number): Script<Tally[]> {
  const { MIN_SAFE_INTEGER, MAX_SAFE_INTEGER } = Number;
  const tallies = yield* selectForEach<Tally>(
    scope,
    {
      columns: { ...STRAND_COLUMNS, g_from: 'bigint', g_to: 'bigint' },
      rows: stretches.map((each) => [...strandRow(each), each.from ?? MIN_SAFE_INTEGER, each.to ?? MAX_SAFE_INTEGER]),
    },
    `select count(*) as total, min(due_at) as first
     from (select due_at ${IN_STRAND} and due_at >= g_from and due_at < g_to order by due_at limit $2) as counted`,
    limit,
  );
  return tallies.flat();
}
