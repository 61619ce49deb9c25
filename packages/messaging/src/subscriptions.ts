import { IllegalStateError, InvalidArgumentError, show } from '@beanery/core';
import { type Change, type Details, type Lane, type NewEntry, revise, type Revision, type Store } from '@beanery/store';
import { isDeepStrictEqual } from 'node:util';
import { subscriptionLane, type SubscriptionName, subscriptionOf } from './lanes.ts';
import type { Message } from './messaging.ts';
import { matches, type Selector } from './properties.ts';

export interface Subscription extends SubscriptionName {
  readonly selector: Selector | undefined;
}

/** Each topic is a kind of entry with this prefix, so that a publish reads only its own subscriptions. */
export const TOPIC_ENTRIES = 'topic:';
/** One entry for each live node: the lanes of the subscriptions that its listeners serve. */
const SUBSCRIBERS = 'subscribers';
const kindOf = (topic: string) => TOPIC_ENTRIES + topic;

/**
 * The subscriptions that all nodes share, and those among them that this node's listeners declare. A new durable one
 * is stored as provisional until a node that declares it has started, and is dropped if none does.
 */
export class Subscriptions {
  private readonly store: Store;
  private readonly declared = new Map<string, Subscription & { by: string }>();
  /** From `open` until the start is confirmed. */
  private starting = false;
  /** The store may have gone back to before the durable ones were made. Otherwise a missing one was removed on purpose. */
  mayBeLost = false;

  constructor(store: Store) {
    this.store = store;
  }

  declare(subscription: Subscription, by: string): void {
    const { name } = subscriptionLane(subscription);
    const other = this.declared.get(name);
    if (other && !isDeepStrictEqual(other.selector, subscription.selector)) {
      throw new InvalidArgumentError(
        `${other.by} and ${by} share the subscription ${show(subscription.subscription)} of ` +
          `${show(subscription.topic)} but differ in their selector. Give them one selector, or two subscriptions.`,
      );
    }
    this.declared.set(name, { ...subscription, by });
  }

  /** Creates the subscriptions that are missing, and changes no other, since this node may yet fail to start. */
  async open({ provisional }: { provisional: boolean }): Promise<void> {
    if (this.declared.size === 0) return;
    this.starting = true;
    await revise(this.store, async () => {
      const changes = [this.subscriberEntry()];
      let served: Set<unknown> | undefined;
      for (const subscription of this.declared.values()) {
        const lane = subscriptionLane(subscription);
        const entry = entryOf(subscription);
        if (subscription.node !== undefined) {
          changes.push({ type: 'put', entry });
        } else if (!(await this.stored(lane))) {
          changes.push({
            type: 'create',
            entry: provisional ? { ...entry, value: { ...entry.value, provisional } } : entry,
          });
          // What the lane holds was published to an earlier subscription of this name while that was being removed.
          if (!(served ??= await this.servedByOthers()).has(lane.name)) changes.push({ type: 'remove', filter: lane });
        }
      }
      return { changes };
    });
  }

  /** Stores what this node declares. A backlog stays, whatever the selector was. */
  async planConfirmation(): Promise<Revision> {
    const changes: Change[] = [];
    for (const subscription of this.declared.values()) {
      const entry = entryOf(subscription);
      const stored = await this.stored(subscriptionLane(subscription));
      if (JSON.stringify(stored) !== JSON.stringify(entry.value)) changes.push({ type: 'put', entry });
    }
    return { changes, onCommit: () => (this.starting = false) };
  }

  /** Drops this node's provisional subscriptions, except those that another starting node declares too. */
  async withdraw(): Promise<void> {
    if (!this.starting) return;
    const { store } = this;
    await revise(store, async () => {
      const removals = await this.planRemoval([...this.declared.values()].filter(isDurable));
      return { changes: [{ type: 'delete', kind: SUBSCRIBERS, name: store.nodeId }, ...removals] };
    });
  }

  /** The durable subscriptions in the store that no live node serves, and which so collect messages for nobody. */
  async unserved(): Promise<SubscriptionName[]> {
    const others = this.durableOthers(await this.store.entryNames(TOPIC_ENTRIES));
    if (others.length === 0) return [];
    const served = await this.servedByOthers();
    return others.filter((subscription) => !served.has(subscriptionLane(subscription).name));
  }

  /** The lanes that get a copy of a message. */
  async lanesFor(topic: string, properties: Message['properties'] | undefined): Promise<Lane[]> {
    const entries = await this.store.entries(kindOf(topic));
    return entries
      .filter(({ name, value }) => {
        if (matches(value.selector as Selector | undefined, properties)) return true;
        // Until this node has started, it is not known which of the two selectors will hold.
        const own = this.starting ? this.declared.get(name) : undefined;
        return own !== undefined && matches(own.selector, properties);
      })
      .map(({ name }) => ({ kind: 'subscription', name }));
  }

