import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { InvalidArgumentError, messageOf, printable, show } from '@beanery/core';
import type { OperationsSource } from '../operations/index.ts';
import { guardFor, isLoopback } from './access.ts';
import { handlerFor } from './handler.ts';
import { Subject } from './subject.ts';

export interface ServeOptions {
  source: OperationsSource;
  /** Default 127.0.0.1. Any address but a loopback one needs a token. */
  host?: string;
  /** Default 4848. With 0, a free one. */
  port?: number;
  token?: string;
  readOnly?: boolean;
}

export interface ServedDashboard {
  /** It does not hold the token, so it is safe to print. */
  url: string;
  close(): Promise<void>;
}

/** Serves the dashboard on a port of its own. A store that cannot be opened fails this, and not the first request. */
export async function serveDashboard(options: ServeOptions): Promise<ServedDashboard> {
  const { source, port = 4848, token, readOnly = false } = options;
  const host = (options.host ?? '127.0.0.1').replace(/^\[(.+)]$/, '$1');
  if (token === undefined && !isLoopback(host)) {
    throw new InvalidArgumentError(
      `On ${show(host)} other machines could reach the dashboard, so it needs a token. Give one, or use 127.0.0.1.`,
    );
  }

  const subject = new Subject(source, readOnly);
  const server = createServer(handlerFor(subject, guardFor(token === undefined ? 'loopback' : { token })));
  const close = async () => {
    await new Promise((resolve) => server.close(resolve).closeAllConnections());
    await subject.close();
  };
  try {
    await subject.operations();
    await listen(server, host, port);
  } catch (error) {
    await close();
    throw error;
  }
  return { url: urlOf(server.address() as AddressInfo), close };
}

async function listen(server: Server, host: string, port: number): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const taken = (cause as { code?: string }).code === 'EADDRINUSE';
    const why = taken ? 'it is in use' : printable(messageOf(cause));
    throw new InvalidArgumentError(
      `The dashboard cannot listen on port ${port} of ${show(host)}: ${why}. Choose another port or host.`,
      { cause },
    );
  }
}

function urlOf({ address, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `http://localhost:${port}/`;
  return `http://${isIPv6(address) ? `[${address}]` : address}:${port}/`;
}
