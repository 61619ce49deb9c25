import { type Log, messageOf, printable, settlesWithin } from '@beanery/core';
import { backoff, redactUrl } from '@beanery/store';
import { openSession, type Session, type SessionOptions } from './session.ts';
import { isCertificateFault } from './tls.ts';

export const RECONNECT = { delay: 100, factor: 2, maxDelay: 5000 };

export interface LinkOptions extends SessionOptions {
  readonly log: Log;
  /** Called when `session` has changed. */
  onChange(): void;
}

/** A connection to the broker that comes back by itself. */
export class Link {
  session: Session | undefined = undefined;
  readonly options: LinkOptions;
  private socket: AbortController | undefined = undefined;
  private retry: NodeJS.Timeout | undefined = undefined;
  private closed = false;

  constructor(options: LinkOptions) {
    this.options = options;
  }

  /** Rejects if this attempt fails. Only a connection that was once made is made again. */
  async open(): Promise<void> {
    const { name, onChange } = this.options;
    const session = await openSession(this.options, (this.socket = new AbortController()));
    const { connection } = session;
    connection.on('blocked', (reason) => this.warn(`is short of resources and holds back ${name}`, reason));
    connection.on('close', () => {
      this.session = undefined;
      if (this.closed) return;
      this.warn(`has lost the connection of ${name}, which will reconnect by itself`, session.closedBecause);
      onChange();
      this.reconnect(1);
    });
    this.session = session;
    onChange();
  }

  async close(timeout: number): Promise<void> {
    this.closed = true;
    clearTimeout(this.retry);
    if (this.session) await settlesWithin(this.session.connection.close(), timeout);
    this.socket?.abort();
  }

  private reconnect(attempt: number, lastReason?: string): void {
    if (this.closed) return;
    const { log, name } = this.options;
    const tryAgain = () =>
      this.open().then(
        () => log.info(`${name} is connected to the broker again.`),
        (error: unknown) => {
          const reason = printable(messageOf(error));
          // Waiting does not mend a certificate, so someone has to hear of it.
          const level = !this.closed && reason !== lastReason && isCertificateFault(error) ? 'warn' : 'debug';
          log[level](`${name} cannot reach the broker yet: ${reason}`);
          this.reconnect(attempt + 1, reason);
        },
      );
    this.retry = setTimeout(tryAgain, backoff(RECONNECT, attempt));
  }

  private warn(what: string, why: unknown): void {
    this.options.log.warn(`The broker at ${redactUrl(this.options.url)} ${what}: ${printable(messageOf(why))}`);
  }
}
