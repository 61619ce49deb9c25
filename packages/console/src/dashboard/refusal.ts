import { BeaneryError } from '@beanery/core';

/** A request that is answered with an error status. It never leaves the handler. */
export class Refusal extends Error {
  readonly status: number;
  readonly code: string;
  readonly headers: Record<string, string>;

  constructor(status: number, code: string, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.headers = headers;
  }
}

const STATUSES: Record<string, number> = {
  INVALID_ARGUMENT: 400,
  NO_SUCH_TIMER: 404,
  NO_SUCH_MESSAGE: 404,
  ILLEGAL_STATE: 409,
};

/** Beanery's own errors hold no secret, so they are passed on. Any other gives undefined. */
export function refusalOf(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  return error instanceof BeaneryError
    ? new Refusal(STATUSES[error.code] ?? 503, error.code, error.message)
    : undefined;
}
