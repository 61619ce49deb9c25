import { DeadlockError } from './errors.ts';
import { type Frame, nearestOpen } from './frame.ts';

/** A call waiting for something that other calls hold: a lock, an instance, a connection. */
export interface Wait {
  readonly frame: Frame;
  /** What is waited for, as messages name it: `the lock of BoxOffice`. */
  readonly what: string;
  /** Whether every holder must let go (a lock) or just one (a pool). */
  readonly needs: 'all' | 'any';
  /** The calls in the way now. `undefined` stands for a holder that is sure to let go by itself. */
  holders(): Iterable<Frame | undefined>;
  /** Set where work that has outlived its call waits for the outcome of that call's commit. */
  readonly forCommit?: boolean;
  /** Set where the wait can be given up to get out of a deadlock. It must have no holders afterwards. */
  readonly giveWay?: (() => void) | undefined;
  /** How to get out of a deadlock that this wait is part of. */
  readonly remedy?: string;
}

const USUAL_REMEDY = 'Call these components in one order everywhere, or make one of the calls @Asynchronous.';

/**
 * Records a wait and returns the function that ends it. Throws DEADLOCK instead where it could never end.
 * A call is taken to wait for every call beneath it.
 */
export function beginWait(wait: Wait): () => void {
  const blocked: Frame[] = [];
  for (let frame = nearestOpen(wait.frame); frame; frame = nearestOpen(frame.parent)) {
    (frame.waits ??= new Set()).add(wait);
    blocked.push(frame);
  }
  const end = () => {
    for (const frame of blocked) frame.waits!.delete(wait);
  };
  for (let cycle = findCycle(wait); cycle; cycle = findCycle(wait)) {
    const giveWay = cycle.find((step) => step.wait.giveWay)?.wait.giveWay;
    if (!giveWay) {
      end();
      throw new DeadlockError(describe(cycle));
    }
    giveWay();
  }
  return end;
}

interface Step {
  wait: Wait;
  holder: Frame;
}

/**
 * A wait met a second time is assumed to be stuck. That may prove wrong later in the same search,
 * so the search is repeated until it finds no further wait that can end.
 */
function findCycle(start: Wait): Step[] | undefined {
  const canEnd = new Set<Wait>();
  for (;;) {
    const known = canEnd.size;
    const seen = new Map<Wait, Step[]>();

    const stuckWait = (wait: Wait): Step[] | undefined => {
      if (canEnd.has(wait)) return undefined;
      if (seen.has(wait)) return seen.get(wait);
      seen.set(wait, []);
      let path: Step[] | undefined;
      for (const holder of wait.holders()) {
        const rest = holder && stuckCall(holder);
        path = holder && rest && (path ?? [{ wait, holder }, ...rest]);
        if (wait.needs === 'all' ? rest : !rest) break;
      }
      if (path) seen.set(wait, path);
      else canEnd.add(wait);
      return path;
    };

    const stuckCall = (frame: Frame): Step[] | undefined => {
      if (!frame.open || !frame.waits) return undefined;
      if (frame.waits.has(start)) return [];
      for (const wait of frame.waits) {
        const path = stuckWait(wait);
        if (path) return path;
      }
      return undefined;
    };

    const cycle = stuckWait(start);
    if (!cycle || canEnd.size === known) return cycle;
  }
}

function describe(cycle: Step[]): string {
  const steps = cycle.map(
    ({ wait, holder }) => `  ${wait.frame.label} waits for ${wait.what}, held by ${holder.label}`,
  );
  const remedy = cycle.find(({ wait }) => wait.remedy)?.wait.remedy ?? USUAL_REMEDY;
  return `These calls would wait for one another for ever:\n${steps.join('\n')}\n${remedy}`;
}
