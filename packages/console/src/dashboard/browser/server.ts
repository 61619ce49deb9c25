import type { ActionName, Query } from '../actions.ts';
import type { About, View, ViewName } from '../views.ts';
import { remembered } from './remembered.ts';

const PATIENCE = 20_000;

/** Not a cookie, which the browser would also send to every other port of this host. */
export const token = remembered('sessionStorage', `beanery:token:${location.pathname}`);

export class RequestError extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

export function fetchView<Name extends ViewName>(view: Name, query: Query) {
  return request<{ view: View<Name>; about: About }>('GET', { ...query, view });
}

export function postAction(action: ActionName, query: Query) {
  return request<{ count?: number }>('POST', { ...query, action });
}

export function toSearch(query: Query): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return given.length > 0 ? `?${new URLSearchParams(given)}` : '';
}

async function request<Result>(method: string, query: Query): Promise<Result> {
  const secret = token.get();
  const headers: HeadersInit = secret ? { authorization: `Bearer ${encodeToken(secret)}` } : {};
  // From the origin, since fetch refuses an address that holds a user name and password.
  const url = location.origin + location.pathname + toSearch(query);
  const response = await fetch(url, { method, headers, signal: AbortSignal.timeout(PATIENCE) }).catch(() => {
    throw new RequestError('UNREACHABLE', 'The server does not answer.');
  });
  const body = await response.json().catch(() => undefined);
  if (response.ok && body) return body;
  if (typeof body?.message === 'string') throw new RequestError(body.code, body.message);
  throw new RequestError('FOREIGN', `Something other than the dashboard answered, with status ${response.status}.`);
}

/** What no token can hold would make fetch throw, and should count as a wrong token instead. */
function encodeToken(text: string): string {
  return text.replace(/[^!-~]/g, '?');
}
