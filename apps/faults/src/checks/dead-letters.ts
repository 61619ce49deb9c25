import type { StoredWork } from '../history/entries.ts';
import { groupBy, type History, type Transaction } from '../history/history.ts';
import { LEASE, MOST_POISON_CRASHES } from '../settings.ts';
import type { Violation } from './violation.ts';

/** Work is run alone from this delivery on, after two crashes. Only then can a crash be held against it. */
const FIRST_ISOLATED_DELIVERY = 3;

/** Handlers have attempts to spare, so only poison may end as a dead letter, and it must do so soon. */
export function* checkDeadLetters(history: History): Iterable<Violation> {
  const crashes = groupBy(history.marked('poisoned'), ({ handles }) => handles!);
  for (const [item, runs] of crashes) {
    const counted = runs.filter((run) => countsAsCrash(history, run)).length;
    if (counted > MOST_POISON_CRASHES) yield { rule: 'poison kept', detail: `${item} killed ${counted} processes` };
  }
  for (const work of history.work) {
    if (work.state !== 'failed' || crashes.has(work.item) || wasStruckAlone(history, work)) continue;
    yield { rule: 'innocent dead letter', detail: `${work.item} of ${work.workload}: ${work.shown}` };
  }
}

/** A step back erases the crashes since the backup, and a process with a hung handler can run nothing alone. */
function countsAsCrash(history: History, run: Transaction): boolean {
  const erased = run.erasable && deathOf(history, run) > history.positionOf(({ type }) => type === 'backup');
  return !erased && !history.marked('hung').some(({ process }) => process === run.process);
}

/** The product cannot tell the test's own kill of isolated work from a crash that the work caused. */
function wasStruckAlone(history: History, { item, deliveries }: StoredWork): boolean {
  const last = history.runsOf(item).at(-1);
  if (Math.max(deliveries, last?.delivery ?? 0) < FIRST_ISOLATED_DELIVERY) return false;
  if (!last || last.delivery! < deliveries) {
    // The last claim ended before its handler began, on a node that the journal does not name.
    const since = (last ?? history.senderOf(item))?.began ?? 0;
    return history.faults.some(({ ended }) => ended > since);
  }
  const isPoisonBeside = ({ process, began }: Transaction) => process === last.process && began < last.ended;
  if (last.ended === Infinity && history.marked('poisoned').some(isPoisonBeside)) return false;
  const end = Math.min(last.ended, deathOf(history, last));
  return history.faults.some(
    ({ node, began, ended }) =>
      (node ?? last.node) === last.node &&
      // A node can lose its lease some time after a fault, and the outcome of a run can be lost just after its end.
      history.timeAt(began) < history.timeAt(end) + LEASE &&
      history.timeAt(ended) + 2 * LEASE > history.timeAt(last.began),
  );
}

function deathOf(history: History, { process }: Transaction): number {
  return history.positionOf((entry) => entry.type === 'exit' && entry.process === process);
}
