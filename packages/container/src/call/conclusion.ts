import { IllegalStateError } from '@beanery/core';
import { causesRollback } from '@beanery/transaction';
import type { Call } from './call.ts';

/** Acknowledges a timer or a message as part of the transaction, then ends that. */
export function conclude(call: Call): Promise<void> | undefined {
  const { delivery, failed, outcome } = call;
  if (!delivery || (failed && causesRollback(outcome)) || call.transaction?.rollbackOnly) return endTransaction(call);
  try {
    return delivery.acknowledge(failed ? { error: outcome } : { result: outcome }) ?? endTransaction(call);
  } catch (error) {
    call.fail(error);
    return endTransaction(call);
  }
}

export function endTransaction(call: Call): Promise<void> | undefined {
  const { transactions } = call.method.runtime;
  return call.failed ? transactions.exitWithError(call, call.outcome) : transactions.exit(call);
}

/** For a method that manages its own transaction, and has ended with it open. */
export function refuseOpenTransaction(call: Call): void {
  void call.transaction!.rollback();
  if (call.failed && causesRollback(call.outcome)) return;
  const message = `${call.label} left its transaction open, so it was rolled back. End it with commit() or rollback().`;
  call.method.runtime.log.error(message);
  call.fail(new IllegalStateError(message, call.failed ? { cause: call.outcome } : undefined));
}

/** A caller that gets no promise cannot wait for a commit, so there must be nothing to commit. */
export function refuseSynchronousCommit(call: Call): void {
  const { transaction } = call;
  if (transaction?.owner !== call || !transaction.used || (call.threw && causesRollback(call.outcome))) return;
  call.fail(
    new IllegalStateError(
      `${call.label} is synchronous, so its SQL, timers and messages could not be committed and were rolled back. ` +
        'Make the method async.',
    ),
  );
}
