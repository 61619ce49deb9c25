import { runGiven, type Script } from '../driver/script.ts';
import type { Lane, LaneKind } from '../work.ts';
import { laneKey } from './rows.ts';

/** Work that is, or will be, there to claim. */
export interface Arrival {
  readonly lane: Lane;
  readonly dueAt: number;
  readonly priority?: number;
}

/**
 * The groups that one commit touches. Grouped work is added as `blocked`, and only a group's head is ever made ready,
 * so a claim never sees the rest. A group is locked before work joins it and before its head is looked for.
 */
export class TouchedGroups {
  private readonly groups = new Map<string, [LaneKind, string, string]>();

  get lockNames(): string[] {
    return [...this.groups.keys()];
  }

  add(lane: Lane, group: string | null | undefined): void {
    if (typeof group === 'string')
      this.groups.set(`${laneKey(lane)}\n${JSON.stringify(group)}`, [lane.kind, lane.name, group]);
  }

  *promoteHeads(application: string): Script<Arrival[]> {
    const heads = yield* runGiven<{ kind: LaneKind; lane: string; due_at: number; priority: number }>(
      { columns: { g_kind: 'text', g_lane: 'text', g_group: 'text' }, rows: [...this.groups.values()] },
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
}
