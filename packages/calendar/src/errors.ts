import { BeaneryError } from '@beanery/core';

/** A schedule that cannot be read. The message names the field, the value and what is allowed. */
export class InvalidScheduleError extends BeaneryError {
  declare readonly code: 'INVALID_SCHEDULE';

  constructor(message: string, options?: { cause?: unknown }) {
    super('INVALID_SCHEDULE', message, options);
  }
}
