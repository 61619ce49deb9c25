import { Socket } from 'node:net';
import { messageOf, printable, settlesWithin } from '@beanery/core';
import { detached } from '@beanery/transaction';
import type pg from 'pg';
import type { DriverSettings } from '../driver/create-driver.ts';
import { noConnection, storeClosed } from '../driver/failures.ts';
import type { Script } from '../driver/script.ts';
import { redactUrl } from '../location.ts';
import { cancelAndClose } from './cancel.ts';
import { Connection } from './connection.ts';
import { type ExchangeClass, exchangeClass } from './exchange.ts';
import { GREETING, type Greeting } from './greeting.ts';
import { Link } from './link.ts';
import { DEFAULT_POOL_SIZE, divideConnections } from './pool-sizes.ts';
import { Pool } from './pool.ts';
import { AS_LOGIN_ROLE } from './role-switch.ts';
import type { TextEscapes } from './text-escapes.ts';
import { type TypeParsers, typeParsers } from './type-parsers.ts';
import { Watchdog } from './watchdog.ts';

/** Each purpose has a pool of its own where there are enough connections, so that none can starve another. */
export type Purpose = 'application' | 'write' | 'read' | 'heartbeat';

export const CONNECT_TIMEOUT = 5000;
const TOO_MANY_CONNECTIONS = '53300';
const GOODBYE_TIMEOUT = 200;
const TLS_PARAMETERS = /(?<=[?&])ssl(mode|rootcert|cert|key)?=[^&#]*&?/g;
const NO_WAY_THERE = /timeout expired|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH/;

/** The connections to one PostgreSQL server. */
export class Server {
  readonly where: string;
  readonly sessionName: string;
  readonly links = new Set<Link>();
  /** Whether a connection can be spared for LISTEN. */
  readonly listens: boolean;
  types: TypeParsers;
  escapes: TextEscapes | undefined = undefined;
  /** Whether transactions have been seen to default to another level than read committed. */
  otherIsolation = false;
  /** Whether the last attempt to connect met silence. */
  unreachable = false;
  closed = false;
  /** Called when connections that look well can no longer be trusted. */
  onRenew: (() => void) | undefined;
  private readonly library: typeof pg;
  private readonly Exchange: ExchangeClass;
  private readonly config: pg.ClientConfig;
  private readonly pools: Record<Purpose, Pool>;
  /** Seconds that a statement may take, and so may the wait for a connection. */
  private readonly patience: Record<Purpose, number>;
  private readonly sockets = new Set<Socket>();
  private readonly ticker: NodeJS.Timeout;

  constructor(library: typeof pg, url: string, { nodeId, lease, postgres }: DriverSettings) {
    this.library = library;
    this.where = redactUrl(url);
    this.sessionName = sessionName(nodeId);
    this.types = typeParsers(library);
    this.Exchange = exchangeClass(library);
    this.config = {
      // pg would let the URL's TLS parameters overwrite the option, certificates and all.
      connectionString: postgres?.ssl === undefined ? url : url.replace(TLS_PARAMETERS, ''),
      application_name: this.sessionName,
      connectionTimeoutMillis: CONNECT_TIMEOUT,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      stream: () => this.newSocket(),
      ...(postgres?.ssl !== undefined && { ssl: postgres.ssl }),
    };
    const sizes = divideConnections(postgres?.storeConnections);
    const pool = (size: number) => new Pool(size, () => detached(() => this.connect()));
    const write = pool(sizes.write);
    this.listens = sizes.listen > 0;
    this.pools = {
      application: pool(postgres?.poolSize ?? DEFAULT_POOL_SIZE),
      write,
      read: sizes.read > 0 ? pool(sizes.read) : write,
      heartbeat: pool(sizes.heartbeat),
    };
    const long = Math.max(60, lease / 500);
    this.patience = { application: Infinity, write: long, read: long, heartbeat: Math.max(5, lease / 3000) };
    const watchdog = new Watchdog(this, lease);
    this.ticker = setInterval(() => {
      for (const each of this.allPools) each.tick();
      watchdog.tick();
    }, 1000).unref();
  }

  async link(purpose: Purpose, patience = this.patience[purpose]): Promise<Link> {
    if (this.closed) throw storeClosed();
    const pool = this.pools[purpose];
    const link = new Link(this, pool, await pool.take(patience), patience);
    if (!link.connection.greeting) await this.greet(link);
    return link;
  }

  /** Runs a quick script about other connections. It takes the heartbeat's, which never waits behind other work. */
  async ask<Value>(script: Script<Value>): Promise<Value> {
    const link = await this.link('heartbeat');
    try {
      return await link.run(script, () => ({ after: [AS_LOGIN_ROLE] }));
    } finally {
      link.release();
    }
  }

  isForApplication(pool: Pool): boolean {
    return pool === this.pools.application;
  }

  useEscapes(escapes: TextEscapes | undefined): void {
    this.escapes = escapes;
    this.types = typeParsers(this.library, escapes?.unescape);
  }

  /** A connection outside every pool, not yet opened. Throws if a certificate file cannot be read. */
  newClient(): pg.Client {
    return new this.library.Client(this.config);
  }

  /** Closes a connection that has failed, once its statement is cancelled. */
  hangUp(connection: Connection): void {
    void detached(() => cancelAndClose(connection, () => (this.closed ? undefined : this.newSocket())));
  }

  renewIdle(): void {
    for (const pool of this.allPools) pool.closeIdle();
    this.onRenew?.();
  }

  async close(): Promise<void> {
    if (this.closed) return;
    for (const link of this.links) link.abandon('the store was closed');
    this.closed = true;
    clearInterval(this.ticker);
    for (const pool of this.allPools) pool.close();
    const open = [...this.sockets].filter((socket) => !socket.destroyed);
    const closing = open.map((socket) => new Promise((resolve) => socket.once('close', resolve)));
    await settlesWithin(Promise.all(closing), GOODBYE_TIMEOUT);
    // A server that does not answer would otherwise keep the process alive.
    for (const socket of this.sockets) socket.destroy();
  }

  private get allPools(): Set<Pool> {
    return new Set(Object.values(this.pools));
  }

  private async connect(): Promise<Connection> {
    let connection: Connection | undefined;
    try {
      connection = new Connection(this.newClient(), this.Exchange);
      await connection.client.connect();
      if (this.closed) throw storeClosed();
      this.unreachable = false;
      return connection;
    } catch (error) {
      connection?.destroy(error);
      this.unreachable = NO_WAY_THERE.test(messageOf(error));
      throw this.cannotConnect(error);
    }
  }

  private async greet(link: Link): Promise<void> {
    try {
      const greeting = (await link.step(GREETING)).rows[0] as Greeting;
      link.connection.greeted(greeting);
      if (greeting.isolation !== 'read committed') this.otherIsolation = true;
    } catch (error) {
      link.release();
      throw this.cannotConnect(error);
    }
  }

  private cannotConnect(error: unknown): Error {
    // No cause: a driver's error about a connection may carry its settings.
    const isFull = (error as { code?: unknown } | undefined)?.code === TOO_MANY_CONNECTIONS;
    const advice = isFull
      ? '. Lower `postgres.poolSize` and `postgres.storeConnections`, or allow more connections.'
      : '';
    return noConnection(`Cannot connect to ${this.where}: ${printable(messageOf(error))}${advice}`);
  }

  private newSocket(): Socket {
    const socket = new Socket().once('close', () => this.sockets.delete(socket));
    this.sockets.add(socket);
    return socket;
  }
}

/** The `application_name` by which other nodes find this one's sessions. */
export function sessionName(nodeId: string): string {
  return `beanery ${nodeId}`;
}
