import { BeaneryError } from '@beanery/core';

/** One thing that a schema found wrong with a body. */
export interface BodyIssue {
  /** Where in the body, as in `items.0.price`. Empty for the body as a whole. */
  readonly path: string;
  readonly message: string;
}

/** A message body that fails the schema of its queue or topic. */
export class InvalidBodyError extends BeaneryError {
  declare readonly code: 'INVALID_BODY';
  readonly issues: readonly BodyIssue[];

  constructor(message: string, issues: readonly BodyIssue[]) {
    super('INVALID_BODY', message);
    this.issues = issues;
  }
}

/** No reply came in time. The request may still be handled. */
export class RequestTimeoutError extends BeaneryError {
  declare readonly code: 'REQUEST_TIMEOUT';

  constructor(message: string) {
    super('REQUEST_TIMEOUT', message);
  }
}

/** No dead letter has the given id. */
export class NoSuchMessageError extends BeaneryError {
  declare readonly code: 'NO_SUCH_MESSAGE';

  constructor(message: string) {
    super('NO_SUCH_MESSAGE', message);
  }
}

/** At start, the broker could not be reached or refused to declare a queue or topic. */
export class BrokerUnavailableError extends BeaneryError {
  declare readonly code: 'BROKER_UNAVAILABLE';

  constructor(message: string) {
    super('BROKER_UNAVAILABLE', message);
  }
}
