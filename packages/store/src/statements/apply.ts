import { type BufferedChange, unpack } from '../commit/packed.ts';
import type { Outcome } from '../consumer.ts';
import type { Addition, Driver, Fence, Writer } from '../driver/driver.ts';
import { run, runGiven, type Script } from '../driver/script.ts';
import { type Arrival, type Lane, type LaneKind, NEVER, type Work, type WorkFilter } from '../work.ts';
import { coalesce } from './coalesce.ts';
import { deleteEntry, putEntry } from './entries.ts';
import { TouchedGroups } from './groups.ts';
import { keyName, meetHolders } from './keys.ts';
import { whereOf } from './queries.ts';
import { keepWork } from './settle.ts';

export interface Writes {
  readonly settlements: readonly { claim: Fence & { work: Work }; outcome: Outcome }[];
  readonly changes: readonly BufferedChange[];
}

/** What a commit did that cannot be told from its writes. */
export interface Effects {
  arrivals: Arrival[];
  /** This node's claims whose work was removed. */
  removed: { lane: Lane; id: string; token: number }[];
  /** The entries that `promoteDeferred` must be called for. */
  deferred: string[];
}

interface DeletedRow {
  kind: LaneKind;
  lane: string;
  id: string;
  grp: string | null;
  node: string | null;
  token: number;
}

const DELETED = 'returning kind, lane, id, grp, node, token';
const ROWS_PER_INSERT = 2000;
const BYTES_PER_INSERT = 8 * 1024 * 1024;
const ROWS_PER_DELETE = 20_000;
/** Well above an ordinary batch of commits, which thus never pauses. */
const ROWS_PER_PAUSE = 5000;
const BYTES_AS_SLOW_AS_A_ROW = 2048;

/** Ends the claims, then makes the changes in order. */
export function* applyWrites(driver: Driver, writer: Writer, writes: Writes): Script<Effects> {
  const finished = writes.settlements.filter(({ outcome }) => outcome.type === 'done').map(({ claim }) => claim);
  const application = new Application(driver, writer);
  if (finished.length === writes.settlements.length && isPlain(writes)) {
    yield* driver.fast.write(writer, finished, writes.changes as readonly Addition[], true);
  } else {
    yield* application.apply(writes, finished);
  }
  return application.effects;
}

/** Whether one statement can do it all: no group, no key, and nothing but additions. */
function isPlain({ settlements, changes }: Writes): boolean {
  let bytes = 0;
  return (
    changes.length <= ROWS_PER_INSERT &&
    settlements.every(({ claim }) => claim.work.group === undefined) &&
    changes.every(
      (change) =>
        change.type === 'add' &&
        change.work.group === undefined &&
        change.work.key === undefined &&
        (bytes += bytesOf(change)) <= BYTES_PER_INSERT,
    )
  );
}

class Application {
  readonly effects: Effects = { arrivals: [], removed: [], deferred: [] };
  private readonly driver: Driver;
  private readonly writer: Writer;
  private readonly groups = new TouchedGroups();
  private lockedGroups = 0;
  private seesLatest = true;
  private rowsSincePause = 0;

  constructor(driver: Driver, writer: Writer) {
    this.driver = driver;
    this.writer = writer;
  }

  *apply({ settlements, changes }: Writes, finished: readonly Fence[]): Script {
    const { writer } = this;
    // SQLite uses a `seq` again once its row is gone.
    const seqRises = this.driver.dialect === 'postgres';
    for (const { claim, outcome } of settlements) {
      if (outcome.type !== 'done' && outcome.type !== 'fail') continue;
      this.groups.add(claim.work.lane, claim.work.group, seqRises ? claim.seq : 0);
    }
    yield* this.touchGroups(changes);
    // Taken together and first, these locks also keep two nodes' commits from deadlocking over rows.
    yield* this.lock(lockNamesOf(changes));
    if (finished.length > 0) yield* this.driver.fast.write(writer, finished, [], false);
    if (finished.length < settlements.length) yield* keepWork(writer, settlements);
    yield* this.change(coalesce(changes));
    yield* this.lock([]);
    yield* this.promote(this.groups);
  }

