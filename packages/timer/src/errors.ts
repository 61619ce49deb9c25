import { BeaneryError } from '@beanery/core';

/** The timer was cancelled, was replaced, or has made its last call. */
export class NoSuchTimerError extends BeaneryError {
  declare readonly code: 'NO_SUCH_TIMER';

  constructor(message: string) {
    super('NO_SUCH_TIMER', message);
  }
}

/** The timer exists, but no further expiration is scheduled. */
export class NoMoreTimeoutsError extends BeaneryError {
  declare readonly code: 'NO_MORE_TIMEOUTS';

  constructor(message: string) {
    super('NO_MORE_TIMEOUTS', message);
  }
}
