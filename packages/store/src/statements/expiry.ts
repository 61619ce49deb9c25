import type { Driver, Writer } from '../driver/driver.ts';
import { run, type Script } from '../driver/script.ts';
import type { Arrival, Lane, LaneKind } from '../work.ts';
import { TouchedGroups } from './groups.ts';

/** Short commits leave others their turn at SQLite's write lock. */
export const EXPIRED_PER_COMMIT = 1000;

/** A node of format 1 shows that revived work no longer expires only by its due time. */
const EXPIRED = `from beanery.work
  where app = $1 and expires_at <= $2 and due_at <= expires_at and state <> 'failed' and node is null`;

export function* anyExpired(writer: Writer): Script<boolean> {
  const text = `select 1 ${EXPIRED} order by expires_at limit 1`;
  return (yield* run(text, writer.application, Math.floor(writer.now()))).rowCount > 0;
}

/** Gives the lane of each piece of work that it deleted, and the work that was waiting behind those. */
export function* deleteExpired(driver: Driver, writer: Writer): Script<{ lanes: Lane[]; arrivals: Arrival[] }> {
  const unlocked = driver.dialect === 'postgres' ? 'for update skip locked' : '';
  const { rows } = yield* run<{ kind: LaneKind; lane: string; grp: string | null }>(
    `delete from beanery.work
     where (id, app) in (select id, app ${EXPIRED} order by expires_at limit ${EXPIRED_PER_COMMIT} ${unlocked})
     returning kind, lane, grp`,
    writer.application,
    Math.floor(writer.now()),
  );
  const groups = new TouchedGroups();
  const lanes = rows.map(({ kind, lane: name }) => ({ kind, name }));
  for (const [index, { grp }] of rows.entries()) groups.add(lanes[index]!, grp);
  yield* driver.fast.lock(groups.lockNames);
  return { lanes, arrivals: yield* groups.promoteHeads(writer.application) };
}
