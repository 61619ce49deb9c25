import { changeBudget } from '../commit/change-buffer.ts';
import { keepEarliest } from '../commit/packed.ts';
import { runGiven, type Script } from '../driver/script.ts';
import type { Arrival, Lane, LaneKind } from '../work.ts';
import { laneKey } from './rows.ts';

const BYTES_PER_GROUP = 250;
const GROUPS_PER_UPDATE = 2000;

/**
 * The groups that one commit touches. Grouped work is added as `blocked`, and only a group's head is ever made ready,
 * so a claim never sees the rest. A group is locked before work joins it and before its head is looked for.
 */
export class TouchedGroups {
  private readonly groups = new Map<string, [LaneKind, string, string]>();
  private readonly budget = changeBudget();

  get lockNames(): string[] {
    return [...this.groups.keys()];
  }

  add(lane: Lane, group: string | null | undefined): void {
    if (typeof group !== 'string') return;
    const name = `${laneKey(lane)}\n${JSON.stringify(group)}`;
    if (this.groups.has(name)) return;
    this.budget.take(BYTES_PER_GROUP);
    this.groups.set(name, [lane.kind, lane.name, group]);
  }

  *promoteHeads(application: string): Script<Arrival[]> {
    const groups = [...this.groups.values()];
    const arrivals = new Map<string, Arrival>();
    for (let start = 0; start < groups.length; start += GROUPS_PER_UPDATE) {
      const heads = yield* promote(application, groups.slice(start, start + GROUPS_PER_UPDATE));
      for (const head of heads) keepEarliest(arrivals, head);
    }
    return [...arrivals.values()];
  }
}

function* promote(application: string, rows: [LaneKind, string, string][]): Script<Arrival[]> {
  const heads = yield* runGiven<{ kind: LaneKind; lane: string; due_at: number; priority: number }>(
    { columns: { g_kind: 'text', g_lane: 'text', g_group: 'text' }, rows },
    `update beanery.work set state = 'ready'
     where (id, app) in (
         select (select id from beanery.work
                 where grp = g_group and kind = g_kind and app = $1 and lane = g_lane and state <> 'failed'
                 order by seq limit 1), $1
         from given)
       and state || '' = 'blocked'
     returning kind, lane, due_at, priority`,
    application,
  );
  return heads.map(({ kind, lane, due_at, priority }) => ({ lane: { kind, name: lane }, dueAt: due_at, priority }));
}
