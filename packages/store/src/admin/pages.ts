import { runGiven, type Script } from '../driver/script.ts';
import { parseDetails, toWork, WORK_COLUMNS, type WorkRow } from '../statements/rows.ts';
import type { Lane, LaneKind, Work } from '../work.ts';
import {
  IN_STRAND,
  LANE_COLUMNS,
  type Scope,
  selectForEach,
  type StoredState,
  type Strand,
  STRAND_COLUMNS,
  strandRow,
} from './strands.ts';

/** A place in the order of due times. */
export type Position = readonly [dueAt: number, seq: number];

/** The ids of the first `limit` after a position, in order of due time. */
export function* pageByDueTime(
  scope: Scope,
  strands: readonly Strand[],
  limit: number,
  after: Position = [Number.MIN_SAFE_INTEGER, 0],
): Script<{ id: string; position: Position }[]> {
  const heads = yield* selectForEach<{ id: string; due_at: number; seq: number }>(
    scope,
    { columns: STRAND_COLUMNS, rows: strands.map(strandRow) },
    `select id, due_at, seq ${IN_STRAND} and (due_at, seq) > ($2, $3) order by due_at, seq limit $4`,
    ...after,
    limit,
  );
  const merged = heads.flat().sort((a, b) => a.due_at - b.due_at || a.seq - b.seq);
  return merged.slice(0, limit).map(({ id, due_at, seq }) => ({ id, position: [due_at, seq] }));
}

/** The ids of the lanes' failed work, in byte order. */
export function* failedIds(scope: Scope, lanes: readonly Lane[], limit: number, after = ''): Script<string[]> {
  const heads = yield* selectForEach<{ id: string }>(
    scope,
    { columns: LANE_COLUMNS, rows: lanes.map(({ kind, name }) => [kind, name]) },
    `select id from beanery.work
     where kind = g_kind and app = $1 and lane = g_lane and state = 'failed' and id > $2 order by id limit $3`,
    after,
    limit,
  );
  const ids = heads.flat().map(({ id }) => Buffer.from(id));
  return ids.sort(Buffer.compare).slice(0, limit).map(String);
}

/** In the order given, without any that has gone meanwhile. */
export function* worksWithIds({ application }: Scope, ids: readonly string[]): Script<Work[]> {
  const rows = yield* runGiven<WorkRow & { kind: LaneKind; lane: string; state: StoredState }>(
    { columns: { g_id: 'text' }, rows: ids.map((id) => [id]) },
    `select kind, lane, state, ${WORK_COLUMNS} from given, beanery.work where id = g_id and app = $1`,
    application,
  );
  const byId = new Map(rows.map((row) => [row.id, row]));
  return ids.flatMap((id) => {
    const row = byId.get(id);
    if (!row) return [];
    const state = row.state === 'suspect' ? 'ready' : row.state;
    return toWork(row, { kind: row.kind, name: row.lane }, state, parseDetails(row.details) ?? {});
  });
}
