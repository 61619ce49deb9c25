import { run, type Script } from '../driver/script.ts';
import type { LaneKind } from '../work.ts';

export interface NodeRow {
  id: string;
  host: string;
  pid: number;
  startedAt: number;
  heartbeatAt: number;
  live: boolean;
}

export interface ThroughputRow {
  kind: LaneKind;
  lane: string;
  minute: number;
  done: number;
  failed: number;
}

export function* listNodes(application: string): Script<NodeRow[]> {
  const { rows } = yield* run<Omit<NodeRow, 'live'> & { leaseLeft: number }>(
    `select id, host, pid, started_at as "startedAt", heartbeat_at as "heartbeatAt",
       expires_at - beanery.now() as "leaseLeft"
     from beanery.nodes where app = $1 order by started_at, id`,
    application,
  );
  return rows.map(({ leaseLeft, ...node }) => ({ ...node, live: leaseLeft >= 0 }));
}

export function* listThroughput(application: string, since: number): Script<ThroughputRow[]> {
  const { rows } = yield* run<ThroughputRow>(
    'select kind, lane, minute, done, failed from beanery.throughput where app = $1 and minute >= $2',
    application,
    since,
  );
  return rows;
}

/** The names of the entries whose kind is `from` or sorts between it and `to`. */
export function* listEntryNames(application: string, from: string, to: string): Script<string[]> {
  const { rows } = yield* run<{ name: string }>(
    'select name from beanery.entries where kind >= $2 and kind <= $3 and app = $1',
    application,
    from,
    to,
  );
  return rows.map(({ name }) => name);
}

/** The applications of which the store holds any trace. */
export function* listApplications(): Script<string[]> {
  const { rows } = yield* run<{ app: string }>(
    'select app from beanery.nodes union select app from beanery.throughput',
  );
  const names = new Set(rows.map(({ app }) => app));
  for (const table of ['work', 'entries']) {
    // Hops through the index that begins with kind and app, reading one entry for each pair.
    const first = `select kind, app from beanery.${table}`;
    type Pair = { kind: string; app: string };
    let [pair] = (yield* run<Pair>(`${first} order by kind, app limit 1`)).rows;
    while (pair) {
      const { kind, app }: Pair = pair;
      names.add(app);
      [pair] = (yield* run<Pair>(`${first} where kind = $1 and app > $2 order by kind, app limit 1`, kind, app)).rows;
      pair ??= (yield* run<Pair>(`${first} where kind > $1 order by kind, app limit 1`, kind)).rows[0];
    }
  }
  return [...names].sort();
}
