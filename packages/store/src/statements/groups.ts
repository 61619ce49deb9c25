import { changeBudget } from '../commit/change-buffer.ts';
import { keepEarliest } from '../commit/packed.ts';
import type { FastScripts, Writer } from '../driver/driver.ts';
import { run, runGiven, type Script } from '../driver/script.ts';
import { newId } from '../id.ts';
import type { Arrival, Lane, LaneKind } from '../work.ts';
import { putEntry } from './entries.ts';
import { laneKey, parseDetails } from './rows.ts';

/** The kind of entry that lists groups whose heads are still to be looked for. */
export const DEFERRED_GROUPS = 'deferred-groups';

type Group = [kind: LaneKind, lane: string, group: string, after: number];

const BYTES_PER_GROUP = 250;
const GROUPS_PER_UPDATE = 2000;

/**
 * The groups that one commit touches. Grouped work is added as `blocked`, and only a group's head is ever made ready,
 * so a claim never sees the rest. A group is locked before work joins it and before its head is looked for.
 */
export class TouchedGroups {
  private readonly groups = new Map<string, Group>();
  private readonly budget = changeBudget();

  get lockNames(): string[] {
    return [...this.groups.keys()];
  }

  get size(): number {
    return this.groups.size;
  }

  /** `after` is a `seq` that all of the group's work is known to come after, which shortens the search for its head. */
  add(lane: Lane, group: string | null | undefined, after = 0): void {
    if (typeof group !== 'string') return;
    const name = groupName(lane, group);
    if (this.groups.has(name)) return;
    this.budget.take(BYTES_PER_GROUP);
    this.groups.set(name, [lane.kind, lane.name, group, after]);
  }

  *promoteHeads(application: string): Script<Arrival[]> {
    if (this.size <= GROUPS_PER_UPDATE) return yield* promote(application, [...this.groups.values()]);
    const arrivals = new Map<string, Arrival>();
    for (const groups of this.slices()) {
      for (const head of yield* promote(application, groups)) keepEarliest(arrivals, { ...head, seq: undefined });
    }
    return [...arrivals.values()];
  }

  /** For a transaction that cannot see the groups as they are now. Gives the names for `promoteDeferred`. */
  *defer(writer: Writer): Script<string[]> {
    const names: string[] = [];
    for (const groups of this.slices()) {
      const name = newId();
      yield* putEntry(writer, { kind: DEFERRED_GROUPS, name, value: { groups } });
      names.push(name);
    }
    return names;
  }

  private *slices(): Generator<Group[]> {
    const groups = [...this.groups.values()];
    for (let start = 0; start < groups.length; start += GROUPS_PER_UPDATE) {
      yield groups.slice(start, start + GROUPS_PER_UPDATE);
    }
  }
}

export function groupName(lane: Lane, group: string): string {
  return `${laneKey(lane)}\n${JSON.stringify(group)}`;
}

/** Makes up for what `defer` left undone. Any node may, any number of times. */
export function* promoteDeferred(fast: FastScripts, { application }: Writer, name: string): Script<Arrival[]> {
  const { rows } = yield* run<{ value: string }>(
    `delete from beanery.entries where kind = '${DEFERRED_GROUPS}' and app = $1 and name = $2 returning value`,
    application,
    name,
  );
  const groups = new TouchedGroups();
  for (const [kind, lane, group] of rows.flatMap(({ value }) => (parseDetails(value)?.groups ?? []) as Group[])) {
    groups.add({ kind, name: lane }, group);
  }
  yield* fast.lock(groups.lockNames);
  return yield* groups.promoteHeads(application);
}

function* promote(application: string, rows: Group[]): Script<Arrival[]> {
  const heads = yield* runGiven<{ kind: LaneKind; lane: string; due_at: number; priority: number; seq: number }>(
    { columns: { g_kind: 'text', g_lane: 'text', g_group: 'text', g_after: 'bigint' }, rows },
    `update beanery.work set state = 'ready'
     where (id, app) in (
         select (select id from beanery.work
                 where grp = g_group and kind = g_kind and app = $1 and lane = g_lane and state <> 'failed'
                   and seq > g_after
                 order by seq limit 1), $1
         from given)
       and state || '' = 'blocked'
     returning kind, lane, due_at, priority, seq`,
    application,
  );
  return heads.map(({ kind, lane: name, due_at, priority, seq }) => ({
    lane: { kind, name },
    dueAt: due_at,
    priority,
    seq,
  }));
}
