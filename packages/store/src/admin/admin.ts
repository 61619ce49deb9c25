import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Driver } from '../driver/driver.ts';
import { run, type Script } from '../driver/script.ts';
import { listLanes } from '../statements/queries.ts';
import { laneKey, PAUSED_LANE } from '../statements/rows.ts';
import { WAITING } from '../statements/settle.ts';
import type { Change, Lane, LaneKind, Work } from '../work.ts';
import { listApplications, listEntryNames, listNodes, listThroughput, type NodeRow } from './facts.ts';
import { failedIds, pageByDueTime, type Position, worksWithIds } from './pages.ts';
import { findStrands, type Scope, type StoredState, type Strand, type Stretch, type Tally, tally } from './strands.ts';

/** How a tool reaches a store: by itself, or through a running node. */
export interface Access {
  readonly application: string;
  readonly driver: Driver;
  /** False while the store has not been made, so that it reads as empty. */
  exists(): Promise<boolean>;
  now(): Promise<number>;
  write(changes: readonly Exclude<Change, { type: 'add' }>[]): Promise<void>;
  /** Tells the nodes that a lane has changed, which only saves them the wait for their next poll. */
  wake(lane: Lane): void;
  close(): Promise<void>;
}

/** Short commits leave the nodes their turn at SQLite's write lock. */
const FAILED_PER_COMMIT = 1000;
const COUNTED_AT_ONCE = 50_000;

/** A queue's statistics are always out of date, so PostgreSQL is left no choice but the index that has the order. */
const BY_INDEX = "select set_config('enable_sort', 'off', true), set_config('enable_bitmapscan', 'off', true)";

const TRANSITIONS = {
  hasten: "due_at = case when due_at < $3 then due_at else $3 end where state in ('ready', 'suspect')",
  pause: "state = 'paused' where state in ('ready', 'suspect', 'claimed')",
  // Work that was paused while it was being handled is still its node's.
  resume: `state = case when node is not null then 'claimed' else ${WAITING} end where state = 'paused'`,
};

/** What an operator reads and changes in one application's store. No read grows with the work that is stored. */
export class Admin {
  readonly application: string;
  private readonly access: Access;
  private readonly scope: Scope;
  private lastRead: Promise<unknown> = Promise.resolve();

  constructor(access: Access) {
    this.access = access;
    this.application = access.application;
    this.scope = { application: access.application, dialect: access.driver.dialect };
  }

  now(): Promise<number> {
    return this.access.now();
  }

  applications(): Promise<string[]> {
    return this.read(listApplications, []);
  }

  nodes(): Promise<NodeRow[]> {
    return this.read(() => listNodes(this.application), []);
  }

  lanes(kind: LaneKind): Promise<Lane[]> {
    return this.read(() => listLanes(this.application, kind), []);
  }

  async pausedLanes(): Promise<Lane[]> {
    const keys = await this.read(() => listEntryNames(this.application, PAUSED_LANE, PAUSED_LANE), []);
    return keys.map((key) => ({ kind: key.split(':', 1)[0] as LaneKind, name: key.slice(key.indexOf(':') + 1) }));
  }

  /** The names of the entries whose kind begins with `prefix`. */
  entryNames(prefix: string): Promise<string[]> {
    return this.read(() => listEntryNames(this.application, prefix, `${prefix}\u{10ffff}`), []);
  }

  throughput(since: number) {
    return this.read(() => listThroughput(this.application, since), []);
  }

  strands(lanes: readonly Lane[], states: readonly StoredState[]): Promise<Strand[]> {
    return this.read(() => findStrands(this.scope, lanes, states), []);
  }

  async tally(stretches: readonly Stretch[], limit: number): Promise<Tally[]> {
    if (this.scope.dialect === 'postgres') return this.read(() => tally(this.scope, stretches, limit), []);
    // SQLite counts on the event loop, which a running application needs too.
    const tallies: Tally[] = [];
    const step = Math.ceil(COUNTED_AT_ONCE / limit);
    for (let at = 0; at < stretches.length; at += step) {
      for (const each of await this.read(() => tally(this.scope, stretches.slice(at, at + step), limit), []))
        tallies.push(each);
      await nextTurn();
    }
    return tallies;
  }

  byDueTime(strands: readonly Strand[], limit: number, after?: Position) {
    return this.read(() => pageByDueTime(this.scope, strands, limit, after), []);
  }

  failedIds(lanes: readonly Lane[], limit: number, after?: string): Promise<string[]> {
    return this.read(() => failedIds(this.scope, lanes, limit, after), []);
  }

  works(ids: readonly string[]): Promise<Work[]> {
    return this.read(() => worksWithIds(this.scope, ids), []);
  }

  /** Makes waiting work due now, pauses work or resumes it. False if it was in no state for that. */
  async shift({ id, lane }: Work, transition: keyof typeof TRANSITIONS): Promise<boolean> {
    const values = [this.application, id, ...(transition === 'hasten' ? [Math.floor(await this.now())] : [])];
    const { rowCount } = await this.access.driver.transact(() =>
      run(`update beanery.work set ${TRANSITIONS[transition]} and id = $2 and app = $1`, ...values),
    );
    this.access.wake(lane);
    return rowCount > 0;
  }

  /** With `onlyFailed`, work that has been revived meanwhile is left alone. */
  async change({ id, lane }: Work, type: 'remove' | 'revive', onlyFailed: boolean): Promise<void> {
    await this.access.write([{ type, filter: { id, state: onlyFailed ? 'failed' : undefined } }]);
    this.access.wake(lane);
  }

  /** Goes through a lane's failed work once, so what fails again at once is not taken twice. Gives how much it took. */
  async changeFailed(lane: Lane, type: 'remove' | 'revive'): Promise<number> {
    for (let taken = 0, after = ''; ;) {
      const ids = await this.failedIds([lane], FAILED_PER_COMMIT, after);
      const upTo = ids.at(-1);
      if (upTo === undefined) return taken;
      await this.access.write([{ type, filter: { ...lane, state: 'failed', idRange: { after, upTo } } }]);
      this.access.wake(lane);
      taken += ids.length;
      after = upTo;
    }
  }

  async empty(lane: Lane): Promise<void> {
    await this.access.write([{ type: 'remove', filter: lane }]);
  }

  async setPaused(lane: Lane, paused: boolean): Promise<void> {
    const entry = { kind: PAUSED_LANE, name: laneKey(lane) };
    await this.access.write([paused ? { type: 'put', entry: { ...entry, value: {} } } : { type: 'delete', ...entry }]);
    this.access.wake(lane);
  }

  close(): Promise<void> {
    return this.access.close();
  }

  /** One at a time, so that however many watch a node, they take no more than one of its connections. */
  private read<Value>(script: () => Script<Value>, ifAbsent: Value): Promise<Value> {
    const { driver } = this.access;
    const reading = this.lastRead.then(async () => {
      if (!(await this.access.exists())) return ifAbsent;
      if (driver.dialect === 'sqlite') return driver.read(script());
      return driver.transact(function* () {
        yield* run(BY_INDEX);
        return yield* script();
      });
    });
    this.lastRead = reading.catch(() => {});
    return reading;
  }
}
