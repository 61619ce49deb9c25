/** A place in the order in which the work of one lane and priority is claimed. */
export interface Place {
  readonly dueAt: number;
  readonly seq: number;
}

export interface RankedPlace extends Place {
  readonly priority: number;
}

/** Where a claim looks. */
export interface Start {
  /** By priority, the first place to read. */
  readonly floors: readonly Place[];
  /** Work before those places, the best first. */
  readonly known: readonly RankedPlace[];
}

export function byPlace(a: Place, b: Place): number {
  return a.dueAt - b.dueAt || a.seq - b.seq;
}

export function byRank(a: RankedPlace, b: RankedPlace): number {
  return b.priority - a.priority || byPlace(a, b);
}

/** One PostgreSQL array for each field. */
export function arraysOf<Each extends Place>(places: readonly Each[], ...fields: (keyof Each)[]): string[] {
  return fields.map((field) => `{${places.map((place) => place[field]).join()}}`);
}
