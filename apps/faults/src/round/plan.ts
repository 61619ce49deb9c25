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
  node: number;
  /** For the fault's own choices. */
  seed: number;
}

/** A round has only some of the faults, since one fault can mend what another has left, as a restart frees locks. */
export function planFaults({ store, faults }: RoundSettings, dice: Dice): PlannedFault[] {
  const deck = FAULTS.filter(({ name, stores }) => stores.includes(store) && (faults?.includes(name) ?? true)).flatMap(
    (fault) => Array<Fault>(fault.copies).fill(fault),
  );
  let at = 0;
  return dice
    .shuffle(deck)
    .slice(0, MOST_FAULTS)
    .map((fault) => ({ fault, at: (at += dice.between(400, 2200)), node: dice.pick(NODES), seed: dice.seed() }));
}
