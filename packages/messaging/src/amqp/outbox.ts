import { type Log, show } from '@beanery/core';
import { backoff, type Claim, type Consumption, type Outcome, type Store, type Work } from '@beanery/store';
import { envelopeOf, expiryOf, retryAt } from '../envelope.ts';
import { errorText } from '../failure.ts';
import { OUTBOX } from '../lanes.ts';
import type { Link } from './link.ts';
import { Publisher } from './publisher.ts';
import type { Session } from './session.ts';
import { toAmqp } from './wire.ts';

const UNCONFIRMED = 256;
const RETRY = { delay: 200, factor: 2, maxDelay: 60_000 };
const WARNING_INTERVAL = 60_000;

/** Passes committed messages on to the broker. Each stays in the store until the broker has confirmed it. */
export class Outbox {
  private readonly store: Store;
  private readonly link: Link;
  private readonly log: Log;
  private readonly publishers = new WeakMap<Session, Publisher>();
  private readonly running = new Set<Promise<void>>();
  private consumption: Consumption | undefined = undefined;
  private stopped = false;
  private warnedAt = -Infinity;

  constructor(store: Store, link: Link, log: Log) {
    this.store = store;
    this.link = link;
    this.log = log;
  }

  start(): void {
    const handle = (claim: Claim) => {
      const handled = this.handle(claim).finally(() => this.running.delete(handled));
      this.running.add(handled);
      return handled;
    };
    this.consumption = this.store.consume({ lane: OUTBOX, concurrency: UNCONFIRMED, auxiliary: true, handle });
    this.follow();
  }

  /** Claims only while connected, so that an outage costs no attempts and other nodes can take over. */
  follow(): void {
    if (this.link.session && !this.stopped) return this.consumption?.start();
    this.consumption?.stop().catch((error: unknown) => this.log.debug('The outbox was not handed back.', error));
  }

  /** Resolves when nothing is due, or nothing can be sent. */
  async flush(): Promise<void> {
    while (this.consumption && this.link.session && !this.stopped) {
      await this.store.rest();
      if (this.running.size === 0) return;
      await Promise.allSettled(this.running);
    }
  }

  stop(): void {
    this.stopped = true;
    this.follow();
  }

  private async handle(claim: Claim): Promise<void> {
    const outcome = await this.forward(claim.work);
    if (!claim.aborted) await claim.settle(outcome);
  }

  private async forward(work: Work): Promise<Outcome> {
    const { session } = this.link;
    if (!session) return { type: 'release' };
    if (this.store.now() >= (expiryOf(work) ?? Infinity)) return { type: 'done' };
    try {
      await this.publish(session, work);
      return { type: 'done' };
    } catch (error) {
      return this.link.session === session ? this.refused(session, work, error) : { type: 'release' };
    }
  }

  private async publish(session: Session, work: Work): Promise<void> {
    const { topology } = session;
    const { to, replyTo, inReplyTo } = envelopeOf(work);
    const { kind, name } = to!;
    if (kind === 'unsubscribe') return topology.deleteQueue(name);
    // A reply goes only where someone waits: declaring the queue of a requester that has gone would leave it for ever.
    const isReply = inReplyTo !== undefined;
    if (!isReply) await (kind === 'topic' ? topology.ensureTopic(name) : topology.ensureQueue(name));
    if (replyTo !== undefined) await topology.ensureQueue(replyTo);

    let publisher = this.publishers.get(session);
    if (!publisher) this.publishers.set(session, (publisher = new Publisher(session.connection)));
    const mandatory = kind === 'queue' && !isReply && !name.startsWith('amq.');
    const options = { ...toAmqp(work, this.store.now()), mandatory };
    await publisher.publish(kind === 'topic' ? name : '', name, work.payload, options);
  }

  private refused({ topology }: Session, work: Work, error: unknown): Outcome {
    const { kind, name } = envelopeOf(work).to!;
    topology.forget(kind, name);
    // amqplib throws these for fields that AMQP cannot carry, such as a foreign replyTo that is not UTF-8.
    if (error instanceof TypeError || error instanceof RangeError) {
      this.log.error(
        `A message for ${show(name)} cannot be sent over AMQP. It is kept in the outbox as failed.`,
        error,
      );
      return { type: 'fail', error: errorText(error) };
    }
    if (performance.now() - this.warnedAt >= WARNING_INTERVAL) {
      this.warnedAt = performance.now();
      this.log.warn(`The broker refused a message for ${show(name)}. It stays in the outbox and is retried.`, error);
    }
    const dueAt = retryAt(work, this.store.now() + backoff(RETRY, work.attempts));
    return { type: 'retry', dueAt, error: errorText(error) };
  }
}
