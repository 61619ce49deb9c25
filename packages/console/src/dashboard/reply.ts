import type { ServerResponse } from 'node:http';

export interface Reply {
  status?: number;
  type: string;
  body: string;
  headers?: Record<string, string>;
}

const POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'img', 'connect'].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  // The browser then refuses to read any string as markup.
  "require-trusted-types-for 'script'",
].join('; ');

const HEADERS = {
  'content-security-policy': POLICY,
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

export function json(value: unknown): Reply {
  return { type: 'application/json', body: JSON.stringify(value) };
}

export function send(response: ServerResponse, { status = 200, type, body, headers }: Reply): void {
  // A framework's timeout may have answered first.
  if (response.headersSent) return;
  response.writeHead(status, {
    ...HEADERS,
    'content-type': `${type}; charset=utf-8`,
    'content-length': Buffer.byteLength(body),
    ...headers,
  });
  response.end(body);
}
