import type { Writer } from '../driver/driver.ts';
import { runGiven, type Script } from '../driver/script.ts';
import type { Lane } from '../work.ts';
import { WORK_COLUMNS, type WorkRow } from './rows.ts';

/** Claims whichever of the named work is due in the lane. Should the node be evicted meanwhile, an audit frees it. */
export function claimIds(writer: Writer, lane: Lane, token: number, ids: readonly string[]): Script<WorkRow[]> {
  return runGiven<WorkRow>(
    { columns: { g_id: 'text' }, rows: ids.map((id) => [id]) },
    `update beanery.work
     set state = 'claimed', node = $2, token = $3, attempts = attempts + 1,
       holds_key = case when key_rule = 'replace' then holds_key end
     from given
     where id = g_id and app = $1 and kind || '' = $4 and lane = $5 and state || '' = 'ready' and due_at <= $6
     returning ${WORK_COLUMNS}`,
    writer.application,
    writer.nodeId,
    token,
    lane.kind,
    lane.name,
    Math.floor(writer.now()),
  );
}
