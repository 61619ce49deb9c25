import { ignore, InvalidArgumentError, messageOf, settlesWithin } from '@beanery/core';
import type { Transaction } from '@beanery/transaction';
import type { DriverSettings } from '../driver/create-driver.ts';
import type { Driver, Session, TransactOptions, UserResult, UserStatement } from '../driver/driver.ts';
import { storeClosed } from '../driver/failures.ts';
import type { Script } from '../driver/script.ts';
import { Seats } from '../driver/seats.ts';
import { SqlError, StoreUnavailableError } from '../errors.ts';
import { importPeer } from '../peer.ts';
import { endTransactionsOf } from './backends.ts';
import type { Command, Query } from './exchange.ts';
import { POSTGRES_SCRIPTS } from './fast.ts';
import { Hints } from './hints.ts';
import { JsonParameters } from './json-parameters.ts';
import type { Link, Role } from './link.ts';
import { DEFAULT_POOL_SIZE } from './pool-sizes.ts';
import { DEADLOCK_TRIES, PostgresSession } from './postgres-session.ts';
import { codeOf, isDeadlock, SERIALIZATION_FAILURE } from './server-errors.ts';
import { type Purpose, Server, sessionName } from './server.ts';
import { checkSetting } from './session-settings.ts';
import { setUp } from './set-up.ts';
import { TextEscapes } from './text-escapes.ts';

const BY_INDEX = ['enable_seqscan = off', 'enable_hashjoin = off', 'enable_mergejoin = off', 'jit = off'];
const BEGIN: readonly Command[] = [{ text: 'begin isolation level read committed', frequent: true }];
/** Others, such as VACUUM, may refuse to share their round trip with a command. */
const QUERIES = new Set(['select', 'insert', 'update', 'delete', 'merge', 'with', 'values', 'table']);
const LAST_HINT_TIMEOUT = 100;
/** A statement that takes longer may be waiting for a transaction that waits for a test's clock. */
const LONGEST_ACTIVITY = 2000;

export class PostgresDriver implements Driver {
  readonly dialect = 'postgres';
  readonly fast = POSTGRES_SCRIPTS;
  readonly seats: Seats;
  readonly sessions = new Set<PostgresSession>();
  /** Prepares a transaction for the store's own statements. One that stalls between two of them is ended. */
  readonly tune: string;
  readonly #url: string;
  private readonly settings: DriverSettings;
  private readonly beginNamed: readonly Command[];
  private readonly jsonParameters: JsonParameters;
  #opened: { server: Server; hints: Hints } | undefined;
  private closed = false;

  constructor(url: string, settings: DriverSettings) {
    if (!['undefined', 'boolean', 'object'].includes(typeof settings.postgres?.ssl)) {
      throw new InvalidArgumentError('postgres.ssl must be true, false or an object of TLS options such as { ca }.');
    }
    const poolSize = settings.postgres?.poolSize ?? DEFAULT_POOL_SIZE;
    const stall = Math.ceil(Math.min(Math.max(settings.lease, 5000), 2 ** 30));
    this.#url = url;
    this.settings = settings;
    this.jsonParameters = new JsonParameters(settings.log);
    this.seats = new Seats(
      poolSize,
      `one of the ${poolSize} pooled PostgreSQL connections`,
      'A transaction keeps its connection from its first statement until it ends. Let the inner work join that ' +
        'transaction, do it before the first statement, or raise `postgres.poolSize` above the number of such callers.',
    );
    const name = { text: `set local application_name = '${sessionName(settings.nodeId)}'`, frequent: true };
    this.beginNamed = [...BEGIN, name];
    this.tune = [...BY_INDEX, `idle_in_transaction_session_timeout = ${stall}`]
      .map((setting) => `set local ${setting}`)
      .join('; ');
  }

