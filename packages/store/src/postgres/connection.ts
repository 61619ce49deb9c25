import type { Socket } from 'node:net';
import { ignore } from '@beanery/core';
import type pg from 'pg';
import type { Exchange, ExchangeClass, PreparedNames, Request } from './exchange.ts';
import type { Greeting } from './greeting.ts';

/** With an error, `Connection.broken` tells a refusal by the server from the loss of the connection. */
export type Answer = (error: unknown, result?: pg.QueryResult) => void;

/** What pg knows of a client's backend, which its types leave out. */
export interface BackendKey {
  readonly processID: number;
  readonly secretKey: number;
}

/** A failover may move the address to a writer at any moment, so a read-only connection is soon made anew. */
const READ_ONLY_LIFETIME = 1000;
const GOODBYE_TIMEOUT = 1000;
const FORGETS_STATEMENTS = new Set(['DEALLOCATE', 'DISCARD']);

/** One session with PostgreSQL or a pooler, which takes one request at a time and knows whether it is still sound. */
export class Connection {
  readonly client: pg.Client & BackendKey;
  /** Why it can take no more requests. */
  broken: unknown = undefined;
  /** As of the last answer. */
  inTransaction = false;
  applicationName = '';
  greeting: Greeting | undefined = undefined;
  private readonly Exchange: ExchangeClass;
  private prepared: PreparedNames = undefined;
  private expiresAt: number | undefined = undefined;
  private answer: Answer | undefined = undefined;
  private answered = true;
  /** The server's error, which counts as a refusal only once the server says that it is ready for more. */
  private refusal: Error | undefined = undefined;

  constructor(client: pg.Client, Exchange: ExchangeClass) {
    this.client = client as pg.Client & BackendKey;
    this.Exchange = Exchange;
    client.on('error', (error) => this.destroy(error));
    client.connection.on('readyForQuery', this.onReady).on('parameterStatus', this.onParameter);
  }

  /** Whether it is known to reach the server itself. A pooler greets its clients with a process id of its own making. */
  get direct(): boolean {
    return this.prepared !== undefined;
  }

  /** Whether the server still owes an answer. */
  get busy(): boolean {
    return !this.answered;
  }

  get reusable(): boolean {
    if (this.broken || this.inTransaction || !this.answered) return false;
    return this.expiresAt === undefined || performance.now() < this.expiresAt;
  }

  get socket(): Socket {
    return this.client.connection.stream as Socket;
  }

  /** A number that changes whenever bytes travel, also in the middle of a long message. */
  get traffic(): number {
    const socket = this.socket as Socket & { _handle?: { writeQueueSize?: number } | null };
    return socket.bytesRead + socket.bytesWritten - (socket._handle?.writeQueueSize ?? 0);
  }

  greeted(greeting: Greeting): void {
    this.greeting = greeting;
    if (greeting.pid === this.client.processID) this.prepared = new Set();
    if (greeting.read_only === 'on') this.expiresAt = performance.now() + READ_ONLY_LIFETIME;
  }

  /** Throws, with nothing sent, for a value that cannot be serialised. */
  send(request: Request, answer: Answer): Exchange {
    const exchange = new this.Exchange(request, this.prepared, this.onResult);
    this.answer = answer;
    this.answered = false;
    this.client.query(exchange);
    return exchange;
  }

  /** Fails the request under way at once, but leaves the socket open. */
  fail(reason: unknown): void {
    this.broken ??= this.refusal ?? reason;
    this.settle(this.broken);
  }

  destroy(reason: unknown): void {
    this.fail(reason);
    this.socket.destroy();
  }

  /** Says goodbye, so that the server logs no broken connection. */
  close(): void {
    if (this.socket.destroyed) return;
    this.fail(new Error('it was closed'));
    const timer = setTimeout(() => this.socket.destroy(), GOODBYE_TIMEOUT).unref();
    this.client.end().then(() => clearTimeout(timer), ignore);
  }

  private readonly onResult = (error: Error | undefined, result: pg.QueryResult): void => {
    // A failure may have kept a statement from being prepared.
    if (error || FORGETS_STATEMENTS.has(result.command)) this.prepared?.clear();
    if (this.answered) this.settle(error, result);
    else if ('severity' in Object(error)) this.refusal = error;
    // pg has given up by itself, as for its `query_timeout`, and is out of step with the server.
    else this.fail(error);
  };

  /** Runs before pg's own listener, which hands on the result. */
  private readonly onReady = ({ status }: { status: string }): void => {
    const { refusal } = this;
    this.inTransaction = status !== 'I';
    this.answered = true;
    this.refusal = undefined;
    if (refusal) this.settle(refusal);
  };

  private readonly onParameter = (message: { parameterName: string; parameterValue: string }): void => {
    if (message.parameterName === 'application_name') this.applicationName = message.parameterValue;
  };

  private settle(error: unknown, result?: pg.QueryResult): void {
    const { answer } = this;
    this.answer = undefined;
    answer?.(error, result);
  }
}
