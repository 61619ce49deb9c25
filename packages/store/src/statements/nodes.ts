import { hostname } from 'node:os';
import type { Writer } from '../driver/driver.ts';
import { run, runAlone, runGiven, type Script } from '../driver/script.ts';
import type { Lane } from '../work.ts';
import { CLAIMS_COLUMNS, IN_GIVEN_LANES, placesIn, placesOfClaims } from './audit.ts';
import { CRASHED, HANDED_BACK } from './settle.ts';

export interface Peer {
  id: string;
  expires_at: number;
}

export interface Roll {
  /** The database's clock, and the local instants between which it was read. */
  readonly now: number;
  readonly askedAt: number;
  readonly answeredAt: number;
  readonly peers: Peer[];
}

export function* register({ application, nodeId }: Writer, lease: number, startedAt: number): Script {
  yield* runAlone(
    `insert into beanery.nodes (id, app, host, pid, started_at, heartbeat_at, expires_at, format)
     values ($1, $2, $3, $4, $5, beanery.now(), beanery.now() + $6, 2) on conflict do nothing`,
    nodeId,
    application,
    hostname(),
    process.pid,
    startedAt,
    lease,
  );
}

/** Renews all of the node's claims at once. False if another node has given it up. */
export function* renew({ nodeId }: Writer, lease: number): Script<boolean> {
  const { rowCount } = yield* runAlone(
    'update beanery.nodes set heartbeat_at = beanery.now(), expires_at = beanery.now() + $2 where id = $1',
    nodeId,
    lease,
  );
  return rowCount > 0;
}

export function* callRoll({ application, nodeId }: Writer): Script<Roll> {
  const askedAt = Date.now();
  const { rows } = yield* runAlone<Peer & { now: number }>(
    `select beanery.now() as now, id, expires_at
     from (select 1) as always left join beanery.nodes on app = $1 and id <> $2`,
    application,
    nodeId,
  );
  return { now: rows[0]!.now, askedAt, answeredAt: Date.now(), peers: rows.filter(({ id }) => id !== null) };
}

/** Takes a silent node's work back, unless it has been heard from since. */
export function* evict(application: string, { id, expires_at }: Peer): Script<boolean> {
  // This waits for a claim that the node has under way, and refuses it any later one.
  const { rowCount } = yield* run('delete from beanery.nodes where id = $1 and expires_at = $2', id, expires_at);
  if (rowCount > 0) yield* freeAll(id, yield* placesOfClaims(application), CRASHED);
  return rowCount > 0;
}

/** A node that lives to say so has not crashed, so its work is handed back with no attempt used. */
export function* leave({ application, nodeId }: Writer, lanes: readonly Lane[]): Script {
  yield* run('delete from beanery.nodes where id = $1', nodeId);
  yield* freeAll(nodeId, placesIn(application, lanes), HANDED_BACK);
}

/** Hands back whatever a claim took whose answer never arrived. */
export function* undoClaim({ application, nodeId }: Writer, { kind, name }: Lane, token: number): Script {
  yield* run(
    `update beanery.work set ${HANDED_BACK}
     where kind = $2 and app = $1 and lane = $3 and state in ('claimed', 'paused') and node = $4 and token = $5`,
    application,
    kind,
    name,
    nodeId,
    token,
  );
}

function* freeAll(nodeId: string, places: string[][], assignments: string): Script {
  yield* runGiven(
    { columns: CLAIMS_COLUMNS, rows: places },
    `update beanery.work set ${assignments} from given where ${IN_GIVEN_LANES} and node = $1`,
    nodeId,
  );
  yield* run('delete from beanery.removed_claims where node = $1', nodeId);
  yield* run('delete from beanery.entries where node = $1', nodeId);
}
