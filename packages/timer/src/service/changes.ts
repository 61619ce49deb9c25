import { ignore } from '@beanery/core';
import type { Store, WorkFilter } from '@beanery/store';
import type { TimerContext } from '../context.ts';

/** Counts as of now. The commit waits for the answer, or a call that is not awaited would count after its own change. */
export function countFirst({ transactions }: TimerContext, store: Store, filter: WorkFilter): Promise<number> {
  const count = store.count(filter);
  const answered = count.then(ignore, ignore);
  transactions.current()?.delayCommit(answered);
  return count;
}

/** Removes or revives timers and gives their number. A transaction has the change before the first await. */
export async function change(
  context: TimerContext,
  store: Store,
  type: 'remove' | 'revive',
  filter: WorkFilter,
): Promise<number> {
  const transaction = context.transactions.current();
  const count = countFirst(context, store, filter);
  // A commit that was under way may have failed meanwhile, and the write must then be refused.
  if (!transaction && (await count) === 0 && !context.transactions.current()) return 0;
  const written = store.write([{ type, filter }]);
  if (transaction && type === 'remove') context.cancels.add(transaction, filter);
  await written;
  return count;
}
