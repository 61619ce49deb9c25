/** The points in a handler's transaction at which a trap can spring. `committing` also applies to sends. */
export const MOMENTS = ['begun', 'written', 'committing', 'committed'] as const;
export type Moment = (typeof MOMENTS)[number];

export type Trap = { moment: Moment } & ({ action: 'kill' | 'freeze' } | { action: 'hang'; lasts: number });

/** What a round tells a node, as a line of JSON on its standard input. */
export type Order = { type: 'trap'; trap: Trap } | { type: 'provoke'; workload: string } | { type: 'calm' };

/** What a node tells the round, as a line on its standard output. */
export type Notice = 'loaded' | 'ready' | 'sprung' | 'poisoned' | 'finished' | `hung ${string}`;

/** A node's one argument, as JSON. */
export interface NodeSettings {
  node: number;
  /** The name of this process of the node, with which the names of its transactions and items begin. */
  process: string;
  store: string;
  journal: string;
  seed: number;
}
