import { checkChoice } from '@beanery/core';
import { run, type Script } from '../driver/script.ts';
import type { Lane, LaneKind, Page, Work, WorkFilter, WorkState } from '../work.ts';
import { BYTES_PER_WORK, listBudget, ROWS_PER_READ } from './reading.ts';
import { LANE_KINDS, parseDetails, toWork, WORK_COLUMNS, type WorkRow } from './rows.ts';

const STATES = { live: "<> 'failed'", failed: "= 'failed'", paused: "= 'paused'" };

const BRIEF_COLUMNS = WORK_COLUMNS.replace('error, details, payload', "'{}' as details, '' as payload");

/** Kinds and states are written out, since a partial index is only used for a literal. */
export function whereOf(application: string, filter: WorkFilter): { where: string; values: unknown[] } {
  const { kind, name, state, id, key, entity } = filter;
  // An expression can use no index. That keeps a planner with stale statistics from reading a lane to find one key.
  const broad = (column: string) => ((id ?? key ?? entity) === undefined ? column : `${column} || ''`);
  const values: unknown[] = [application];
  let where = 'app = $1';
  if (kind !== undefined) where += ` and ${broad('kind')} = '${checkChoice(kind, LANE_KINDS, 'kind')}'`;
  if (state !== undefined) where += ` and ${broad('state')} ${STATES[state]}`;
  for (const [column, value] of Object.entries({ [broad('lane')]: name, id, key, entity })) {
    if (value !== undefined) where += ` and ${column} = $${values.push(value)}`;
  }
  const { idRange } = filter;
  if (idRange) where += ` and id > $${values.push(idRange.after)} and id <= $${values.push(idRange.upTo)}`;
  return { where, values };
}

export function* findWork(application: string, filter: WorkFilter, page: Page, brief = false): Script<Work[]> {
  const { limit, after } = page;
  let { where, values } = whereOf(application, filter);
  if (after !== undefined) where += ` and id > $${values.push(after)}`;
  // For the same reason, a key is not looked for by walking the ids in order.
  const order = filter.key === undefined ? 'id' : "id || ''";
  const bound = limit === undefined || limit === Infinity ? '' : `limit $${values.push(limit)}`;
  const { rows } = yield {
    text: `select kind, lane, state, ${brief ? BRIEF_COLUMNS : WORK_COLUMNS} from beanery.work where ${where} order by ${order} ${bound}`,
    values,
    many: (limit ?? Infinity) > ROWS_PER_READ,
  };
  const budget = listBudget();
  // In place, so that a long list is never held twice.
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index] as WorkRow & { kind: LaneKind; lane: string; state: WorkState | 'suspect' };
    const state = row.state === 'suspect' ? 'ready' : row.state;
    budget.take(BYTES_PER_WORK);
    rows[index] = toWork(row, { kind: row.kind, name: row.lane }, state, parseDetails(row.details) ?? {});
  }
  return rows as Work[];
}

export function* countWork(application: string, filter: WorkFilter): Script<number> {
  const { where, values } = whereOf(application, filter);
  const { rows } = yield* run<{ total: number }>(
    `select count(*) as total from beanery.work where ${where}`,
    ...values,
  );
  return rows[0]!.total;
}

/** Hops from one name to the next in the index, so it reads one entry for each lane. */
export function* listLanes(application: string, kind: LaneKind): Script<Lane[]> {
  const first = 'select lane from beanery.work where kind = $2 and app = $1';
  const { rows } = yield* run<{ name: string }>(
    `with recursive lanes (name) as (
       select (${first} order by lane limit 1)
       union all
       select (${first} and lane > lanes.name order by lane limit 1) from lanes where name is not null)
     select name from lanes where name is not null`,
    application,
    kind,
  );
  return rows.map(({ name }) => ({ kind, name }));
}
