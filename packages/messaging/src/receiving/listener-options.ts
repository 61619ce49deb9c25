import { checkBoolean, checkInteger, InvalidArgumentError, show } from '@beanery/core';
import { readRetry, type RetryPolicy } from '@beanery/store';
import { checkName, type Destination, readDestination, type Target } from '../destination.ts';
import { isReplyAddress } from '../lanes.ts';
import { readSelector } from '../properties.ts';

/** Where a message-driven component's messages come from. */
export type ListenerSource =
  | { queue: Destination }
  | {
      topic: Destination;
      /** Listeners that give the same name split its messages. Default: the component's name. */
      subscription?: string;
      /** Default true. A non-durable subscription belongs to its node, and ends with it. */
      durable?: boolean;
      /** Only messages whose properties equal these values, or are in these lists. */
      selector?: Record<string, unknown>;
    };

/** What a message-driven component listens to, and how. */
export type ListenerOptions = ListenerSource & {
  /** How many messages one node handles at once. Default 10. */
  concurrency?: number;
  /** How a failed delivery is retried before it becomes a dead letter. */
  retry?: RetryPolicy;
  /** False holds delivery back until `startDelivery`. Default true. */
  deliveryActive?: boolean;
  /** A name by which several components are started and stopped together. */
  deliveryGroup?: string;
  /** Only one node receives at a time; another takes over when it stops. */
  clusteredSingleton?: boolean;
};

export type TopicOptions = Partial<Extract<ListenerSource, { topic: unknown }>>;

export const LISTENER_OPTION_KEYS: readonly string[] = [
  'queue',
  'topic',
  'subscription',
  'durable',
  'selector',
  'concurrency',
  'retry',
  'deliveryActive',
  'deliveryGroup',
  'clusteredSingleton',
];

/** Checks the values. Unknown keys are left to the caller, whose options include its own. */
export function checkListener(options: ListenerOptions): void {
  const source = sourceOf(options);
  const { concurrency, retry, deliveryActive, deliveryGroup, clusteredSingleton } = options;
  if (concurrency !== undefined) checkInteger(concurrency, 'concurrency', 1);
  readRetry(retry, 'retry');
  if (deliveryActive !== undefined) checkBoolean(deliveryActive, 'deliveryActive');
  if (deliveryGroup !== undefined) checkName(deliveryGroup, 'deliveryGroup');
  if (clusteredSingleton !== undefined) checkBoolean(clusteredSingleton, 'clusteredSingleton');
  if (source.kind === 'topic') checkSubscription(options as TopicOptions, clusteredSingleton);
  else checkQueue(source.name, options as TopicOptions);
}

export function sourceOf(options: ListenerOptions): Target {
  const { queue, topic } = (options ?? {}) as { queue?: unknown; topic?: unknown };
  if ((queue === undefined) === (topic === undefined)) {
    throw new InvalidArgumentError(
      "A listener needs either `queue` or `topic`, as in @MessageDriven({ queue: 'mail' }). " +
        (queue === undefined ? 'A handle may be undefined because of a circular import.' : 'It cannot have both.'),
    );
  }
  return queue === undefined ? readDestination(topic, 'topic') : readDestination(queue, 'queue');
}

function checkQueue(name: string, options: TopicOptions): void {
  if (isReplyAddress(name)) {
    throw new InvalidArgumentError(`The queue ${show(name)} needs another name: this one is reserved for replies.`);
  }
  const misplaced = (['selector', 'subscription', 'durable'] as const).find((key) => options[key] !== undefined);
  if (misplaced) {
    throw new InvalidArgumentError(
      `\`${misplaced}\` is for topics, and ${show(name)} is a queue. Remove it, or listen to a topic.`,
    );
  }
}

function checkSubscription({ subscription, durable, selector }: TopicOptions, clusteredSingleton = false): void {
  if (subscription !== undefined) checkName(subscription, 'subscription');
  if (durable !== undefined) checkBoolean(durable, 'durable');
  if (selector !== undefined) readSelector(selector);
  if (durable === false && clusteredSingleton) {
    throw new InvalidArgumentError(
      'A non-durable subscription belongs to each node, so it cannot be a clusteredSingleton. Remove one of the two.',
    );
  }
}
