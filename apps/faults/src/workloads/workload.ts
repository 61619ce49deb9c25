import type { Class } from 'beanery';
import type { Violation } from '../checks/violation.ts';
import type { History } from '../history/history.ts';
import type { Actor } from '../node/actor.ts';

/** One feature under test: what the nodes do with it, and what must hold of it beyond the rules for all work. */
export interface Workload {
  name: string;
  /** The mean wait between one node's sends. */
  pause: number;
  components(actor: Actor): Class[];
  /** Makes some work through `actor.send`, and gives its result. */
  send(actor: Actor): Promise<boolean>;
  /** Sends work that is itself a fault, when the round's plan says so. It is repeated until it gives true. */
  provoke?(actor: Actor): Promise<boolean>;
  check(history: History): Iterable<Violation>;
}

/** Every message's body and every timer's info has these, by which the round recognises what is left in the store. */
export interface Body {
  workload: string;
  item: string;
}
