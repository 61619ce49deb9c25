import { Socket } from 'node:net';
import { ignore, messageOf, printable, settlesWithin } from '@beanery/core';
import type pg from 'pg';
import type { DriverSettings } from '../driver/create-driver.ts';
import { noConnection, storeClosed } from '../driver/failures.ts';
import { redactUrl } from '../location.ts';
import { narrow } from '../sql/values.ts';
import { type ExchangeClass, exchangeClass } from './exchange.ts';
import { Link } from './link.ts';

/** Each purpose has a pool of its own, so that none can starve another. */
export type Purpose = 'application' | 'write' | 'read' | 'heartbeat';

export const DEFAULT_POOL_SIZE = 10;

const CONNECT_TIMEOUT = 5000;
const GOODBYE_TIMEOUT = 200;
const [INT8, INT4, BYTEA] = [20, 23, 17];
/** Dates, timestamps and intervals, and arrays of them and of numerics. */
const DECODED_BY_DRIZZLE = new Set([1082, 1114, 1184, 1186, 1182, 1115, 1185, 1187, 1231]);

const TLS_PARAMETERS = /(?<=[?&])ssl(mode|rootcert|cert|key)?=[^&#]*&?/g;

const asText = (text: string) => text;

/** The connections to one PostgreSQL server. */
export class Server {
  readonly where: string;
  readonly links = new Set<Link>();
  readonly types: Record<'own' | 'users' | 'raw', pg.CustomTypesConfig>;
  readonly Exchange: ExchangeClass;
  private readonly library: typeof pg;
  private readonly config: pg.ClientConfig;
  private readonly pools: Record<Purpose, pg.Pool>;
  private readonly patience: Record<Purpose, number>;
  private readonly sockets = new Set<Socket>();
  private readonly watchdog: NodeJS.Timeout;
  private closed = false;

  constructor(library: typeof pg, url: string, { nodeId, lease, postgres }: DriverSettings) {
    this.library = library;
    this.where = redactUrl(url);
    this.types = typeParsers(library);
    this.Exchange = exchangeClass(library);
    this.config = {
      // pg would let the URL's TLS parameters overwrite the option, certificates and all.
      connectionString: postgres?.ssl === undefined ? url : url.replace(TLS_PARAMETERS, ''),
      application_name: sessionName(nodeId),
      connectionTimeoutMillis: CONNECT_TIMEOUT,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      stream: () => this.newSocket(),
      ...(postgres?.ssl !== undefined && { ssl: postgres.ssl }),
    };
    const { config } = this;
    // The timeout is the client's alone: on the pool it would also limit the wait for a free connection.
    const Client = class extends library.Client {
      constructor() {
        super(config);
      }
    };
    const pool = (max: number) =>
      new library.Pool({ Client, max, allowExitOnIdle: true, idleTimeoutMillis: 60_000 }).on('error', ignore);
    this.pools = {
      application: pool(postgres?.poolSize ?? DEFAULT_POOL_SIZE),
      write: pool(4),
      read: pool(2),
      heartbeat: pool(1),
    };
    const long = Math.max(60, lease / 500);
    this.patience = { application: Infinity, write: long, read: long, heartbeat: Math.max(5, lease / 3000) };
    // Counting ticks, not time, keeps a process that was frozen from cutting connections whose answers have arrived.
    this.watchdog = setInterval(() => {
      for (const link of this.links) if (link.busy && --link.secondsLeft < 0) link.destroy('the server did not answer');
    }, 1000).unref();
  }

  async link(purpose: Purpose, patience = this.patience[purpose]): Promise<Link> {
    if (this.closed) throw storeClosed();
    try {
      const link = new Link(this, await this.pools[purpose].connect(), patience);
      if (link.isNew) await link.lookForPooler();
      return link;
    } catch (error) {
      // No cause: a driver's error about a connection may carry its settings.
      throw noConnection(`Cannot connect to ${this.where}: ${printable(messageOf(error))}`);
    }
  }

  /** A connection outside every pool, not yet opened. */
  newClient(): pg.Client {
    return new this.library.Client(this.config);
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    clearInterval(this.watchdog);
    for (const link of this.links) link.destroy('the store was closed');
    const ending = Object.values(this.pools).map((pool) => pool.end());
    const closing = [...this.sockets].map((socket) => new Promise((resolve) => socket.once('close', resolve)));
    await settlesWithin(Promise.all([...ending, ...closing]), GOODBYE_TIMEOUT);
    // A server that does not answer would otherwise keep the process alive.
    for (const socket of this.sockets) socket.destroy();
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

function typeParsers({ types }: typeof pg): Server['types'] {
  const using = (parserOf: (oid: number) => (text: string) => unknown) =>
    ({ getTypeParser: parserOf }) as pg.CustomTypesConfig;
  const users = (oid: number) => (oid === INT8 ? (text: string) => narrow(BigInt(text)) : types.getTypeParser(oid));
  const bytes = types.getTypeParser(BYTEA);
  return {
    // The application may have changed pg's parsers, which are global.
    own: using((oid) => (oid === INT8 || oid === INT4 ? Number : oid === BYTEA ? bytes : asText)),
    users: using(users),
    raw: using((oid) => (DECODED_BY_DRIZZLE.has(oid) ? asText : users(oid))),
  };
}
