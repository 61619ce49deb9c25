import type { History } from '../history/history.ts';
import { show, type Violation } from './violation.ts';

/** No item takes effect twice, and none exists unless its sender committed. This holds for every workload. */
export function* checkAtMostOnce(history: History): Iterable<Violation> {
  for (const sender of history.transactions) {
    for (const item of sender.sends) {
      const committed = history.committedRunsOf(item);
      const stored = history.storedAs(item);
      const traces = [...committed.map(show), ...(stored ? [`the stored ${stored.shown}`] : [])];
      if (traces.length > 1) yield { rule: 'doubled', detail: `${item} has ${traces.join(' and ')}` };
      // What a step back erased was real for a while, so its handler may have begun.
      const begun = sender.erasable ? undefined : history.runsOf(item)[0];
      const trace = traces[0] ?? (begun && show(begun));
      if (sender.fate === 'aborted' && trace) {
        const rule = sender.report === 'rolled back' ? 'rollback left effects' : 'half committed';
        yield { rule, detail: `${show(sender)} did not commit, but there is ${trace}` };
      }
    }
  }
  for (const run of history.transactions) {
    if (run.handles !== undefined && !history.senderOf(run.handles)) {
      yield { rule: 'never sent', detail: `nothing sent what ${show(run)} got` };
    }
  }
}

/** Every item that a workload committed was handled or is still stored. Not for work that may be replaced or dropped. */
export function* checkNoneLost(history: History, workload: string): Iterable<Violation> {
  for (const sender of history.of(workload)) {
    if (sender.fate !== 'committed') continue;
    for (const item of sender.sends) {
      if (!history.accountsFor(item)) yield { rule: 'lost', detail: `${item} of ${show(sender)} is gone unhandled` };
    }
  }
}
