export { causesRollback, isSystemException, markApplicationException } from './application-exception.ts';
export type { Delivery, Receiver } from './delivery.ts';
export { detached } from './detached.ts';
export {
  DeadlockError,
  TransactionEndedError,
  TransactionInDoubtError,
  TransactionRequiredError,
  TransactionRolledBackError,
  TransactionTimeoutError,
} from './errors.ts';
export { currentFrame, Frame, nearestOpen, noteWrite, outsideCalls, runInFrame, withoutTransaction } from './frame.ts';
export { type Participant, Transaction } from './transaction.ts';
export { TransactionAttributeType, Transactions } from './transactions.ts';
export { beginWait, type Wait } from './waits.ts';
