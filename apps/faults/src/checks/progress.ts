import type { StoredWork } from '../history/entries.ts';
import type { History } from '../history/history.ts';
import { NODES } from '../settings.ts';
import type { Violation } from './violation.ts';

/** At the end no work is left, no process has ended by itself, and each node has served each workload since the calm. */
export function* checkProgress(history: History, workloads: readonly string[]): Iterable<Violation> {
  const hung = history.marked('hung').map(({ handles }) => handles!);
  for (const { item, workload, shown } of unfinished(history.work, hung)) {
    yield { rule: 'stuck', detail: `${item} of ${workload}: ${shown}` };
  }
  for (const entry of history.entries) {
    if (entry.type === 'exit' && entry.output !== undefined) {
      yield { rule: 'node crashed', detail: `${entry.process} ended by itself: ${entry.output}` };
    }
  }
  const calm = history.positionOf(({ type }) => type === 'calm');
  const late = history.transactions.filter(({ began, handles }) => began > calm && handles === undefined);
  for (const node of NODES) {
    const sends = late.filter((send) => send.node === node);
    const served = new Set(sends.filter(({ report }) => report === 'committed').map(({ workload }) => workload));
    const missing = workloads.filter((workload) => !served.has(workload));
    if (missing.length === 0) continue;
    const error = sends.findLast((send) => send.error !== undefined)?.error ?? 'no error';
    yield { rule: 'not recovered', detail: `node ${node} committed no send of ${missing.join(', ')} (${error})` };
  }
}

/** The stored work that should have been done. A handler that hangs for good rightly keeps its own item. */
export function unfinished(work: readonly StoredWork[], hung: readonly string[]): StoredWork[] {
  return work.filter(({ state, item }) => state !== 'failed' && !hung.includes(item));
}
