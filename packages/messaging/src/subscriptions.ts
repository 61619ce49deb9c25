import { IllegalStateError, InvalidArgumentError, show } from '@beanery/core';
import type { Change, Lane, Store } from '@beanery/store';
import { isDeepStrictEqual } from 'node:util';
import { subscriptionLane, type SubscriptionName, subscriptionOf } from './lanes.ts';
import type { Selector } from './properties.ts';

export interface Subscription extends SubscriptionName {
  readonly selector: Selector | undefined;
}

/** Each topic is a kind of entry with this prefix, so that a publish reads only its own subscriptions. */
export const TOPIC_ENTRIES = 'topic:';
/** One entry for each live node: the lanes of the subscriptions that its listeners serve. */
const SUBSCRIBERS = 'subscribers';
const kindOf = (topic: string) => TOPIC_ENTRIES + topic;

/** The subscriptions that all nodes share, and those among them that this node's listeners declare. */
export class Subscriptions {
  private readonly store: Store;
  private readonly declared = new Map<string, Subscription & { by: string }>();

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

  /** Stores what this node declares. A backlog stays, whatever the selector was. */
  async save(): Promise<void> {
    if (this.declared.size > 0)
      await this.store.write([...[...this.declared.values()].map(put), this.subscriberEntry()]);
  }

  /** The durable subscriptions in the store that no live node serves, and which so collect messages for nobody. */
  async unserved(): Promise<SubscriptionName[]> {
    const others = (await this.store.entryNames(TOPIC_ENTRIES)).filter((name) => !this.declared.has(name));
    if (others.length === 0) return [];
    const served = new Set((await this.store.entries(SUBSCRIBERS)).flatMap(({ value }) => value.lanes));
    return others
      .filter((name) => !served.has(name))
      .map((name) => subscriptionOf({ kind: 'subscription', name }))
      .filter(({ node }) => node === undefined);
  }

  async of(topic: string): Promise<{ lane: Lane; selector: Selector | undefined }[]> {
    const entries = await this.store.entries(kindOf(topic));
    return entries.map(({ name, value }) => ({
      lane: { kind: 'subscription', name },
      selector: value.selector as Selector | undefined,
    }));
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
    const existed = (await this.exists(lane)) || (await this.store.find(lane, { limit: 1 })).length > 0;
    if (!existed) return false;
    await this.store.write([
      { type: 'delete', kind: kindOf(subscription.topic), name: lane.name },
      { type: 'remove', filter: lane },
      ...also,
    ]);
    return true;
  }

  /** Drops the backlog of non-durable subscriptions whose node is gone, and renews this node's after a long silence. */
  async sweep(): Promise<void> {
    const changes: Change[] = [];
    for (const own of this.declared.values()) {
      if (own.node !== undefined && !(await this.exists(subscriptionLane(own)))) changes.push(put(own));
    }
    if (this.declared.size > 0 && (await this.store.entries(SUBSCRIBERS, this.store.nodeId)).length === 0) {
      changes.push(this.subscriberEntry());
    }
    for (const lane of await this.store.lanes('subscription')) {
      if (subscriptionOf(lane).node === undefined || this.declared.has(lane.name)) continue;
      if (!(await this.exists(lane))) changes.push({ type: 'remove', filter: lane });
    }
    if (changes.length > 0) await this.store.write(changes);
  }

  private subscriberEntry(): Change {
    const value = { lanes: [...this.declared.keys()] };
    return { type: 'put', entry: { kind: SUBSCRIBERS, name: this.store.nodeId, value, until: 'node' } };
  }

  private async exists(lane: Lane): Promise<boolean> {
    return (await this.store.entries(kindOf(subscriptionOf(lane).topic), lane.name)).length > 0;
  }
}

function put(subscription: Subscription): Change {
  const { topic, selector, node } = subscription;
  const entry = { kind: kindOf(topic), name: subscriptionLane(subscription).name, value: selector ? { selector } : {} };
  return { type: 'put', entry: node === undefined ? entry : { ...entry, until: 'node' } };
}
