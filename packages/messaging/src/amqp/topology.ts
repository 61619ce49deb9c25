import { ignore } from '@beanery/core';
import type { Channel, ChannelModel } from 'amqplib';
import { isReplyAddress } from '../lanes.ts';

const NOT_FOUND = 404;
/** The queue is another connection's exclusive one, so it exists. */
const LOCKED = 405;
/** How long the broker keeps a queue of one node after that node has died. */
const NODE_QUEUE_LIFETIME = 10 * 60_000;
const REMEMBERED = 10_000;

/** Declares queues and exchanges where they are missing. One that exists is used as it is. */
export class Topology {
  private readonly connection: ChannelModel;
  private readonly known = new Map<string, Promise<void>>();
  /** A refusal closes its channel, so declarations take turns on one of their own. */
  private channel: Channel | undefined = undefined;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(connection: ChannelModel) {
    this.connection = connection;
  }

  /** A queue `ofNode` outlasts a restart of the broker, but not a long absence of its consumer. */
  async ensureQueue(name: string, ofNode = isReplyAddress(name)): Promise<void> {
    // Names under amq. are the broker's own, and its direct replies have no queue at all.
    if (name.startsWith('amq.')) return;
    await this.ensure(
      `queue:${name}`,
      (channel) => channel.checkQueue(name),
      (channel) => channel.assertQueue(name, { durable: true, expires: ofNode ? NODE_QUEUE_LIFETIME : undefined }),
    );
  }

  ensureTopic(name: string): Promise<void> {
    return this.ensure(
      `topic:${name}`,
      (channel) => channel.checkExchange(name),
      (channel) => channel.assertExchange(name, 'fanout', { durable: true }),
    );
  }

  /** Of an exchange that exists, a topic one sends everything by `#`, and a direct one what carries its own name. */
  async bind(queue: string, topic: string): Promise<void> {
    for (const key of ['#', topic]) await this.run((channel) => channel.bindQueue(queue, topic, key));
  }

  async deleteQueue(name: string): Promise<void> {
    this.forget('queue', name);
    await this.run((channel) => channel.deleteQueue(name));
  }

  /** After a sign that it has been deleted. */
  forget(kind: string, name: string): void {
    this.known.delete(`${kind}:${name}`);
  }

  private ensure(key: string, check: Operation, declare: Operation): Promise<void> {
    let ensured = this.known.get(key);
    if (ensured) return ensured;
    if (this.known.size >= REMEMBERED) this.known.clear();
    ensured = this.run(check).catch((error: { code?: unknown }) => {
      if (error.code === NOT_FOUND) return this.run(declare);
      if (error.code !== LOCKED) throw error;
    });
    this.known.set(key, ensured);
    ensured.catch(() => this.known.delete(key));
    return ensured;
  }

  private run(operation: Operation): Promise<void> {
    const done = this.turn.then(async () => {
      this.channel ??= watch(await this.connection.createChannel(), () => (this.channel = undefined));
      await operation(this.channel);
    });
    this.turn = done.catch(ignore);
    return done;
  }
}

type Operation = (channel: Channel) => Promise<unknown>;

/** Reports a channel's end, with the broker's reason if it gave one. Unheard, that reason would crash the process. */
export function watch<C extends Channel>(channel: C, onClose: (reason: Error | undefined) => void): C {
  let reason: Error | undefined;
  channel.on('error', (error) => (reason = error));
  channel.on('close', () => onClose(reason));
  return channel;
}