  private *promote(groups: TouchedGroups): Script {
    const { writer, effects } = this;
    if (!this.seesLatest) effects.deferred.push(...(yield* groups.defer(writer)));
    else for (const head of yield* groups.promoteHeads(writer.application)) effects.arrivals.push(head);
  }

  private *touchGroups(changes: readonly BufferedChange[]): Script {
    for (const change of changes) {
      if (change.type === 'add') this.groups.add(change.work.lane, change.work.group);
      if (change.type !== 'packed' || change.lockedLanes.length === 0) continue;
      yield* this.touchGroups(unpack(change));
      yield* this.driver.fast.pause();
    }
  }

  private *change(changes: readonly BufferedChange[]): Script {
    for (let next = 0; next < changes.length;) {
      if (this.rowsSincePause >= ROWS_PER_PAUSE) {
        this.rowsSincePause = 0;
        yield* this.driver.fast.pause();
      }
      const change = changes[next]!;
      if (change.type === 'add') {
        const additions = additionsFrom(changes, next);
        yield* this.add(additions);
        next += additions.length;
        for (const addition of additions) this.rowsSincePause += 1 + bytesOf(addition) / BYTES_AS_SLOW_AS_A_ROW;
        continue;
      }
      if (change.type === 'packed') yield* this.change(coalesce(unpack(change)));
      else if (change.type === 'remove') yield* this.remove(change.filter);
      else if (change.type === 'revive') yield* this.revive(change.filter);
      else if (change.type === 'delete') yield* deleteEntry(this.writer, change.kind, change.name);
      else yield* putEntry(this.writer, change.entry, change.type === 'create');
      next++;
      this.rowsSincePause++;
    }
  }

  /** Locks the names, and the groups that are not locked yet. */
  private *lock(names: Iterable<string>): Script {
    const groups = this.groups.lockNames.slice(this.lockedGroups);
    this.lockedGroups += groups.length;
    if (!(yield* this.driver.fast.lock(chain(names, groups)))) this.seesLatest = false;
  }

  private *add(additions: Addition[]): Script {
    const rows = additions
      .filter(({ work, onKey }) => onKey === 'replace' && work.key !== undefined)
      .map(({ work }) => [work.id, work.lane.kind, work.lane.name, work.key]);
    const replaced = yield* runGiven<DeletedRow>(
      { columns: { g_id: 'text', g_kind: 'text', g_lane: 'text', g_key: 'text' }, rows },
      `delete from beanery.work where (id, app) in (
         select (select id from beanery.work
                 where key = g_key and kind = g_kind and app = $1 and lane = g_lane and holds_key = 1), $1
         from given where (select 1 from beanery.work where id = g_id and app = $1) is null)
       ${DELETED}`,
      this.writer.application,
    );
    yield* this.bury(replaced);
    yield* this.driver.fast.write(this.writer, [], yield* meetHolders(this.writer, additions), false);
  }

  private *remove(filter: WorkFilter): Script {
    const { where, values } = whereOf(this.writer.application, filter);
    if (filter.id === undefined && filter.key === undefined) {
      // There may be millions, and most need nothing more done.
      yield* run(`delete from beanery.work where ${where} and node is null and grp is null`, ...values);
      if (filter.kind !== 'timer') yield* this.removeGrouped(where, values);
    }
    yield* this.bury((yield* run<DeletedRow>(`delete from beanery.work where ${where} ${DELETED}`, ...values)).rows);
  }

  /** Deletes batches while they are full, and is done with the groups of each at once, since they may be millions. */
  private *removeGrouped(where: string, values: unknown[]): Script {
    const batch = `select id, app from beanery.work where ${where} limit ${ROWS_PER_DELETE}`;
    while (
      (yield* run(`select 1 from beanery.work where ${where} limit 1 offset ${ROWS_PER_DELETE}`, ...values)).rowCount
    ) {
      const { rows } = yield* run<DeletedRow>(
        `delete from beanery.work where (id, app) in (${batch}) ${DELETED}`,
        ...values,
      );
      const groups = new TouchedGroups();
      yield* this.bury(rows, groups);
      yield* this.lock(groups.lockNames);
      yield* this.promote(groups);
      yield* this.driver.fast.pause();
    }
  }

