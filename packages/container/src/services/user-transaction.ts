import { IllegalStateError } from '@beanery/core';
import { currentFrame, TransactionRolledBackError } from '@beanery/transaction';
import { Call } from '../call/call.ts';
import type { Runtime } from '../deployment/runtime.ts';
import type { UserTransaction } from './tokens.ts';

/** It holds no state: each method works on the call that it is used in, so one can be kept in a field. */
export function userTransactionOf({ transactions }: Runtime, component: string): UserTransaction {
  const currentCall = (action: string): Call => {
    const call = currentFrame();
    if (call instanceof Call && call.open && call.method.transaction === 'BEAN') return call;
    throw new IllegalStateError(`${action}() works only while a method of ${component} is running. Await it there.`);
  };

  const end = async (action: 'commit' | 'rollback') => {
    const call = currentCall(action);
    const { transaction } = call;
    if (!transaction) throw new IllegalStateError(`${call.label} has no transaction to ${action}. Call begin() first.`);
    const refused = action === 'commit' && transaction.rollbackOnly;
    try {
      await transaction[action]();
    } finally {
      if (call.transaction === transaction) call.transaction = undefined;
    }
    if (refused) throw new TransactionRolledBackError(`The transaction of ${call.label} was marked for rollback.`);
  };

  return {
    async begin() {
      const call = currentCall('begin');
      if (call.transaction) {
        throw new IllegalStateError(`${call.label} already has a transaction. Commit it or roll it back first.`);
      }
      call.checkNotInterrupted();
      transactions.begin(call, call.method.transactionTimeout);
    },
    commit: () => end('commit'),
    rollback: () => end('rollback'),
  };
}
