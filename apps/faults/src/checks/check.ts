import type { History } from '../history/history.ts';
import type { Workload } from '../workloads/workload.ts';
import { checkDeadLetters } from './dead-letters.ts';
import { checkAtMostOnce } from './items.ts';
import { checkProgress } from './progress.ts';
import { checkReports } from './reports.ts';
import type { Violation } from './violation.ts';

/** Everything that is wrong with a history: by the rules for all work, and by each workload's own. */
export function check(history: History, workloads: readonly Workload[]): Violation[] {
  const names = workloads.map(({ name }) => name);
  return [
    ...checkReports(history),
    ...checkAtMostOnce(history),
    ...workloads.flatMap((workload) => [...workload.check(history)]),
    ...checkDeadLetters(history),
    ...checkProgress(history, names),
  ];
}
