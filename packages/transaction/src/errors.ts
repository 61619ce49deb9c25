import { BeaneryError } from '@beanery/core';

/** A wait that could never end, because it would close a cycle of locks, pools or connections. */
export class DeadlockError extends BeaneryError {
  declare readonly code: 'DEADLOCK';

  constructor(message: string) {
    super('DEADLOCK', message);
  }
}

/** A MANDATORY method was called with no transaction. */
export class TransactionRequiredError extends BeaneryError {
  declare readonly code: 'TRANSACTION_REQUIRED';

  constructor(message: string) {
    super('TRANSACTION_REQUIRED', message);
  }
}

/** The transaction did not commit, though its method returned. `cause` says why. */
export class TransactionRolledBackError extends BeaneryError {
  declare readonly code: 'TRANSACTION_ROLLED_BACK';

  constructor(message: string, options?: { cause?: unknown }) {
    super('TRANSACTION_ROLLED_BACK', message, options);
  }
}

/** The connection was lost during COMMIT, and whether the transaction committed could not be found out. */
export class TransactionInDoubtError extends BeaneryError {
  declare readonly code: 'TRANSACTION_IN_DOUBT';

  constructor(message: string, options?: { cause?: unknown }) {
    super('TRANSACTION_IN_DOUBT', message, options);
  }
}

/** The transaction reached its time limit and was rolled back. */
export class TransactionTimeoutError extends BeaneryError {
  declare readonly code: 'TRANSACTION_TIMEOUT';

  constructor(message: string) {
    super('TRANSACTION_TIMEOUT', message);
  }
}

/** SQL, a timer or a message came after its transaction had rolled back. */
export class TransactionEndedError extends BeaneryError {
  declare readonly code: 'TRANSACTION_ENDED';

  constructor(message: string) {
    super('TRANSACTION_ENDED', message);
  }
}