  get server(): Server {
    if (!this.#opened) throw storeClosed();
    return this.#opened.server;
  }

  async open({ migrate }: { migrate: boolean }): Promise<void> {
    const { default: library } = await importPeer('pg', 'A postgres:// store', () => import('pg'));
    if (this.closed) throw storeClosed();
    const server = new Server(library, this.#url, this.settings);
    this.#opened = { server, hints: new Hints(server, this.settings.application, this.settings.nodeId) };
    try {
      // A migration may take any time.
      const link = await server.link('write', Infinity);
      try {
        await setUp(link, server.where, migrate, this.settings.log);
        server.useEscapes(await TextEscapes.learn(link));
      } finally {
        link.release();
      }
    } catch (cause) {
      await server.close();
      if (!(cause instanceof SqlError)) throw cause;
      throw new StoreUnavailableError(`The store in ${server.where} cannot be set up: ${messageOf(cause)}`, { cause });
    }
  }

  read<Value>(script: Script<Value>): Promise<Value> {
    return this.settings.activity.track(this.withLink('read', (link) => link.run(script)));
  }

  transact<Value>(script: () => Script<Value>, options?: TransactOptions): Promise<Value> {
    const purpose = options?.heartbeat ? 'heartbeat' : 'write';
    return this.settings.activity.track(
      this.withLink(purpose, (link) => this.commit(link, script, options?.lockTimeout)),
    );
  }

  async execute(statement: UserStatement): Promise<UserResult> {
    checkSetting(statement, false, this.settings.log);
    const seat = this.seats.take(statement.frame);
    try {
      await seat.granted;
      // A select can write too, through a function, but a lost connection nearly always finds it only reading.
      const role = { commits: statement.verb !== 'select', readCommitted: QUERIES.has(statement.verb) };
      return await this.track(this.withLink('application', (link) => this.runUsers(link, statement, role)));
    } finally {
      seat.leave();
    }
  }

  /** Begins a transaction that other nodes can find by its name, also behind a pooler. */
  begin({ connection }: Link): readonly Command[] {
    return connection.direct && connection.applicationName === this.server.sessionName ? BEGIN : this.beginNamed;
  }

  runUsers(link: Link, statement: UserStatement, role: Role): Promise<UserResult> {
    if (statement.forJson) return this.runByTypes(link, statement, role);
    const { text, values, raw } = statement;
    const { types } = this.server;
    const query: Query = {
      text,
      values,
      rowMode: raw === 'arrays' ? 'array' : undefined,
      types: raw ? types.raw : types.users,
    };
    const { commits, after, writes, readCommitted } = role;
    return link.query(query, { commits, after, writes, readCommitted, shown: text });
  }

  /** Counts the application's SQL as the store's activity. */
  track<Value>(work: Promise<Value>): Promise<Value> {
    if (!this.settings.realTime) void this.settings.activity.track(settlesWithin(work, LONGEST_ACTIVITY));
    return work;
  }

  session(transaction: Transaction): Session {
    return new PostgresSession(this, transaction, this.settings.log);
  }

  abandonSessions(reason: Error): void {
    for (const session of this.sessions) void session.rollback(() => reason);
  }

  announce(laneKey: string): void {
    this.#opened?.hints.announce(laneKey);
  }

  watch(onHint: (laneKeys?: string[]) => void): () => void {
    return this.server.listens ? this.#opened!.hints.listen(onHint) : ignore;
  }

  async disconnect(nodeId: string): Promise<void> {
    await this.settings.activity.track(this.server.ask(endTransactionsOf(sessionName(nodeId))));
  }

  async close(): Promise<void> {
    this.closed = true;
    this.abandonSessions(storeClosed());
    if (!this.#opened) return;
    await settlesWithin(this.#opened.hints.flush(), LAST_HINT_TIMEOUT);
    await this.#opened.server.close();
  }

  private async runByTypes(link: Link, statement: UserStatement, role: Role): Promise<UserResult> {
    const types = await link.parameterTypes(statement.text, { after: role.after, shown: statement.text });
    const values = await this.jsonParameters.valuesFor(statement, types, link);
    // A description has already run the commands that come first.
    return this.runUsers(
      link,
      { ...statement, values, forJson: undefined },
      types ? { ...role, after: undefined } : role,
    );
  }

  private async commit<Value>(link: Link, script: () => Script<Value>, lockTimeout?: number): Promise<Value> {
    const limit =
      lockTimeout === undefined
        ? []
        : [{ text: `select set_config('lock_timeout', '${lockTimeout}', true)`, frequent: true }];
    for (let tries = 1; ; tries++) {
      let begun = false;
      try {
        const value = await link.run(script(), ({ alone = false }) => {
          if (begun) return {};
          if (alone) return { commits: true, after: limit };
          begun = true;
          return link
            .batch([...[...this.begin(link), ...limit].map(({ text }) => text), this.tune].join('; '))
            .then(() => ({}));
        });
        if (begun) await link.commit();
        return value;
      } catch (error) {
        if (begun) await link.rollback();
        // Behind a pooler, the default level can change under a connection that is open.
        const isOtherLevel = codeOf(error) === SERIALIZATION_FAILURE;
        if (isOtherLevel) this.server.otherIsolation = true;
        if (!(isDeadlock(error) || isOtherLevel) || tries === DEADLOCK_TRIES) throw error;
      }
    }
  }

  private async withLink<Value>(purpose: Purpose, use: (link: Link) => Promise<Value>): Promise<Value> {
    const link = await this.server.link(purpose);
    try {
      return await use(link);
    } finally {
      link.release();
    }
  }
}
