import type { Dice } from '../dice.ts';
import type { Fault } from '../faults/fault.ts';
import { FAULTS } from '../faults/index.ts';
import { NODES } from '../settings.ts';
import type { StoreKind } from '../stores/testbed.ts';

const MOST_FAULTS = 8;

export interface RoundSettings {
  store: StoreKind;
  seed: number;
  /** The names of the faults to choose from. Default all. */
  faults?: readonly string[];
}

export interface PlannedFault {
  fault: Fault;
  /** Counted from when all nodes are ready. */
  at: number;
  /** It also waits for the earlier faults of the same line to end. */
  line: number | 'shared';
  node: number;
  /** For the fault's own choices. */
  seed: number;
}

/**
 * One fault can hide what another would show: a restart frees locks, and a stalled store takes no work from a frozen
 * node. So a round has only some of the faults, and with an odd seed they come one at a time.
 */
export function planFaults({ store, seed, faults }: RoundSettings, dice: Dice): PlannedFault[] {
  const overlap = seed % 2 === 0;
  const chosen = FAULTS.filter(({ name, stores }) => stores.includes(store) && (faults?.includes(name) ?? true));
  const deck = dice.shuffle(chosen.flatMap((fault) => Array<Fault>(fault.copies).fill(fault)));
  let at = 0;
  return deck.slice(0, MOST_FAULTS).map((fault) => {
    const node = dice.pick(NODES);
    at += dice.between(400, 2200);
    return { fault, at, line: overlap && fault.target !== 'database' ? node : 'shared', node, seed: dice.seed() };
  });
}
