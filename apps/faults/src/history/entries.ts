/** What Beanery told the application about a transaction. */
export type Report = 'committed' | 'rolled back' | 'in doubt';

/** What a workload notes about a transaction for its own checks. */
export type Facts = Record<string, unknown>;

/** An item is the name of one expected effect: a message, a subscription's copy of one, or an expiration of a timer. */
export interface Intent {
  workload: string;
  /** The items that the transaction creates. */
  sends: string[];
  /** The item whose handler the transaction is. */
  handles?: string;
  /** A handler's `deliveryCount`, or its timer's attempt. */
  delivery?: number;
  /** Whether it writes a row named after itself, which proves afterwards whether it committed. */
  writes: boolean;
  facts: Facts;
}

export type NodeEvent =
  | ({ type: 'begin'; tx: string } & Intent)
  /** The application's code has ended, and the commit is about to begin. */
  | { type: 'return'; tx: string; facts: Facts }
  | { type: 'end'; tx: string; report: Report; error?: string }
  /** The handler is about to kill its process. */
  | { type: 'poisoned'; tx: string }
  /** The handler will never end. */
  | { type: 'hung'; tx: string }
  | { type: 'log'; text: string };

export type RoundEvent =
  /** Without a node, the fault is the database's and strikes every node. */
  | { type: 'fault'; id: number; name: string; node?: number }
  | { type: 'mended'; id: number }
  /** Commits between these two may be erased by the step back. */
  | { type: 'backup' | 'restored' }
  /** No more faults will come. */
  | { type: 'calm' }
  /** A process has ended. `output` is there if neither a fault nor a poison message ended it. */
  | { type: 'exit'; process: string; output?: string };

export type Event = (NodeEvent & { node: number; process: string }) | RoundEvent;

export type Entry = Event & { time: number };

/** A timer or message that the store still holds. */
export interface StoredWork {
  workload: string;
  item: string;
  /** `failed` is a dead letter or a failed timer. */
  state: string;
  deliveries: number;
  /** The row's other columns, to show in a report. */
  shown: string;
}

/** The database after the round. */
export interface Snapshot {
  /** The transaction that each of the application's rows names. */
  rows: string[];
  work: StoredWork[];
}
