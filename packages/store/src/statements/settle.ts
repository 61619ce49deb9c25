import type { Outcome } from '../consumer.ts';
import type { Fence, Writer } from '../driver/driver.ts';
import { leaseLost } from '../driver/failures.ts';
import { runAlone, runGiven, type Script } from '../driver/script.ts';

const LONGEST_ERROR = 8000;

/** Work that an operator paused while it was being handled stays paused. */
export const unlessPaused = (state: string) => `case when state = 'paused' then state else ${state} end`;

/** The state in which unclaimed work waits. Nodes of format 1 reset `attempts` but not `crashes`. */
export const WAITING = "case when crashes between 2 and attempts or blamed > 0 then 'suspect' else 'ready' end";

const UNCLAIMED = 'attempts = attempts - 1, alone = 0, node = null, token = null';

export const HANDED_BACK = `state = ${unlessPaused(WAITING)}, ${UNCLAIMED}`;

/** A count that has no attempts to go with it starts anew. */
const CRASHES = 'case when crashes < attempts then crashes + 1 else 1 end';

/** One crash says little, since all that a node held was in it. */
export const CRASHED = `state = ${unlessPaused(`case when ${CRASHES} >= 2 or alone + blamed > 0 then 'suspect' else 'ready' end`)},
  crashes = ${CRASHES}, blamed = blamed + alone, alone = 0, node = null, token = null`;

const ENDED = 'error = g_error, alone = 0, blamed = 0, node = null, token = null';
const AGAIN = `state = ${unlessPaused("'ready'")}, due_at = g_due, ${ENDED}`;

const ASSIGNMENTS = {
  repeat: `${AGAIN}, attempts = 0, crashes = 0, details = g_details`,
  retry: AGAIN,
  fail: `state = 'failed', holds_key = null, ${ENDED}`,
  release: HANDED_BACK,
  postpone: `state = ${unlessPaused("'ready'")}, due_at = g_due, ${UNCLAIMED}`,
};

const COLUMNS = { g_id: 'text', g_token: 'bigint', g_due: 'bigint', g_error: 'text', g_details: 'text' } as const;

/** Applies every outcome but `done`, which deletes the work. Fails unless every fence holds. */
export function* keepWork(writer: Writer, settlements: readonly { claim: Fence; outcome: Outcome }[]): Script {
  for (const [type, assignments] of Object.entries(ASSIGNMENTS)) {
    const rows = settlements.filter(({ outcome }) => outcome.type === type).map(toRow);
    const kept = yield* runGiven(
      { columns: COLUMNS, rows },
      `update beanery.work set ${assignments} from given where id = g_id and node = $1 and token = g_token returning id`,
      writer.nodeId,
    );
    if (kept.length === rows.length) continue;
    const removed = yield* runGiven(
      { columns: COLUMNS, rows },
      'delete from beanery.removed_claims where node = $1 and (token, id) in (select g_token, g_id from given) returning id',
      writer.nodeId,
    );
    if (kept.length + removed.length < rows.length) throw leaseLost();
  }
}

/** Records whether a claim runs with nothing beside it, so that a crash is its fault. False if the claim has ended. */
export function* markAlone({ nodeId }: Writer, { id, token }: Fence, alone: boolean): Script<boolean> {
  const text = 'update beanery.work set alone = $4 where id = $1 and node = $2 and token = $3';
  return (yield* runAlone(text, id, nodeId, token, Number(alone))).rowCount > 0;
}

function toRow({ claim, outcome }: { claim: Fence; outcome: Outcome }): unknown[] {
  const error = 'error' in outcome ? outcome.error : undefined;
  return [
    claim.id,
    claim.token,
    'dueAt' in outcome ? Math.ceil(outcome.dueAt) : null,
    // PostgreSQL's text cannot hold a NUL.
    error?.slice(0, LONGEST_ERROR).replaceAll('\0', '\uFFFD') ?? null,
    'details' in outcome ? JSON.stringify(outcome.details) : null,
  ];
}

/** The claims of one batch share their token, so one statement can check them all. */
export function byToken(fences: readonly Fence[]): Map<number, Fence[]> {
  const groups = new Map<number, Fence[]>();
  for (const fence of fences) {
    const group = groups.get(fence.token);
    if (group) group.push(fence);
    else groups.set(fence.token, [fence]);
  }
  return groups;
}
