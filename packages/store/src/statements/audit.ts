import type { Writer } from '../driver/driver.ts';
import { run, runGiven, type Script } from '../driver/script.ts';
import { listLanes } from './queries.ts';
import type { Lane, LaneKind } from '../work.ts';

export interface StoredClaim {
  id: string;
  node: string;
  token: number;
}

export const CLAIMS_COLUMNS = { g_kind: 'text', g_app: 'text', g_lane: 'text', g_state: 'text' } as const;

/** Were the kind or the application a constant, the planner might start from it and read all of the work. */
export const IN_GIVEN_LANES = 'kind = g_kind and app = g_app and lane = g_lane and state = g_state';

const FENCE_COLUMNS = { g_id: 'text', g_node: 'text', g_token: 'bigint' } as const;

/**
 * Where claims can be, as rows of `CLAIMS_COLUMNS`, also in kinds of lane that only a later release knows.
 * Going lane by lane saves an index on the node, which every claim would have to write.
 */
export function* placesOfClaims(application: string): Script<string[][]> {
  const rows: string[][] = [];
  const nextKind = 'select kind from beanery.work where kind > $1 order by kind limit 1';
  for (let kind: LaneKind | '' | undefined = ''; ;) {
    kind = (yield* run<{ kind: LaneKind }>(nextKind, kind)).rows[0]?.kind as LaneKind | undefined;
    if (kind === undefined) return rows;
    for (const row of placesIn(application, yield* listLanes(application, kind))) rows.push(row);
  }
}

export function placesIn(application: string, lanes: readonly Lane[]): string[][] {
  return lanes.flatMap(({ kind, name }) => ['claimed', 'paused'].map((state) => [kind, application, name, state]));
}

/** The claims of this node, and of nodes that are gone. */
export function* findClaims({ application, nodeId }: Writer): Script<StoredClaim[]> {
  return yield* runGiven<StoredClaim>(
    { columns: CLAIMS_COLUMNS, rows: yield* placesOfClaims(application) },
    `select id, node, token from given cross join beanery.work
     where ${IN_GIVEN_LANES} and node is not null and (node = $1 or node not in (select id from beanery.nodes))`,
    nodeId,
  );
}

/** The same for claims whose work has been removed. */
export function* findRemovedClaims({ nodeId }: Writer): Script<StoredClaim[]> {
  const text = `select id, node, token from beanery.removed_claims
    where node = $1 or node not in (select id from beanery.nodes)`;
  return (yield* run<StoredClaim>(text, nodeId)).rows;
}

/** Gives how many of the claims were still in force. */
export function* freeClaims(claims: readonly StoredClaim[], assignments: string): Script<number> {
  const freed = yield* runGiven(
    givenOf(claims),
    `update beanery.work set ${assignments} from given where id = g_id and node = g_node and token = g_token returning id`,
  );
  return freed.length;
}

export function* forgetRemovedClaims(claims: readonly StoredClaim[]): Script {
  yield* runGiven(
    givenOf(claims),
    'delete from beanery.removed_claims where (node, token, id) in (select g_node, g_token, g_id from given)',
  );
}

export function* findOwnEntries({ nodeId }: Writer): Script<{ kind: string; name: string }[]> {
  return (yield* run<{ kind: string; name: string }>('select kind, name from beanery.entries where node = $1', nodeId))
    .rows;
}

function givenOf(claims: readonly StoredClaim[]) {
  return { columns: FENCE_COLUMNS, rows: claims.map(({ id, node, token }) => [id, node, token]) };
}
