import { messageOf } from '@beanery/core';

/** A listener's error as it travels to a requester on another node. */
export interface Failure {
  name: string;
  message: string;
  code?: string | number;
}

const KEPT_CHARACTERS = 4000;

export function toFailure(error: unknown): Failure {
  const { name, code } = (error instanceof Error ? error : {}) as { name?: unknown; code?: unknown };
  return {
    name: typeof name === 'string' ? name : 'Error',
    message: String(messageOf(error)).slice(0, KEPT_CHARACTERS),
    ...((typeof code === 'string' || Number.isFinite(code)) && { code: code as string | number }),
  };
}

export function fromFailure(failure: unknown): Error {
  const { name = 'Error', message = 'The listener failed.', code } = (failure ?? {}) as Partial<Failure>;
  return Object.assign(new Error(message), { name }, code !== undefined && { code });
}

/** An error as it is kept with its message. */
export function errorText(error: unknown): string {
  const { name, message } = toFailure(error);
  return storable(name === 'Error' ? message : `${name}: ${message}`);
}

/** Replaces what a database cannot hold as text. */
export function storable(text: string): string {
  return text.replaceAll('\0', '\ufffd').replace(/\p{Surrogate}/gu, '\ufffd');
}
