import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIPv4 } from 'node:net';
import { checkOptions, InvalidArgumentError } from '@beanery/core';
import { Refusal } from './refusal.ts';

/**
 * Who may use the dashboard.
 * - `'loopback'`: a browser on this machine, and not through a proxy.
 * - `{ token }`: whoever has the token. The page asks for it; a script sends `Authorization: Bearer TOKEN`.
 * - A function, asked on every request: `true` allows all, `'read-only'` no actions, and anything else nothing.
 * - `'everyone'`: whoever reaches the handler, for use behind a guard of your own.
 */
export type DashboardAuthorization<Request extends IncomingMessage = IncomingMessage> =
  | 'loopback'
  | 'everyone'
  | { token: string }
  | ((request: Request) => boolean | 'read-only' | Promise<boolean | 'read-only'>);

/** `unknown` is someone who may yet give the token: they get the page that asks for it, and no data. */
export type Access = 'full' | 'read-only' | 'unknown';

/** Rejects with a Refusal where the request is to get nothing at all. */
export type Guard = (request: IncomingMessage) => Access | Promise<Access>;

export function guardFor(authorize: unknown): Guard {
  if (authorize === 'everyone') return () => 'full';
  if (authorize === 'loopback') return admitLocal;
  if (typeof authorize === 'function') return async (request) => accessOf(await authorize(request));
  if (typeof authorize === 'object' && authorize !== null) {
    checkOptions(authorize, ['token'], 'authorize');
    return tokenGuard((authorize as { token?: unknown }).token);
  }
  // The value is not shown: it may be a token put in the wrong place.
  throw new InvalidArgumentError(
    "The dashboard shows your data and can delete it, so `authorize` must say who may use it: 'loopback', " +
      "{ token }, a function of the request, or 'everyone' behind a guard of your own.",
  );
}

function accessOf(answer: unknown): Access {
  if (answer === true) return 'full';
  if (answer === 'read-only') return answer;
  throw new Refusal(403, 'FORBIDDEN', 'You are not allowed to use this dashboard.');
}

function tokenGuard(token: unknown): Guard {
  if (typeof token !== 'string' || !/^[!-~]{1,1000}$/.test(token)) {
    throw new InvalidArgumentError(
      "The dashboard's token must be 1 to 1,000 ASCII characters with no space. `openssl rand -hex 24` makes one.",
    );
  }
  const expected = digest(token);
  return ({ headers }) => {
    const given = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
    return timingSafeEqual(digest(given), expected) ? 'full' : 'unknown';
  };
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function admitLocal(request: IncomingMessage): Access {
  // Behind a proxy on this machine, everyone would seem to be local.
  const proxied = ['forwarded', 'x-forwarded-for', 'x-real-ip'].some((name) => name in request.headers);
  if (proxied || !isLoopback(request.socket.remoteAddress ?? '')) {
    throw new Refusal(403, 'NOT_LOCAL', 'This dashboard is for its own machine only. Give it a token to open it up.');
  }
  // Another site can point its own name at 127.0.0.1, and would then count as the same origin.
  if (!isLoopback(hostOf(request).replace(/:\d+$/, ''))) {
    throw new Refusal(403, 'WRONG_HOST', 'This dashboard answers only to localhost, 127.0.0.1 and [::1].');
  }
  return 'full';
}

export function isLoopback(host: string): boolean {
  const address = host.toLowerCase().replace(/^::ffff:/, '');
  return ['localhost', '::1', '[::1]'].includes(address) || (isIPv4(address) && address.startsWith('127.'));
}

/** Data is guarded as actions are, since the application around the handler may allow CORS for everything. */
export function checkOrigin(request: IncomingMessage): void {
  if (isFromOwnPage(request)) return;
  throw new Refusal(
    403,
    'WRONG_ORIGIN',
    'The request comes from another origin. If a proxy is in between, make it pass the Host header on.',
  );
}

/** A request with neither header is from no browser, so it carries no one's cookies unawares. */
function isFromOwnPage(request: IncomingMessage): boolean {
  const { origin, 'sec-fetch-site': site } = request.headers;
  if (site !== undefined) return site === 'same-origin' || site === 'none';
  return origin === undefined || (URL.canParse(origin) && new URL(origin).host === hostOf(request));
}

function hostOf({ headers }: IncomingMessage): string {
  return String(headers.host ?? headers[':authority'] ?? '').toLowerCase();
}
