/** One of a method's schedules, as the code has it. */
export interface Declared {
  readonly position: number;
  readonly fingerprint: unknown;
}

/** One of a method's lanes, which holds a timer or is declared by a live node. */
export interface KnownLane {
  readonly number: number;
  /** Undefined if its timer is cancelled or damaged. */
  readonly fingerprint: unknown;
  /** Where its schedule stands in the code of the live nodes that declare it. Without any, just its number. */
  readonly positions: readonly number[];
}

/** The best match comes first. The last takes a changed schedule for an edit of the one that had its position. */
const MATCHES: ((schedule: Declared, lane: KnownLane) => boolean)[] = [
  ({ fingerprint, position }, lane) => fingerprint === lane.fingerprint && lane.positions.includes(position),
  ({ fingerprint }, lane) => fingerprint === lane.fingerprint,
  ({ position }, lane) => lane.positions.includes(position),
];

/**
 * Gives the number of the lane for each of one method's schedules. An unchanged schedule keeps its lane wherever the
 * code now has it, since the nodes of the deploy before go on running it there.
 */
export function assignLaneNumbers(schedules: readonly Declared[], known: readonly KnownLane[]): number[] {
  const assigned = new Map<Declared, number>();
  const waiting = () => schedules.filter((schedule) => !assigned.has(schedule));
  const unmatched = known.toSorted((a, b) => a.number - b.number);
  for (const matches of MATCHES) {
    for (const schedule of waiting()) {
      const index = unmatched.findIndex((lane) => matches(schedule, lane));
      if (index >= 0) assigned.set(schedule, unmatched.splice(index, 1)[0]!.number);
    }
  }
  // A new schedule gets the number of its position if it can, which is where older releases look for it.
  const taken = new Set(known.map(({ number }) => number));
  for (const schedule of waiting()) {
    let number = schedule.position;
    while (taken.has(number)) number++;
    assigned.set(schedule, number);
    taken.add(number);
  }
  return schedules.map((schedule) => assigned.get(schedule)!);
}