  /** The handler of deleted work may still commit, so its claim is remembered. */
  private *bury(deleted: DeletedRow[], groups = this.groups): Script {
    const claimed: unknown[][] = [];
    for (const { kind, lane: name, id, grp, node, token } of deleted) {
      groups.add({ kind, name }, grp);
      if (node !== null) claimed.push([node, token, id]);
      if (node === this.writer.nodeId) this.effects.removed.push({ lane: { kind, name }, id, token });
    }
    yield* runGiven(
      { columns: { g_node: 'text', g_token: 'bigint', g_id: 'text' }, rows: claimed },
      'insert into beanery.removed_claims (node, token, id) select g_node, g_token, g_id from given',
    );
  }

  private *revive(filter: WorkFilter): Script {
    if (filter.state !== undefined && filter.state !== 'failed') return;
    const { application } = this.writer;
    const { where, values } = whereOf(application, { ...filter, state: 'failed' });
    const { rows } = yield* run<DeletedRow & { key: string | null; priority: number }>(
      `select kind, lane, id, grp, priority, case when key_rule = 'replace' then key end as key
       from beanery.work where ${where} order by seq`,
      ...values,
    );
    const now = Math.floor(this.writer.now());
    const keyed = new Map<string, string>();
    for (const { kind, lane: name, id, grp, key, priority } of rows) {
      const lane = { kind, name };
      this.groups.add(lane, grp);
      this.effects.arrivals.push({ lane, dueAt: now, priority });
      if (key !== null) keyed.set(keyName({ lane, key }), id);
    }
    yield* this.lock([...keyed.keys()]);
    const retakesKey = new Set(keyed.values());
    const nextSeq =
      this.driver.dialect === 'postgres' ? "nextval('beanery.work_seq')" : '(select max(seq) + 1 from beanery.work)';
    yield* runGiven(
      { columns: { g_id: 'text', g_retakes: 'bigint' }, rows: rows.map(({ id }) => [id, Number(retakesKey.has(id))]) },
      `update beanery.work as revived
       set state = case when grp is null then 'ready' else 'blocked' end, seq = ${nextSeq}, due_at = $2, attempts = 0,
         crashes = 0, expires_at = case when kind <> 'timer' then ${NEVER} end,
         holds_key = case when g_retakes = 1 and not exists (
           select 1 from beanery.work
           where key = revived.key and kind = revived.kind and app = $1 and lane = revived.lane and holds_key = 1) then 1 end
       from given where id = g_id and app = $1 and state || '' = 'failed'`,
      application,
      now,
    );
  }
}

/** Lazily, since there may be millions and SQLite needs none. */
export function* lockNamesOf(changes: readonly BufferedChange[]): Generator<string> {
  for (const change of changes) {
    if (change.type === 'packed' && change.lockedLanes.length > 0) yield* lockNamesOf(unpack(change));
    if (change.type === 'add' && change.work.key !== undefined) yield keyName(change.work);
    if (change.type === 'put' || change.type === 'create') yield `${change.entry.kind}\n${change.entry.name}`;
    if (change.type === 'delete') yield `${change.kind}\n${change.name}`;
  }
}

function* chain(first: Iterable<string>, second: Iterable<string>): Generator<string> {
  yield* first;
  yield* second;
}

function bytesOf({ work, details }: Addition): number {
  return work.payload.length + details.length;
}

/** The longest run of additions from `start` that one statement can make. */
function additionsFrom(changes: readonly BufferedChange[], start: number): Addition[] {
  const additions: Addition[] = [];
  const keys = new Set<string>();
  for (let bytes = 0; additions.length < ROWS_PER_INSERT && bytes < BYTES_PER_INSERT;) {
    const change = changes[start + additions.length];
    if (change?.type !== 'add') break;
    if (change.work.key !== undefined) {
      if (change.onKey === 'replace' && keys.has(keyName(change.work))) break;
      keys.add(keyName(change.work));
    }
    additions.push(change);
    bytes += bytesOf(change);
  }
  return additions;
}
