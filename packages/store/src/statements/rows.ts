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
  crashes: number;
  blamed: number;
  expires_at: number | null;
  key: string | null;
  entity: string | null;
  grp: string | null;
  error: string | null;
  details: string;
  payload: Uint8Array;
}

export const WORK_COLUMNS =
  'seq, id, priority, due_at, created_at, attempts, crashes, blamed, expires_at, key, entity, grp, error, details, payload';

/** From the values of `WORK_COLUMNS`, in their order. */
export function toRow(values: unknown): WorkRow {
  const row = values as unknown[];
  return {
    seq: row[0],
    id: row[1],
    priority: row[2],
    due_at: row[3],
    created_at: row[4],
    attempts: row[5],
    crashes: row[6],
    blamed: row[7],
    expires_at: row[8],
    key: row[9],
    entity: row[10],
    grp: row[11],
    error: row[12],
    details: row[13],
    payload: row[14],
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

/** Format 1 keeps a message's expiry only in its details. */
export function expiryInDetails(text: string): number | null {
  const expiresAt = parseDetails(text)?.expiresAt;
  return typeof expiresAt === 'number' ? Math.ceil(expiresAt) : null;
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
    expiresAt: row.expires_at ?? undefined,
    details,
    // SQLite lets a column hold any type.
    payload: row.payload instanceof Uint8Array ? row.payload : Buffer.from(String(row.payload)),
    createdAt: row.created_at,
    attempts: row.attempts,
    error: row.error ?? undefined,
  };
}
