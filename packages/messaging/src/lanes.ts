import type { Lane } from '@beanery/store';

const REPLY_PREFIX = 'beanery.reply.';

/** Everything on its way to the broker. */
export const OUTBOX: Lane = { kind: 'outbox', name: 'broker' };

export interface SubscriptionName {
  readonly topic: string;
  readonly subscription: string;
  /** The node that a non-durable subscription belongs to. */
  readonly node?: string | undefined;
}

/** The lane is named `topic/subscription`, or `topic/subscription/node`. */
export function subscriptionLane({ topic, subscription, node }: SubscriptionName): Lane {
  const parts = node === undefined ? [topic, subscription] : [topic, subscription, node];
  return { kind: 'subscription', name: parts.map((part) => part.replace(/[%/]/g, encodeURIComponent)).join('/') };
}

export function subscriptionOf(lane: Lane): SubscriptionName {
  const [topic = '', subscription = '', node] = lane.name
    .split('/')
    .map((part) => part.replace(/%25|%2F/g, decodeURIComponent));
  return { topic, subscription, node };
}

/** The `replyTo` of a node's requests. It can be sent to like a queue. */
export function replyAddress(nodeId: string): string {
  return REPLY_PREFIX + nodeId;
}

export function isReplyAddress(name: string): boolean {
  return name.startsWith(REPLY_PREFIX);
}

export function queueLane(name: string): Lane {
  return isReplyAddress(name) ? { kind: 'reply', name: name.slice(REPLY_PREFIX.length) } : { kind: 'queue', name };
}

/** The id of the work that holds one lane's copy of a message: a topic's, or one from the broker. */
export function copyId(messageId: string, lane: Lane): string {
  return `${messageId}@${lane.name}`;
}
