import { describeError, type Failure, toFailure } from '@beanery/core';

const KEPT_CHARACTERS = 4000;

/** The bodies that can carry a listener's error to a requester on another node, the fullest first. */
export function failureBodies(error: unknown): Failure[] {
  const failure = toFailure(error, { limit: KEPT_CHARACTERS });
  const { cause: _cause, errors: _errors, ...outermost } = failure;
  return [failure, outermost];
}

export function fromFailure(failure: unknown): Error {
  const { name = 'Error', message = 'The listener failed.', code, cause, errors } = (failure ?? {}) as Partial<Failure>;
  return Object.assign(
    new Error(message, cause && { cause: fromFailure(cause) }),
    { name },
    code !== undefined && { code },
    Array.isArray(errors) && { errors: errors.map(fromFailure) },
  );
}

/** An error as it is kept with its message. */
export function errorText(error: unknown): string {
  return storable(describeError(error, { limit: KEPT_CHARACTERS, named: true }));
}

/** Replaces what a database cannot hold as text. */
export function storable(text: string): string {
  return text.replaceAll('\0', '\ufffd').replace(/\p{Surrogate}/gu, '\ufffd');
}
