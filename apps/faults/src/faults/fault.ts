import type { Dice } from '../dice.ts';
import type { Journal } from '../history/journal.ts';
import type { NodeKeeper } from '../round/node-keeper.ts';
import type { StoreKind, Testbed } from '../stores/testbed.ts';

export interface Scene<T extends Testbed = Testbed> {
  testbed: T;
  journal: Journal;
  dice: Dice;
  /** The node that the plan has picked, and its keeper. */
  node: number;
  keeper: NodeKeeper;
  keepers: readonly NodeKeeper[];
}

export interface Fault<T extends Testbed = Testbed> {
  name: string;
  stores: readonly StoreKind[];
  /** Faults with the same target take turns. A workload's fault lies in what it sends, and disturbs no node itself. */
  target: 'node' | 'database' | 'workload';
  /** The most times that one round has it. */
  copies: number;
  /** Resolves once the fault is over. */
  inflict(scene: Scene<T>): Promise<void>;
}
