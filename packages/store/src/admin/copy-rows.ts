import { type Given, run, runGiven, type Script } from '../driver/script.ts';
import type { Connection } from '../sqlite/connection.ts';
import { keep } from '../sqlite/keep.ts';
import { TouchedGroups } from '../statements/groups.ts';
import { listLanes } from '../statements/queries.ts';
import { expiryInDetails, laneKey } from '../statements/rows.ts';
import type { Lane, LaneKind } from '../work.ts';

export type Counts = Record<'timers' | 'messages' | 'entries' | 'skipped', number>;

/** What the packages above the store know about their data. */
export interface CopyRules {
  /** Such a lane holds one piece of work, so it is not copied where the target has its own. */
  holdsOne(lane: Lane): boolean;
  /** The kinds of entry that hold only for the store that they are in. */
  readonly localEntries: readonly string[];
}

type Row = Record<string, unknown>;

const ROWS_PER_INSERT = 2000;
const BYTES_PER_INSERT = 8 * 1024 * 1024;

/** Replies, and entries that last as long as a node, mean nothing without that node. */
const WORK = "from beanery_work not indexed where app = $1 and kind <> 'reply'";
const ENTRIES = 'from beanery_entries where app = $1 and node is null';
const NEXT_WORK = `select * ${WORK} and seq > $seq order by seq`;
const NEXT_ENTRIES = `select * from beanery_entries
  where (kind, app, name) > ($kind, $1, $name) and +app = $1 and node is null order by kind, app, name`;

const columnsOf = (texts: string, numbers: string): Given['columns'] =>
  Object.fromEntries([
    ...texts.split(' ').map((name) => [name, 'text']),
    ...numbers.split(' ').map((name) => [name, 'bigint']),
  ]);
const WORK_COLUMNS = columnsOf(
  'id kind lane state key key_rule entity grp error details',
  'priority due_at created_at attempts crashes blamed holds_key expires_at',
);
const ENTRY_COLUMNS = columnsOf('kind name value', 'until');

/** How many rows there are to copy, and a text that changes when work is added, done or moved. */
export function* survey(application: string): Script<{ total: number; fingerprint: string }> {
  const [work] = (yield* run<Row>(`select count(*) as total, max(id), total(due_at % 1000003) ${WORK}`, application))
    .rows;
  const [entries] = (yield* run<Row>(`select count(*) as total ${ENTRIES}`, application)).rows;
  const fingerprint = [...Object.values(work!), entries!.total].join(' ').slice(0, 1500);
  return { total: Number(work!.total) + Number(entries!.total), fingerprint };
}

/** Runs on the target. Work keeps its order, and goes behind what its group already holds there. */
export function* copyRows(
  source: Connection,
  application: string,
  { holdsOne, localEntries }: CopyRules,
  onProgress: (done: number) => void,
): Script<Counts> {
  const counts: Counts = { timers: 0, messages: 0, entries: 0, skipped: 0 };
  const takenLanes = new Set((yield* listLanes(application, 'timer')).filter(holdsOne).map(laneKey));
  let done = 0;
  for (const batch of batchesOf(source, NEXT_WORK, application, { seq: 0 })) {
    const wanted = batch.filter(({ kind, lane }) => !takenLanes.has(laneKey({ kind, name: lane } as Lane)));
    const added = yield* addWork(application, wanted.map(released));
    for (const { kind } of added) counts[kind === 'timer' ? 'timers' : 'messages']++;
    counts.skipped += batch.length - added.length;
    onProgress((done += batch.length));
  }
  for (const batch of batchesOf(source, NEXT_ENTRIES, application, { kind: '', name: '' })) {
    const added = yield* runGiven(
      givenOf(
        ENTRY_COLUMNS,
        batch.filter(({ kind }) => !localEntries.includes(kind as string)),
      ),
      `insert into beanery.entries (app, kind, name, value, until) select $1, kind, name, value, until from given
       on conflict do nothing returning kind`,
      application,
    );
    counts.entries += added.length;
    onProgress((done += batch.length));
  }
  return counts;
}

function* addWork(application: string, rows: Row[]): Script<{ kind: LaneKind }[]> {
  const names = Object.keys(WORK_COLUMNS).join(', ');
  const added = yield* runGiven<{ kind: LaneKind; lane: string; grp: string | null }>(
    givenOf({ ...WORK_COLUMNS, seq: 'bigint', payload: 'text' }, rows),
    `insert into beanery.work (app, payload, ${names})
     select $1, decode(payload, 'base64'), ${names} from given order by seq
     on conflict do nothing returning kind, lane, grp`,
    application,
  );
  const groups = new TouchedGroups();
  for (const { kind, lane, grp } of added) groups.add({ kind, name: lane }, grp);
  yield* groups.promoteHeads(application);
  return added;
}

/** What is still claimed belonged to a node that died, and is retried as after any crash. Format 1 counts none. */
function released(row: Row): Row {
  const grouped = row.grp !== null && row.state !== 'failed';
  const crashes = Number(row.crashes ?? 0) + Number(row.node !== null);
  const blamed = Number(row.blamed) + Number(row.alone);
  const waiting = crashes >= 2 || blamed > 0 ? 'suspect' : 'ready';
  return {
    ...row,
    state: grouped ? 'blocked' : row.state === 'claimed' ? waiting : row.state,
    expires_at: row.expires_at ?? expiryInDetails(row.details as string),
    crashes,
    blamed,
    payload: Buffer.from(row.payload as Uint8Array).toString('base64'),
  };
}

function givenOf(columns: Given['columns'], rows: Row[]): Given {
  const names = Object.keys(columns);
  return { columns, rows: rows.map((row) => names.map((name) => row[name])) };
}

/** `select` continues after the last row. No cursor stays open, which would keep a failed copy from closing. */
function* batchesOf(source: Connection, select: string, application: string, start: Row) {
  const statement = keep(source.db.prepare<[Row], Row>(select));
  for (let last = start; ;) {
    const batch: Row[] = [];
    let bytes = 0;
    for (const row of keep(statement.iterate({ ...last, 1: application }))) {
      bytes += (row.payload as Uint8Array | undefined)?.length ?? 0;
      if (batch.push(row) === ROWS_PER_INSERT || bytes >= BYTES_PER_INSERT) break;
    }
    if (batch.length === 0) return;
    last = batch.at(-1)!;
    yield batch;
  }
}
