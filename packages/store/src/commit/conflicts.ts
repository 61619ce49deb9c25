import { lockNamesOf } from '../statements/apply.ts';
import { groupName } from '../statements/groups.ts';
import { scopeOf } from '../statements/keys.ts';
import { laneKey } from '../statements/rows.ts';
import type { Lane } from '../work.ts';
import type { BufferedChange } from './packed.ts';
import type { Unit } from './unit.ts';

const MANY_CHANGES = 2000;
const MANY_BYTES = 8 * 1024 * 1024;

/** What a unit locks, as far as can be told beforehand. Units that share any of it commit in their order. */
export interface Footprint {
  readonly names: readonly string[];
  readonly scopes: ReadonlySet<string>;
  /** The keys of the lanes that it adds to or removes from. */
  readonly lanes: ReadonlySet<string>;
  /** It stands for all names of its scopes, and nothing overtakes it in its lanes. */
  readonly whole: boolean;
}

/** Whether the unit may take so long that others should not wait for it. */
export function isHuge({ changes }: Unit): boolean {
  let bytes = 0;
  return changes.length >= MANY_CHANGES || changes.some((change) => (bytes += bytesOf(change)) >= MANY_BYTES);
}

function bytesOf(change: BufferedChange): number {
  if (change.type === 'add') return change.work.payload.length;
  if (change.type === 'packed') return Infinity;
  if (!('filter' in change)) return 0;
  const { id, key, entity } = change.filter;
  return (id ?? key ?? entity) === undefined ? Infinity : 0;
}

export function footprintOf(unit: Unit): Footprint {
  const loose = unit.changes.filter(({ type }) => type !== 'packed');
  const names = [...lockNamesOf(loose)];
  for (const { claim } of unit.settlements) {
    const { lane, group } = claim.work;
    names.push(group === undefined ? `claims of ${laneKey(lane)}\n${claim.id}` : groupName(lane, group));
  }
  const scopes = new Set<string>();
  const lanes = new Set<string>();
  for (const change of unit.changes) {
    if (change.type === 'add') {
      const { lane, group } = change.work;
      lanes.add(laneKey(lane));
      if (group !== undefined) names.push(groupName(lane, group));
    } else if (change.type === 'packed') {
      for (const lane of change.lockedLanes) for (const set of [scopes, lanes]) set.add(lane);
      for (const { lane } of change.arrivals) lanes.add(laneKey(lane));
    } else if ('filter' in change && change.filter.name !== undefined) {
      lanes.add(laneKey(change.filter as Lane));
    }
  }
  for (const name of names) scopes.add(scopeOf(name));
  const whole = isHuge(unit);
  return { names: whole ? [] : names, scopes, lanes, whole };
}

/** With this many blocked in one scope, it is most likely locked as a whole, and trying each name would waste time. */
const MOST_BLOCKED_IN_SCOPE = 8;

/** The footprints of units that have not committed yet, which later ones must not overtake. */
export class Conflicts {
  private readonly names = new Set<string>();
  private readonly touchedScopes = new Set<string>();
  private readonly wholeScopes = new Set<string>();
  private readonly wholeLanes = new Set<string>();
  private readonly blocked = new Map<string, number>();

  add({ names, scopes, lanes, whole }: Footprint, isBlocked: boolean): void {
    if (whole) for (const lane of lanes) this.wholeLanes.add(lane);
    for (const name of names) this.names.add(name);
    for (const scope of scopes) {
      const blocked = (this.blocked.get(scope) ?? 0) + Number(isBlocked);
      this.blocked.set(scope, blocked);
      this.touchedScopes.add(scope);
      if (whole || blocked >= MOST_BLOCKED_IN_SCOPE) this.wholeScopes.add(scope);
    }
  }

  with({ names, scopes, lanes, whole }: Footprint): boolean {
    const taken = whole ? this.touchedScopes : this.wholeScopes;
    return (
      names.some((name) => this.names.has(name)) ||
      [...scopes].some((scope) => taken.has(scope)) ||
      [...lanes].some((lane) => this.wholeLanes.has(lane))
    );
  }
}
