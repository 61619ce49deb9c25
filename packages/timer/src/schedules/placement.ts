import type { Lane, Store, Work } from '@beanery/store';
import type { OwnedSchedule } from '../owner.ts';
import { methodOfLane, numberOfLane, ownerOfLane, scheduleLane } from '../stored/lanes.ts';
import type { Declaration } from './declarations.ts';
import { assignLaneNumbers, type KnownLane } from './lane-numbers.ts';

export interface Placement {
  readonly schedule: OwnedSchedule;
  readonly lane: Lane;
  /** The timer that the lane holds now. */
  readonly stored: Work | undefined;
}

/** Finds the lane for each schedule, among those that are stored or that live nodes declare, or else a new one. */
export async function placeSchedules(
  store: Store,
  schedules: readonly OwnedSchedule[],
  declarations: readonly Declaration[],
): Promise<Placement[]> {
  const known = byMethod(await knownLanes(store, declarations));
  const placements: Placement[] = [];
  for (const [method, siblings] of byMethod(schedules)) {
    const lanes: (KnownLane & { stored: Work | undefined })[] = [];
    for (const { lane, positions } of known.get(method) ?? []) {
      const [stored] = await store.find(lane);
      lanes.push({ number: numberOfLane(lane), fingerprint: stored?.details?.fingerprint, positions, stored });
    }
    const declared = siblings.map(({ position, newWork }) => ({
      position,
      fingerprint: newWork().details.fingerprint,
    }));
    for (const [index, number] of assignLaneNumbers(declared, lanes).entries()) {
      const schedule = siblings[index]!;
      const stored = lanes.find((lane) => lane.number === number)?.stored;
      placements.push({ schedule, lane: withNumber(schedule.lane, number), stored });
    }
  }
  return placements;
}

/** A cancelled timer leaves its lane empty, but the nodes that declare it look for its successor only there. */
async function knownLanes(store: Store, declarations: readonly Declaration[]) {
  const known = new Map<string, { lane: Lane; positions: number[] }>();
  for (const { lanes, positions } of declarations) {
    for (const [index, name] of lanes.entries()) {
      const lane: Lane = { kind: 'timer', name };
      if (!known.has(name)) known.set(name, { lane, positions: [] });
      known.get(name)!.positions.push(positions?.[index] ?? numberOfLane(lane));
    }
  }
  for (const lane of await store.lanes('timer')) {
    if (methodOfLane(lane) === undefined || known.has(lane.name)) continue;
    known.set(lane.name, { lane, positions: [numberOfLane(lane)] });
  }
  return known.values();
}

function byMethod<Item extends { readonly lane: Lane }>(items: Iterable<Item>): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const { name } = withNumber(item.lane, 0);
    groups.set(name, [...(groups.get(name) ?? []), item]);
  }
  return groups;
}

function withNumber(lane: Lane, number: number): Lane {
  return scheduleLane(ownerOfLane(lane), methodOfLane(lane)!, number);
}
