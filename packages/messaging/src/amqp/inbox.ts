import { type Change, EntryExistsError, type Lane, type Store } from '@beanery/store';
import type { ConsumeMessage } from 'amqplib';
import { copyId } from '../lanes.ts';
import { matches } from '../properties.ts';
import type { Listener } from '../receiving/listener.ts';
import { addCopy } from '../sending/route.ts';
import type { Subscription } from '../subscriptions.ts';
import { PREFETCH, type Sink } from './feed.ts';
import { subscriptionQueue } from './names.ts';
import type { Topology } from './topology.ts';
import { fromAmqp } from './wire.ts';

/** The most messages of one queue that wait in the store. The rest wait on the broker. */
const BACKLOG = 5000;
/** How long a message's id is remembered, to drop its duplicates. */
const SEEN_FOR = 24 * 3_600_000;

/** Stores the messages of one queue or subscription. One node at a time does so, which keeps their order. */
export class Inbox implements Sink {
  readonly queue: string;
  readonly ofNode: boolean;
  readonly subscription: Subscription | undefined;
  readonly listeners: readonly Listener[];
  private readonly store: Store;
  private readonly lane: Lane;
  /** The entry that names the node whose turn it is. */
  private readonly turn: { kind: string; name: string };
  private hasTurn = false;
  /** How many more messages surely fit the backlog. */
  private room = 0;

  /** `listeners` are those of one lane. */
  constructor(store: Store, application: string, listeners: readonly Listener[]) {
    const { lane, subscription } = listeners[0]!;
    this.store = store;
    this.listeners = listeners;
    this.lane = lane;
    this.subscription = subscription;
    this.queue = subscription ? subscriptionQueue(application, subscription) : lane.name;
    this.ofNode = subscription?.node !== undefined;
    this.turn = { kind: `inbox:${lane.kind}`, name: lane.name };
  }

  async declare(topology: Topology): Promise<void> {
    const { queue, subscription } = this;
    topology.forget('queue', queue);
    await topology.ensureQueue(queue, this.ofNode);
    if (!subscription) return;
    topology.forget('topic', subscription.topic);
    await topology.ensureTopic(subscription.topic);
    await topology.bind(queue, subscription.topic);
  }

  async takeTurn(): Promise<boolean> {
    // Without a consumer the broker would in time remove a node's own queue.
    if (this.ofNode) return true;
    if (!this.listeners.some(({ active }) => active)) return false;
    const holder = await this.holder();
    if (holder !== undefined) return (this.hasTurn = holder === this.store.nodeId);
    // The broker takes back what is held for 30 minutes, and a quorum queue drops what comes back 20 times.
    if ((await this.measureRoom()) < PREFETCH) return false;
    return (this.hasTurn = await this.create([{ type: 'create', entry: { ...this.turn, value: {}, until: 'node' } }]));
  }

  async endTurn(): Promise<void> {
    if (!this.hasTurn) return;
    if ((await this.holder()) === this.store.nodeId) await this.store.write([{ type: 'delete', ...this.turn }]);
    this.hasTurn = false;
  }

  async take(messages: readonly ConsumeMessage[]): Promise<number> {
    if (this.room <= 0) await this.measureRoom();
    if (this.room <= 0) return 0;
    const batch = messages.slice(0, this.room);
    const changes = this.changesFor(batch);
    // Duplicates are rare, so they are looked for only once the batch has proved to hold one.
    if (changes.length > 0 && !(await this.create(changes.flat()))) {
      for (const ofOne of changes) await this.create(ofOne);
    }
    this.room -= changes.length;
    return batch.length;
  }

  private async measureRoom(): Promise<number> {
    return (this.room = BACKLOG - (await this.store.count({ ...this.lane, state: 'live' })));
  }

  /** For each message that is wanted, what stores it and remembers its id. */
  private changesFor(messages: readonly ConsumeMessage[]): Change[][] {
    const now = this.store.now();
    const byId = new Map<string, Change[]>();
    for (const message of messages) {
      const draft = fromAmqp(message, now);
      if (byId.has(draft.id) || !matches(this.subscription?.selector, draft.details.properties)) continue;
      const entry = {
        kind: `seen:${this.lane.kind}`,
        name: copyId(draft.id, this.lane),
        value: {},
        until: now + SEEN_FOR,
      };
      const copy = addCopy(this.lane, draft);
      byId.set(draft.id, message.properties.messageId ? [{ type: 'create', entry }, copy] : [copy]);
    }
    return [...byId.values()];
  }

  /** False, with nothing written, where an entry exists already. */
  private async create(changes: Change[]): Promise<boolean> {
    try {
      await this.store.write(changes);
      return true;
    } catch (error) {
      if (error instanceof EntryExistsError) return false;
      throw error;
    }
  }

  private async holder(): Promise<string | undefined> {
    const [entry] = await this.store.entries(this.turn.kind, this.turn.name);
    return entry?.node;
  }
}
