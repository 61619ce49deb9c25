import { didYouMean, IllegalStateError, InvalidArgumentError, show } from '@beanery/core';
import { type Change, newId } from '@beanery/store';
import type { DeadLetters } from './dead-letters.ts';
import { checkName, type Destination, type DestinationKind, readDestination } from './destination.ts';
import type { SubscriptionName } from './lanes.ts';
import { type DeadLetter, type DeadLetterPage, Messaging, type RequestOptions, type SendOptions } from './messaging.ts';
import type { Listener } from './receiving/listener.ts';
import type { Requests } from './requests.ts';
import { collect } from './sending/bulk.ts';
import type { Sender } from './sending/sender.ts';
import type { Subscriptions } from './subscriptions.ts';

/** From `prepared` on components may send; from `started` on listeners run, and so can answer. */
export type Phase = 'created' | 'prepared' | 'started' | 'closed';

export interface ServiceParts {
  readonly sender: Sender;
  readonly requests: Requests;
  readonly subscriptions: Subscriptions;
  readonly deadLetters: DeadLetters;
  readonly listeners: readonly Listener[];
  phase(): Phase;
  /** What else must change when a subscription is removed. */
  onRemoval(subscription: SubscriptionName): Change[];
}

/** The `Messaging` that users hold. It checks the moment and the arguments, and leaves the work to its parts. */
export class MessagingService extends Messaging {
  readonly #parts: ServiceParts;

  constructor(parts: ServiceParts) {
    super();
    this.#parts = parts;
  }

  send(queue: Destination, body: unknown, options?: SendOptions): Promise<string> {
    return this.#sendOne('queue', queue, body, options);
  }

  publish(topic: Destination, body: unknown, options?: SendOptions): Promise<string> {
    return this.#sendOne('topic', topic, body, options);
  }

  async sendAll(queue: Destination, bodies: Iterable<unknown>, options?: SendOptions): Promise<string[]> {
    this.#checkOpen();
    const target = readDestination(queue, 'queue');
    if (typeof bodies !== 'object' || typeof bodies?.[Symbol.iterator] !== 'function') {
      throw new InvalidArgumentError(`sendAll() takes an array or another iterable of bodies, not ${show(bodies)}.`);
    }
    const all = collect(bodies);
    if (all.length > 1 && options?.dedupeKey !== undefined) {
      throw new InvalidArgumentError(
        'With one dedupeKey, sendAll() would drop every body but the first. Call send() for each, with a key of its own.',
      );
    }
    // Making a million ids takes seconds, so each of the others is made when its body is encoded.
    const ids = all.length > 0 ? [newId()] : [];
    await this.#parts.sender.send(target, ids, all, options);
    return ids;
  }

  async request<Reply>(queue: Destination, body: unknown, options?: RequestOptions): Promise<Reply> {
    this.#checkOpen();
    if (this.#parts.phase() !== 'started') {
      throw new IllegalStateError(
        'request() was called during deployment, when no listener can answer yet. Use send(), or ask after start().',
      );
    }
    return this.#parts.requests.request(readDestination(queue, 'queue'), body, options) as Promise<Reply>;
  }

  async startDelivery(componentOrGroup: Function | string): Promise<void> {
    this.#switchDelivery(componentOrGroup, true);
  }

  async stopDelivery(componentOrGroup: Function | string): Promise<void> {
    this.#switchDelivery(componentOrGroup, false);
  }

  async getDeadLetters(destination: Destination, page?: DeadLetterPage): Promise<DeadLetter[]> {
    this.#checkOpen();
    return this.#parts.deadLetters.list(destination, page);
  }

  async redeliver(messageId: string): Promise<void> {
    this.#checkOpen();
    return this.#parts.deadLetters.redeliver(messageId);
  }

  async removeSubscription(topic: Destination, subscription: string): Promise<boolean> {
    this.#checkOpen();
    const name = { topic: readDestination(topic, 'topic').name, subscription: checkName(subscription, 'subscription') };
    return this.#parts.subscriptions.remove(name, this.#parts.onRemoval(name));
  }

  /** Not an async function: this is the hot path, and it makes one promise. */
  #sendOne(kind: DestinationKind, to: Destination, body: unknown, options: SendOptions | undefined): Promise<string> {
    try {
      this.#checkOpen();
      const id = newId();
      const written = this.#parts.sender.send(readDestination(to, kind), [id], [body], options);
      return written ? written.then(() => id) : Promise.resolve(id);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #switchDelivery(wanted: Function | string, on: boolean): void {
    this.#checkOpen();
    const { listeners } = this.#parts;
    const named = listeners.filter(({ registration: { name, type } }) => wanted === name || wanted === type);
    const grouped = listeners.filter(({ registration }) => wanted && wanted === registration.options.deliveryGroup);
    if (named.length + grouped.length === 0) {
      const known = listeners.flatMap(({ registration: { name, options } }) => [name, options.deliveryGroup ?? name]);
      throw new InvalidArgumentError(
        `${show(wanted)} is neither a deployed @MessageDriven component nor a deliveryGroup.` +
          (typeof wanted === 'string' ? didYouMean(wanted, known) : ''),
      );
    }
    for (const listener of named) listener.set('own', on);
    for (const listener of grouped) listener.set('group', on);
  }

  #checkOpen(): void {
    const phase = this.#parts.phase();
    if (phase === 'created') throw new IllegalStateError('Messaging was used before start(). Await start() first.');
    if (phase === 'closed') throw new IllegalStateError('Messaging was used after the container had stopped.');
  }
}
