/** Timers and messages are the same stored thing: work with a due time, in a lane that one kind of consumer serves. */
export interface Lane {
  /**
   * - `timer`: the timers of the owner with this name.
   * - `queue`, `subscription`: the messages of the queue or subscription with this name.
   * - `reply`: the replies for one node.
   * - `outbox`: messages on their way to the broker.
   */
  readonly kind: LaneKind;
  readonly name: string;
}

export type LaneKind = 'timer' | 'queue' | 'subscription' | 'reply' | 'outbox';

/** Plain JSON that the timer or messaging package keeps with its work. The store does not look inside. */
export type Details = Record<string, unknown>;

export interface NewWork {
  /** Unique in the application; from `newId()`. Adding work whose id is taken changes nothing. */
  readonly id: string;
  readonly lane: Lane;
  /** By `store.now()`. `NEVER` keeps the work listed without its falling due. */
  readonly dueAt: number;
  /** 0 to 9, higher first; then by due time, then in the order added. Default 4. */
  readonly priority?: number;
  /** Unique among the lane's live work: see `Change`. Failed work gives up its key, but still shows it. */
  readonly key?: string;
  /** An indexed label to find and remove work by. */
  readonly entity?: string;
  /** Work of one group in one lane is claimed one at a time, in commit order, until it is done, failed or removed. */
  readonly group?: string;
  /** `removeExpired` drops work that still waits at this instant, unless it is due only after it. */
  readonly expiresAt?: number;
  readonly details: Details;
  /** The user's value: timer info or a message body. */
  readonly payload: Uint8Array;
}

/** The latest instant that a Date can hold. */
export const NEVER = 8_640_000_000_000_000;

/** `blocked` waits behind earlier work of its group. Neither `paused` nor `failed` work is claimed. */
export type WorkState = 'ready' | 'blocked' | 'claimed' | 'paused' | 'failed';

export interface Work extends NewWork {
  readonly priority: number;
  readonly state: WorkState;
  readonly createdAt: number;
  /** Claims since the work was added or last repeated, not counting those handed back. */
  readonly attempts: number;
  /** Why the last attempt failed. */
  readonly error?: string;
}

/** Conditions that must all hold. */
export interface WorkFilter {
  readonly kind?: LaneKind;
  /** The lane's name; needs `kind`. */
  readonly name?: string;
  readonly id?: string;
  /** Needs `kind` and `name`, as does `entity`. */
  readonly key?: string;
  readonly entity?: string;
  /** For tools, outside a transaction: ids above `after`, up to and including `upTo`. */
  readonly idRange?: { readonly after: string; readonly upTo: string };
  /** `live` is every state but `failed`. Default: all. */
  readonly state?: 'live' | 'failed' | 'paused';
}

export interface Page {
  readonly limit?: number;
  /** Work comes in the order of its ids. This is the last id of the page before. */
  readonly after?: string;
}

export type Change = WorkChange | EntryChange | PackedChanges;

export type WorkChange =
  /**
   * Where live work of the lane has the same key, `replace` removes that work first, and `keep` (the default) adds
   * nothing. For `keep`, work gives up its key when it is first claimed or has expired, and the work that is kept
   * lasts as long as the new work would have.
   */
  | { readonly type: 'add'; readonly work: NewWork; readonly onKey?: 'replace' | 'keep' }
  /** Work that is being handled is no longer listed and never comes back, but its handler may still commit. */
  | { readonly type: 'remove'; readonly filter: WorkFilter }
  /** Makes failed work ready now, with no attempts counted and no expiry, at the back of its group. */
  | { readonly type: 'revive'; readonly filter: WorkFilter };

export type EntryChange =
  | { readonly type: 'put'; readonly entry: NewEntry }
  /** As `put`, but where the entry exists the whole commit fails with an EntryExistsError. */
  | { readonly type: 'create'; readonly entry: NewEntry }
  | { readonly type: 'delete'; readonly kind: string; readonly name: string };

/** Many changes to work, kept outside the heap. `packChanges` makes it. */
export interface PackedChanges {
  readonly type: 'packed';
  /** What it counts for in a `HeapBudget`. */
  readonly weight: number;
  /** The keys of the lanes in which added work has a key or a group. */
  readonly lockedLanes: readonly string[];
  /** The earliest of the added work, for each lane and priority. */
  readonly arrivals: readonly Arrival[];
  readonly rows: Uint8Array;
  readonly smallPayloads: Uint8Array;
  readonly largePayloads: readonly Uint8Array[];
}

/** Work that is, or will be, there to claim. */
export interface Arrival {
  readonly lane: Lane;
  readonly dueAt: number;
  readonly priority?: number;
  /** Where it is one piece of work that was stored before. */
  readonly seq?: number;
}

/** A small fact that nodes share: a subscription, a declared schedule, a message id seen before. */
export interface NewEntry {
  readonly kind: string;
  readonly name: string;
  readonly value: Details;
  /** `'node'`: gone when this node stops or has been silent for a lease. An instant: gone then. Default: kept. */
  readonly until?: 'node' | number;
}

export interface Entry {
  readonly kind: string;
  readonly name: string;
  readonly value: Details;
  /** The node that it lasts as long as. */
  readonly node?: string;
}
