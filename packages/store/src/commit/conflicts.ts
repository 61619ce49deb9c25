import { lockNamesOf } from '../statements/apply.ts';
import { groupName } from '../statements/groups.ts';
import { keyName, scopeOf } from '../statements/keys.ts';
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
      const [lane, { key }] = [change.filter as Lane, change.filter];
      lanes.add(laneKey(lane));
      if (key !== undefined) names.push(keyName({ lane, key }));
    }
  }
  for (const name of names) scopes.add(scopeOf(name));
  const whole = isHuge(unit);
  return { names: whole ? [] : names, scopes, lanes, whole };
}

/** The footprints of units that have not committed yet, which later ones must not overtake. */
export class Conflicts {
  /** Each gives the order of the earliest unit that has it. */
  private readonly names = new Map<string, number>();
  private readonly touchedScopes = new Map<string, number>();
  private readonly wholeScopes = new Map<string, number>();
  private readonly wholeLanes = new Map<string, number>();

  add({ names, scopes, lanes, whole }: Footprint, order: number): void {
    note(this.names, names, order);
    note(this.touchedScopes, scopes, order);
    if (!whole) return;
    note(this.wholeScopes, scopes, order);
    note(this.wholeLanes, lanes, order);
  }

  addScope(scope: string, order: number): void {
    note(this.wholeScopes, [scope], order);
  }

  /** Whether a unit before `order` shares something with the footprint. */
  before({ names, scopes, lanes, whole }: Footprint, order: number): boolean {
    const taken = (earliest: Map<string, number>, keys: Iterable<string>) =>
      [...keys].some((key) => (earliest.get(key) ?? Infinity) < order);
    return (
      taken(this.names, names) ||
      taken(whole ? this.touchedScopes : this.wholeScopes, scopes) ||
      taken(this.wholeLanes, lanes)
    );
  }
}

function note(earliest: Map<string, number>, keys: Iterable<string>, order: number): void {
  for (const key of keys) earliest.set(key, Math.min(earliest.get(key) ?? Infinity, order));
}
