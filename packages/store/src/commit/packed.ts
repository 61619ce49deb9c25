import type { Addition } from '../driver/driver.ts';
import { DEFAULT_PRIORITY, laneKey } from '../statements/rows.ts';
import type { Arrival, Change, LaneKind, PackedChanges, WorkChange } from '../work.ts';

/** A change with its details already as JSON, so that later edits to them change nothing. */
type PlainChange = Exclude<Change, { type: 'add' | 'packed' }> | (Addition & { readonly type: 'add' });
export type BufferedChange = PlainChange | PackedChanges;
export type BufferedWorkChange = Extract<PlainChange, { type: WorkChange['type'] }>;

type PackedAddition = [
  id: string,
  kind: LaneKind,
  name: string,
  dueAt: number,
  priority: number,
  key: string | null,
  entity: string | null,
  group: string | null,
  details: string,
  onKey: Addition['onKey'],
  payloadBytes: number,
  expiresAt: number | null,
];

/** A larger payload is not copied: the copies of a topic's message share theirs. */
const COPIED_BYTES = 256;
/** Less than any change takes as an object, so that a budget never refuses what would have fitted unpacked. */
const BYTES_PER_CHANGE = 150;
/** The weight of a pack: about 6,000 small changes, which an ordinary transaction never has. */
export const PACKED_AT = 2 ** 20;

export function toBuffered(change: WorkChange): BufferedWorkChange;
export function toBuffered(change: Change): BufferedChange;
export function toBuffered(change: Change): BufferedChange {
  if (change.type !== 'add') return change;
  const { work, onKey = 'keep' } = change;
  return { type: 'add', work, onKey, details: JSON.stringify(work.details) };
}

/** What a change counts for in a `HeapBudget`. */
export function weightOf(change: BufferedChange): number {
  if (change.type === 'packed') return change.weight;
  return BYTES_PER_CHANGE + (change.type === 'add' ? change.details.length : 0);
}

/** Turns many changes into a few that take next to no heap. */
export function packChanges(changes: readonly WorkChange[]): PackedChanges[] {
  const packs: PackedChanges[] = [];
  const loose: BufferedWorkChange[] = [];
  let weight = 0;
  for (const change of changes) {
    const buffered = toBuffered(change);
    loose.push(buffered);
    if ((weight += weightOf(buffered)) < PACKED_AT) continue;
    packs.push(pack(loose.splice(0)));
    weight = 0;
  }
  return loose.length > 0 ? [...packs, pack(loose)] : packs;
}

export function pack(changes: readonly BufferedWorkChange[]): PackedChanges {
  const small: Uint8Array[] = [];
  const large: Uint8Array[] = [];
  const arrivals = new Map<string, Arrival>();
  let weight = 0;
  const lockedLanes = new Set<string>();
  const rows = changes.map((change): PackedAddition | BufferedWorkChange => {
    weight += weightOf(change);
    if (change.type !== 'add') return change;
    const { id, lane, dueAt, priority = DEFAULT_PRIORITY, key = null, entity = null, group = null } = change.work;
    const { payload } = change.work;
    (payload.length > COPIED_BYTES ? large : small).push(payload);
    if (key !== null || group !== null) lockedLanes.add(laneKey(lane));
    if (group === null) keepEarliest(arrivals, { lane, dueAt, priority });
    return [
      id,
      lane.kind,
      lane.name,
      dueAt,
      priority,
      key,
      entity,
      group,
      change.details,
      change.onKey,
      payload.length,
      change.work.expiresAt ?? null,
    ];
  });
  return {
    type: 'packed',
    weight,
    lockedLanes: [...lockedLanes],
    rows: Buffer.from(JSON.stringify(rows)),
    smallPayloads: Buffer.concat(small),
    largePayloads: large,
    arrivals: [...arrivals.values()],
  };
}

export function unpack({ rows, smallPayloads, largePayloads }: PackedChanges): BufferedWorkChange[] {
  let offset = 0;
  let nextLarge = 0;
  return (JSON.parse(new TextDecoder().decode(rows)) as (PackedAddition | BufferedWorkChange)[]).map((row) => {
    if (!Array.isArray(row)) return row;
    const [id, kind, name, dueAt, priority, key, entity, group, details, onKey, bytes, expiresAt] = row;
    const payload =
      bytes > COPIED_BYTES ? largePayloads[nextLarge++]! : smallPayloads.subarray(offset, (offset += bytes));
    const labels = { key: key ?? undefined, entity: entity ?? undefined, group: group ?? undefined };
    const work = { id, lane: { kind, name }, dueAt, priority, payload, expiresAt: expiresAt ?? undefined, ...labels };
    return { type: 'add', work, details, onKey };
  });
}

/** Of the work that arrives in one lane with one priority, the dispatcher needs to hear only of the earliest. */
export function keepEarliest(arrivals: Map<string, Arrival>, arrival: Arrival): void {
  const key = `${arrival.priority} ${laneKey(arrival.lane)}`;
  if (arrival.dueAt < (arrivals.get(key)?.dueAt ?? Infinity)) arrivals.set(key, arrival);
}
