import type { Transaction } from '../history/history.ts';

export interface Violation {
  /** A few words that name the broken promise. */
  rule: string;
  /** The evidence, with names to search the journal for. */
  detail: string;
}

export function show({ id, workload, handles, report, error }: Transaction<unknown>): string {
  const role = handles === undefined ? 'send' : `handler of ${handles}`;
  return `${id} (${workload}, ${role}, ${report ?? 'no report'}${error ? `: ${error}` : ''})`;
}
