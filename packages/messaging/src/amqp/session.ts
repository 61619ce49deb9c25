import { unescape } from 'node:querystring';
import { ignore } from '@beanery/core';
import type { ChannelModel } from 'amqplib';
import { readTls } from './tls.ts';
import { Topology } from './topology.ts';

const CONNECT_TIMEOUT = 10_000;
/** Seconds. With the broker's default of 60, a dead connection would go unnoticed for minutes. */
const HEARTBEAT = '15';

/** One connection, and what is known to be declared while it lasts. */
export interface Session {
  readonly connection: ChannelModel;
  readonly topology: Topology;
  /** Undefined while the connection is open. */
  closedBecause: Error | undefined;
}

export type Library = Pick<typeof import('amqplib'), 'connect' | 'credentials'>;

export interface SessionOptions {
  readonly library: Library;
  readonly url: string;
  /** What the broker lists the connection as. */
  readonly name: string;
}

/** Connects once. Aborting `socket` destroys the socket, which amqplib only ever half-closes. */
export async function openSession(options: SessionOptions, socket: AbortController): Promise<Session> {
  const { library, name } = options;
  const url = new URL(options.url);
  if (!url.searchParams.has('heartbeat')) url.searchParams.set('heartbeat', HEARTBEAT);
  const settings = {
    ...(await readTls(url)),
    signal: socket.signal,
    noDelay: true,
    timeout: CONNECT_TIMEOUT,
    clientProperties: { connection_name: name },
    // amqplib would read the URL's escapes as Latin-1, and so garble all that is not ASCII.
    ...(url.username && { credentials: library.credentials.plain(unescape(url.username), unescape(url.password)) }),
  };
  socket.signal.throwIfAborted();
  const connection = await library.connect(url.href, settings);
  const session: Session = { connection, topology: new Topology(connection), closedBecause: undefined };
  // Every error is followed by 'close'.
  connection.on('error', ignore);
  connection.on('close', (error) => {
    session.closedBecause = error ?? new Error('it was closed');
    socket.abort();
  });
  return session;
}
