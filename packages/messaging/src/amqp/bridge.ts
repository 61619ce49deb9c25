import { type Log, messageOf, printable, settlesWithin, show } from '@beanery/core';
import { importPeer, redactUrl, type Store } from '@beanery/store';
import { BrokerUnavailableError } from '../errors.ts';
import { replyAddress } from '../lanes.ts';
import type { Listener } from '../receiving/listener.ts';
import type { Requests } from '../requests.ts';
import { BindingKeeper } from './binding-keeper.ts';
import { Bindings } from './bindings.ts';
import { Feed, type Sink } from './feed.ts';
import { Inbox } from './inbox.ts';
import { Link } from './link.ts';
import { Outbox } from './outbox.ts';
import type { Library } from './session.ts';
import { ignoredTlsParameters, readTls } from './tls.ts';
import { fromAmqp } from './wire.ts';

/** What is left in the outbox is safe there, so stopping does not wait long for it. */
const FLUSH_TIMEOUT = 5000;
const GOODBYE_TIMEOUT = 2000;

export interface BridgeOptions {
  readonly url: string;
  readonly application: string;
  readonly store: Store;
  readonly log: Log;
  readonly requests: Requests;
  readonly listeners: readonly Listener[];
}

/** Joins the store to an AMQP broker, by an outbox and one inbox for each queue or subscription. */
export class Bridge {
  private readonly options: BridgeOptions;
  /** Two connections, since a broker that is short of resources stops reading from one that publishes. */
  private readonly sending: Link;
  private readonly receiving: Link;
  private readonly outbox: Outbox;
  private readonly inboxes: Feed[];
  private readonly feeds: Feed[];
  private readonly keeper: BindingKeeper;

  /** Loads amqplib and checks the TLS settings, but connects to nothing yet. */
  static async create(options: BridgeOptions): Promise<Bridge> {
    const library = await importPeer('amqplib', 'The `broker` option', () => import('amqplib'));
    const url = new URL(options.url);
    await readTls(url);
    const ignored = ignoredTlsParameters(url).join(', ');
    if (ignored) options.log.warn(`The broker's URL sets ${ignored}, but amqp:// is not encrypted. Write amqps://.`);
    return new Bridge(options, library);
  }

  private constructor(options: BridgeOptions, library: Library) {
    const { url, application, store, log, listeners } = options;
    const link = (role: string, onChange: () => void) =>
      new Link({ library, url, log, name: `${printable(application)}'s ${role}`, onChange });
    this.options = options;
    this.sending = link('outbox', () => this.outbox.follow());
    this.receiving = link('inbox', () => [this.keeper, ...this.feeds].forEach((loop) => loop.wake()));
    const bindings = new Bindings(store, application);
    const sinks = byLane(listeners).map((sharing) => new Inbox(store, application, sharing));
    this.outbox = new Outbox(store, bindings, this.sending, log);
    this.inboxes = sinks.map((sink) => {
      const feed = new Feed(sink, this.receiving, log);
      for (const listener of sink.listeners) listener.onSwitch = () => feed.wake();
      return feed;
    });
    this.feeds = [...this.inboxes];
    this.keeper = new BindingKeeper(sinks, bindings, this.receiving, log);
  }

  get connected(): boolean {
    return this.sending.session !== undefined && this.receiving.session !== undefined;
  }

  /** Connects, and declares what the listeners listen to. */
  async open(): Promise<void> {
    // No cause is attached: a driver's error may hold the URL.
    const failure = (what: string, remedy: string) => (error: unknown) => {
      const broker = `The broker at ${redactUrl(this.options.url)}`;
      throw new BrokerUnavailableError(`${broker} ${what}: ${printable(messageOf(error))}\n${remedy}`);
    };
    const tls = /^amqps:/i.test(this.options.url) ? ' For TLS, check cacertfile, certfile and the host name.' : '';
    const remedy = `Check that it runs, and the address, user and virtual host.${tls}`;
    for (const link of [this.sending, this.receiving]) await link.open().catch(failure('cannot be used', remedy));
    const { topology } = this.receiving.session ?? failure('closed the connection', 'See its log.')('no reason given');
    for (const { sink } of this.inboxes) {
      await sink
        .declare(topology)
        .catch(failure(`did not set up ${show(sink.queue)}`, "Check the user's permissions."));
    }
  }

  start(): void {
    this.outbox.start();
    this.keeper.start();
    for (const feed of this.inboxes) feed.start();
  }

  /** Replies skip the store: only this process could use them, and they must come even while it stops. */
  takeReplies(): void {
    const { store, requests, log } = this.options;
    const queue = replyAddress(store.nodeId);
    const sink: Sink = {
      queue,
      ofNode: true,
      declare(topology) {
        topology.forget('queue', queue);
        return topology.ensureQueue(queue);
      },
      takeTurn: async () => true,
      endTurn: async () => {},
      async take(messages) {
        for (const message of messages) requests.receive(fromAmqp(message, store.now()));
        return messages.length;
      },
    };
    const feed = new Feed(sink, this.receiving, log);
    this.feeds.push(feed);
    feed.start();
  }

  /** Does not wait, so that a silent broker or store cannot hold up the drain. `close` does. */
  stopIntake(): void {
    for (const feed of this.inboxes) void feed.stop();
  }

  async close(timeout: number): Promise<void> {
    const deadline = performance.now() + timeout;
    const left = (most: number) => Math.max(0, Math.min(most, deadline - performance.now()));
    await settlesWithin(Promise.allSettled([this.outbox.flush(), this.leave()]), left(FLUSH_TIMEOUT));
    this.outbox.stop();
    await Promise.all([this.sending.close(left(GOODBYE_TIMEOUT)), this.receiving.close(left(GOODBYE_TIMEOUT))]);
  }

  private async leave(): Promise<void> {
    await Promise.all([this.keeper, ...this.feeds].map((loop) => loop.stop()));
    for (const { sink } of this.feeds) {
      if (sink.ofNode) await this.receiving.session?.topology.deleteQueue(sink.queue);
    }
  }
}

function byLane(listeners: readonly Listener[]): Listener[][] {
  const lanes = new Map<string, Listener[]>();
  for (const listener of listeners) {
    const key = `${listener.lane.kind}:${listener.lane.name}`;
    lanes.set(key, [...(lanes.get(key) ?? []), listener]);
  }
  return [...lanes.values()];
}