  /** False if there was neither a subscription nor a message of one. */
  async remove(subscription: SubscriptionName, also: Change[]): Promise<boolean> {
    const lane = subscriptionLane(subscription);
    const listener = this.declared.get(lane.name)?.by;
    if (listener !== undefined) {
      throw new IllegalStateError(
        `${listener} is deployed with the subscription ${show(subscription.subscription)}. ` +
          'Deploy without that component first, then remove its subscription.',
      );
    }
    const existed = (await this.stored(lane)) !== undefined || (await this.store.find(lane, { limit: 1 })).length > 0;
    if (!existed) return false;
    await this.store.write([...removal(subscription), ...also]);
    return true;
  }

  /** Renews this node's entries after a long silence, and drops what was left behind by other nodes and by removals. */
  async sweep(): Promise<void> {
    const { store } = this;
    const changes: Change[] = [];
    const { mayBeLost } = this;
    for (const own of this.declared.values()) {
      if ((mayBeLost || !isDurable(own)) && !(await this.stored(subscriptionLane(own))))
        changes.push({ type: 'put', entry: entryOf(own) });
    }
    if (this.declared.size > 0 && (await store.entries(SUBSCRIBERS, store.nodeId)).length === 0) {
      changes.push(this.subscriberEntry());
    }
    const withWork = (await store.lanes('subscription')).filter(({ name }) => !this.declared.has(name));
    for (const lane of withWork) {
      if (!isDurable(subscriptionOf(lane)) && !(await this.stored(lane)))
        changes.push({ type: 'remove', filter: lane });
    }
    if (changes.length > 0) await store.write(changes);
    if (mayBeLost) this.mayBeLost = false;
    const names = new Set([...(await store.entryNames(TOPIC_ENTRIES)), ...withWork.map(({ name }) => name)]);
    const others = this.durableOthers([...names]);
    if (others.length > 0) await revise(store, async () => ({ changes: await this.planRemoval(others) }));
  }

  /** The durable subscriptions that these lanes stand for, except those of this node's listeners. */
  private durableOthers(lanes: string[]): SubscriptionName[] {
    return lanes
      .filter((name) => !this.declared.has(name))
      .map((name) => subscriptionOf({ kind: 'subscription', name }))
      .filter(isDurable);
  }

  /** Of the durable subscriptions that no other node serves, drops the provisional and the copies of the removed. */
  private async planRemoval(subscriptions: SubscriptionName[]): Promise<Change[]> {
    const served = await this.servedByOthers();
    const changes: Change[] = [];
    for (const subscription of subscriptions) {
      const lane = subscriptionLane(subscription);
      if (served.has(lane.name)) continue;
      const stored = await this.stored(lane);
      // A node of an older release subscribes without a revision. If it has meanwhile, the creation fails the commit.
      if (!stored) changes.push({ type: 'create', entry: entryOf({ ...subscription, selector: undefined }) });
      if (!stored || stored.provisional) changes.push(...removal(subscription));
    }
    return changes;
  }

  private subscriberEntry(): Change {
    const value = { lanes: [...this.declared.keys()] };
    return { type: 'put', entry: { kind: SUBSCRIBERS, name: this.store.nodeId, value, until: 'node' } };
  }

  /** The names of the lanes that the listeners of other live nodes serve. */
  private async servedByOthers(): Promise<Set<unknown>> {
    const entries = await this.store.entries(SUBSCRIBERS);
    return new Set(entries.flatMap(({ name, value }) => (name === this.store.nodeId ? [] : value.lanes)));
  }

  /** The value of a subscription's entry, if it exists. */
  private async stored(lane: Lane): Promise<Details | undefined> {
    const [entry] = await this.store.entries(kindOf(subscriptionOf(lane).topic), lane.name);
    return entry?.value;
  }
}

function isDurable({ node }: SubscriptionName): boolean {
  return node === undefined;
}

function entryOf(subscription: Subscription): NewEntry {
  const { topic, selector } = subscription;
  const entry = { kind: kindOf(topic), name: subscriptionLane(subscription).name, value: selector ? { selector } : {} };
  return isDurable(subscription) ? entry : { ...entry, until: 'node' };
}

function removal(subscription: SubscriptionName): Change[] {
  const lane = subscriptionLane(subscription);
  return [
    { type: 'delete', kind: kindOf(subscription.topic), name: lane.name },
    { type: 'remove', filter: lane },
  ];
}
