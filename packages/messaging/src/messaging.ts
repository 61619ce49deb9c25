import type { Duration, Instant } from '@beanery/core';
import type { Destination } from './destination.ts';

/** What `onMessage` receives. */
export interface Message<Body = unknown> {
  /** What the send returned. The copies that a topic's subscriptions get share it. */
  readonly id: string;
  readonly body: Body;
  readonly properties: Readonly<Record<string, string | number | boolean>>;
  /** Which delivery this is, from 1. */
  readonly deliveryCount: number;
  readonly group?: string;
  readonly correlationId?: string;
  /** The queue that the listener's result is sent to. */
  readonly replyTo?: string;
}

/** A message that was given up. If its body cannot be decoded, `body` holds its bytes. */
export interface DeadLetter extends Message {
  /** Why the last delivery failed. */
  readonly error: string;
  /** The subscription that this copy of a topic's message belongs to. */
  readonly subscription?: string;
}

/** Which dead letters to list. */
export interface DeadLetterPage {
  /** Default 100. A page is longer to keep the copies of its last message together, and shorter if the heap is full. */
  limit?: number;
  /** The id of the last dead letter of the page before. */
  after?: string;
  /** Only those of this subscription of a topic. */
  subscription?: string;
}

/** How a message is delivered, and what it carries besides its body. */
export interface SendOptions {
  /** Not delivered before this time, counted from the send. */
  delay?: Duration | Instant;
  /** Dropped if it still waits this long after the send. 0, the default, keeps it. */
  timeToLive?: Duration;
  /** 0 to 9; higher overtakes. Default 4. */
  priority?: number;
  /** Messages of one group are handled one at a time, in send order, across the cluster. */
  group?: string;
  /** While a message with this key waits on the queue, another is not added. */
  dedupeKey?: string;
  /** What selectors match. */
  properties?: Message['properties'];
  correlationId?: string;
  /** The queue that the listener's result is sent to. */
  replyTo?: string;
}

/** The options of `request()`. */
export interface RequestOptions extends SendOptions {
  /** How long to wait for the reply. Default 30 s; -1 waits without limit. */
  timeout?: Duration;
}

/** Keeps a body from widening the type that its destination gives. `NoInfer` needs TypeScript 5.4. */
type Given<Body> = [Body][Body extends unknown ? 0 : never];

/** Sends messages in the current transaction, and controls their delivery. Injectable, and given by `container.get`. */
export abstract class Messaging {
  /** Puts a message on a queue, for one consumer. Gives its id. */
  abstract send<Body>(queue: Destination<Body>, body: Given<Body>, options?: SendOptions): Promise<string>;
  /** Sends all of the bodies or none. Gives their ids, in order. */
  abstract sendAll<Body>(
    queue: Destination<Body>,
    bodies: Iterable<Given<Body>>,
    options?: SendOptions,
  ): Promise<string[]>;
  /** Gives a copy to each subscription of the topic whose selector matches. Gives the message's id. */
  abstract publish<Body>(topic: Destination<Body>, body: Given<Body>, options?: SendOptions): Promise<string>;
  /**
   * Sends at once, outside the caller's transaction, and gives what the listener returns.
   * Rejects with the listener's final error, or with REQUEST_TIMEOUT.
   */
  abstract request<Reply = unknown, Body = unknown>(
    queue: Destination<Body>,
    body: Given<Body>,
    options?: RequestOptions,
  ): Promise<Reply>;

  /** Switches on a message-driven component or a delivery group, on this node. */
  abstract startDelivery(componentOrGroup: (abstract new (...args: any[]) => unknown) | string): Promise<void>;
  /** Switches one off, on this node. Handlers that are running go on; other messages wait. */
  abstract stopDelivery(componentOrGroup: (abstract new (...args: any[]) => unknown) | string): Promise<void>;

  /** The dead letters of a queue, or of a topic's subscriptions. */
  abstract getDeadLetters(destination: Destination, page?: DeadLetterPage): Promise<DeadLetter[]>;
  /** Delivers a dead letter afresh, to every subscription where it failed. Rejects with NO_SUCH_MESSAGE if there is none. */
  abstract redeliver(messageId: string): Promise<void>;
  /** Removes a durable subscription with its backlog and dead letters. False if there was none. */
  abstract removeSubscription(topic: Destination, subscription: string): Promise<boolean>;
}
