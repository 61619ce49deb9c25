/** The base of every error that Beanery raises. `code` is stable from release to release; the message is not. */
export class BeaneryError extends Error {
  readonly code: string;

  constructor(code: string, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
  }
}

/** An argument that cannot be used. The message names it and says what is allowed. */
export class InvalidArgumentError extends BeaneryError {
  declare readonly code: 'INVALID_ARGUMENT';

  constructor(message: string, options?: { cause?: unknown }) {
    super('INVALID_ARGUMENT', message, options);
  }
}

/** An operation that is not allowed at this moment or in this place. */
export class IllegalStateError extends BeaneryError {
  declare readonly code: 'ILLEGAL_STATE';

  constructor(message: string, options?: { cause?: unknown }) {
    super('ILLEGAL_STATE', message, options);
  }
}
