import { unescape } from 'node:querystring';
import { type Log, messageOf, printable, settlesWithin } from '@beanery/core';
import { backoff, redactUrl } from '@beanery/store';
import type { ChannelModel } from 'amqplib';
import { Topology } from './topology.ts';

export const RECONNECT = { delay: 100, factor: 2, maxDelay: 5000 };
const CONNECT_TIMEOUT = 10_000;
/** Seconds. With the broker's default of 60, a dead connection would go unnoticed for minutes. */
const HEARTBEAT = '15';

/** One connection, and what is known to be declared while it lasts. */
export interface Session {
  readonly connection: ChannelModel;
  readonly topology: Topology;
}

export type Library = Pick<typeof import('amqplib'), 'connect' | 'credentials'>;

export interface LinkOptions {
  readonly library: Library;
  readonly url: string;
  /** What the broker lists the connection as. */
  readonly name: string;
  readonly log: Log;
  /** Called when `session` has changed. */
  onChange(): void;
}

/** A connection to the broker that comes back by itself. */
export class Link {
  session: Session | undefined = undefined;
  private readonly options: LinkOptions;
  /** Destroys the socket, which amqplib only ever half-closes. */
  private socket: AbortController | undefined = undefined;
  private retry: NodeJS.Timeout | undefined = undefined;
  private closed = false;

  constructor(options: LinkOptions) {
    this.options = options;
  }

  /** Rejects if this attempt fails. Only a connection that was once made is made again. */
  async open(): Promise<void> {
    const { library, name, onChange } = this.options;
    const url = new URL(this.options.url);
    if (!url.searchParams.has('heartbeat')) url.searchParams.set('heartbeat', HEARTBEAT);
    const socket = (this.socket = new AbortController());
    const settings = {
      signal: socket.signal,
      noDelay: true,
      timeout: CONNECT_TIMEOUT,
      clientProperties: { connection_name: name },
      // amqplib would read the URL's escapes as Latin-1, and so garble all that is not ASCII.
      ...(url.username && { credentials: library.credentials.plain(unescape(url.username), unescape(url.password)) }),
    };
    const connection = await library.connect(url.href, settings);
    // Every error is followed by 'close'.
    connection.on('error', () => {});
    connection.on('blocked', (reason) => this.warn(`is short of resources and holds back ${name}`, reason));
    connection.on('close', (error) => {
      this.session = undefined;
      socket.abort();
      if (this.closed) return;
      this.warn(`has lost the connection of ${name}, which will reconnect by itself`, error ?? 'it was closed');
      onChange();
      this.reconnect(1);
    });
    this.session = { connection, topology: new Topology(connection) };
    onChange();
  }

  async close(timeout: number): Promise<void> {
    this.closed = true;
    clearTimeout(this.retry);
    if (this.session) await settlesWithin(this.session.connection.close(), timeout);
    this.socket?.abort();
  }

  private reconnect(attempt: number): void {
    if (this.closed) return;
    const { log, name } = this.options;
    const tryAgain = () =>
      this.open().then(
        () => log.info(`${name} is connected to the broker again.`),
        (error: unknown) => {
          log.debug(`${name} cannot reach the broker yet: ${printable(messageOf(error))}`);
          this.reconnect(attempt + 1);
        },
      );
    this.retry = setTimeout(tryAgain, backoff(RECONNECT, attempt));
  }

  private warn(what: string, why: unknown): void {
    this.options.log.warn(`The broker at ${redactUrl(this.options.url)} ${what}: ${printable(messageOf(why))}`);
  }
}
