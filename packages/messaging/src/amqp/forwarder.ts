import { messageOf } from '@beanery/core';
import type { Store, Work } from '@beanery/store';
import { envelopeOf } from '../envelope.ts';
import { BINDING_LIFETIME, type Bindings } from './bindings.ts';
import { Publisher } from './publisher.ts';
import type { Session } from './session.ts';
import { checkFitsFrame, UnsendableError } from './unsendable.ts';
import { toAmqp } from './wire.ts';

const REMEMBERED_TOPICS = 10_000;

/** One pass over a topic's bindings, which the messages of the next few seconds share. */
interface Restoration {
  /** Whether a queue should take each message, so that one which comes back is a sign of lost bindings. */
  routable: Promise<boolean>;
  staleAt: number;
}

/** Takes work of the outbox to its destination over one connection, and sets up what that destination needs. */
export class Forwarder {
  readonly session: Session;
  private readonly store: Store;
  private readonly bindings: Bindings;
  private readonly publisher: Publisher;
  private readonly restorations = new Map<string, Restoration>();

  constructor(session: Session, store: Store, bindings: Bindings) {
    this.session = session;
    this.store = store;
    this.bindings = bindings;
    this.publisher = new Publisher(session.connection);
  }

  /** Resolves once the broker has taken responsibility. */
  async forward(work: Work): Promise<void> {
    const { topology } = this.session;
    const { to, replyTo } = envelopeOf(work);
    const { kind, name } = to!;
    try {
      if (kind === 'unsubscribe') return await topology.deleteQueue(name);
      if (replyTo !== undefined) await topology.ensureQueue(replyTo);
      await (kind === 'topic' ? this.toTopic(name, work) : this.toQueue(name, work));
    } catch (error) {
      topology.forget(kind, name);
      if (kind === 'topic') this.restorations.delete(name);
      // amqplib throws these for fields that AMQP cannot carry, such as a foreign replyTo that is not UTF-8.
      const isMalformed = error instanceof TypeError || error instanceof RangeError;
      throw isMalformed ? new UnsendableError(`AMQP cannot carry it: ${messageOf(error)}`) : error;
    }
  }

  /** Closes its channels, and leaves the connection open. */
  close(): Promise<void> {
    return this.publisher.close();
  }

  private async toQueue(name: string, work: Work): Promise<void> {
    // A reply goes only where someone waits: declaring the queue of a requester that has gone would leave it for ever.
    const isReply = envelopeOf(work).inReplyTo !== undefined;
    if (!isReply) await this.session.topology.ensureQueue(name);
    const mandatory = !isReply && !name.startsWith('amq.');
    if (!(await this.publish('', name, work, mandatory))) throw new Error('Its queue no longer exists.');
  }

  private async toTopic(name: string, work: Work): Promise<void> {
    const publish = async ({ routable }: Restoration) => this.publish(name, name, work, await routable);
    const restoration = this.restore(name);
    if (await publish(restoration)) return;
    // The subscriptions were bound, and yet no queue took the message: the exchange has been made anew since.
    restoration.staleAt = -Infinity;
    const renewed = this.restore(name);
    // Some exchanges return even what they accept, such as those that delay messages.
    if (!(await publish(renewed))) renewed.routable = Promise.resolve(false);
  }

  private restore(topic: string): Restoration {
    const known = this.restorations.get(topic);
    if (known && performance.now() < known.staleAt) return known;
    if (this.restorations.size >= REMEMBERED_TOPICS) this.restorations.clear();
    const { topology } = this.session;
    topology.forget('topic', topic);
    const routable = topology
      .ensureTopic(topic)
      .then(() => this.bindings.restore(topology, topic))
      .finally(() => (restoration.staleAt = performance.now() + BINDING_LIFETIME));
    const restoration: Restoration = { routable, staleAt: Infinity };
    this.restorations.set(topic, restoration);
    return restoration;
  }

  private publish(exchange: string, routingKey: string, work: Work, mandatory: boolean): Promise<boolean> {
    const options = { ...toAmqp(work, this.store.now()), mandatory };
    checkFitsFrame(this.session.connection, options);
    return this.publisher.publish(exchange, routingKey, work.payload, options);
  }
}
