import type { Details, Lane, LaneKind, Work, WorkState } from '../work.ts';

export const LANE_KINDS: readonly LaneKind[] = ['timer', 'queue', 'subscription', 'reply', 'outbox'];
export const DEFAULT_PRIORITY = 4;

/** Also the name of the entry of kind `PAUSED_LANE` that pauses the lane. */
export function laneKey({ kind, name }: Lane): string {
  return `${kind}:${name}`;
}

export const PAUSED_LANE = 'paused-lane';

export interface WorkRow {
  seq: number;
  id: string;
  priority: number;
  due_at: number;
  created_at: number;
  attempts: number;
  blamed: number;
  key: string | null;
  entity: string | null;
  grp: string | null;
  error: string | null;
  details: string;
  payload: Uint8Array;
}

export const WORK_COLUMNS =
  'seq, id, priority, due_at, created_at, attempts, blamed, key, entity, grp, error, details, payload';

/** From the values of `WORK_COLUMNS`, in their order. */
export function toRow(values: unknown): WorkRow {
  const [seq, id, priority, due_at, created_at, attempts, blamed, key, entity, grp, error, details, payload] =
    values as unknown[];
  return {
    seq,
    id,
    priority,
    due_at,
    created_at,
    attempts,
    blamed,
    key,
    entity,
    grp,
    error,
    details,
    payload,
  } as WorkRow;
}

/** Undefined if the text is damaged. */
export function parseDetails(text: string): Details | undefined {
  try {
    const details: unknown = JSON.parse(text);
    return typeof details === 'object' && details !== null ? (details as Details) : undefined;
  } catch {
    return undefined;
  }
}

export function toWork(row: WorkRow, lane: Lane, state: WorkState, details: Details): Work {
  return {
    id: row.id,
    lane,
    state,
    dueAt: row.due_at,
    priority: row.priority,
    key: row.key ?? undefined,
    entity: row.entity ?? undefined,
    group: row.grp ?? undefined,
    details,
    // SQLite lets a column hold any type.
    payload: row.payload instanceof Uint8Array ? row.payload : Buffer.from(String(row.payload)),
    createdAt: row.created_at,
    attempts: row.attempts,
    error: row.error ?? undefined,
  };
}
