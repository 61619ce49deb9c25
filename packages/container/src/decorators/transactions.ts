import { checkBoolean, checkOptions, type Duration, InvalidArgumentError } from '@beanery/core';
import { markApplicationException, type TransactionAttributeType } from '@beanery/transaction';
import { isClass } from '../tokens.ts';
import { type Bare, type Decorator, decorator } from './annotations.ts';

/** What a method does about its caller's transaction. Default REQUIRED. */
export const TransactionAttribute: (type: TransactionAttributeType) => Decorator = decorator('TransactionAttribute');

/** With `'BEAN'` the component begins and ends its own transactions, through `getUserTransaction()`. */
export const TransactionManagement: (type: 'CONTAINER' | 'BEAN') => Decorator = decorator('TransactionManagement');

/** Limits a transaction begun for this method, counted from the method's start. -1 is no limit. */
export const TransactionTimeout: (limit: Duration) => Decorator = decorator('TransactionTimeout');

interface ExceptionOptions {
  rollback?: boolean;
  inherited?: boolean;
}

/** Marks an error class as an expected outcome: it retires no instance and, unless `rollback` is set, commits. */
export const ApplicationException: Bare<[options?: ExceptionOptions]> = ((first?: unknown, context?: unknown) =>
  typeof first === 'function' || context !== undefined
    ? markWith({})(first, context)
    : markWith(first as ExceptionOptions)) as Bare<[options?: ExceptionOptions]>;

/** Error classes are not deployed, so their faults cannot wait for `start()`. */
function markWith(options: ExceptionOptions = {}): Decorator {
  checkOptions(options, ['rollback', 'inherited'], '@ApplicationException');
  const rollback = checkBoolean(options.rollback ?? false, 'The rollback of @ApplicationException');
  const inherited = checkBoolean(options.inherited ?? true, 'The inherited of @ApplicationException');
  return (target, context) => {
    if (!isClass(target) || (context !== undefined && context.kind !== 'class')) {
      throw new InvalidArgumentError('@ApplicationException belongs on an error class, not on a member.');
    }
    markApplicationException(target, { rollback, inherited });
  };
}
