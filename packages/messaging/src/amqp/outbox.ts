import { type Log, printable, show } from '@beanery/core';
import { backoff, type Claim, type Consumption, type Outcome, type Store, type Work } from '@beanery/store';
import { envelopeOf, expiryOf, retryAt } from '../envelope.ts';
import { errorText, storable } from '../failure.ts';
import { OUTBOX } from '../lanes.ts';
import type { Bindings } from './bindings.ts';
import { Forwarder } from './forwarder.ts';
import { Isolation } from './isolation.ts';
import type { Link } from './link.ts';
import type { Session } from './session.ts';
import { isRejection, UnsendableError } from './unsendable.ts';

const UNCONFIRMED = 256;
const RETRY = { delay: 200, factor: 2, maxDelay: 60_000 };
const WARNING_INTERVAL = 60_000;

/** Passes committed messages on to the broker. Each stays in the store until the broker has confirmed it. */
export class Outbox {
  private readonly store: Store;
  private readonly link: Link;
  private readonly log: Log;
  private readonly forwarderFor: (session: Session) => Forwarder;
  private readonly isolation: Isolation;
  private readonly running = new Set<Promise<void>>();
  private forwarder: Forwarder | undefined = undefined;
  private consumption: Consumption | undefined = undefined;
  private stopped = false;
  private warnedAt = -Infinity;

  constructor(store: Store, bindings: Bindings, link: Link, log: Log) {
    this.store = store;
    this.link = link;
    this.log = log;
    this.forwarderFor = (session) => new Forwarder(session, store, bindings);
    this.isolation = new Isolation({ ...link.options, name: `${link.options.name} (isolated)` }, this.forwarderFor);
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
    this.isolation.stop();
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
    const isSuspect = this.isolation.isSuspect(work);
    try {
      await (isSuspect ? this.isolation.forward(work, session) : this.forwardWithOthers(work, session));
      this.isolation.forget(work);
      return { type: 'done' };
    } catch (error) {
      if (error instanceof UnsendableError) return this.giveUp(work, error);
      if (!session.closedBecause) return this.refused(work, error);
      // A suspect backs off even in an outage, which it may have caused if it had no connection of its own.
      if (isSuspect) return this.retry(work, session.closedBecause);
      this.isolation.noteLoss(work);
      return { type: 'release' };
    }
  }

  private async forwardWithOthers(work: Work, session: Session): Promise<void> {
    if (this.forwarder?.session !== session) this.forwarder = this.forwarderFor(session);
    try {
      await this.forwarder.forward(work);
    } catch (error) {
      if (!isRejection(error)) throw error;
      await this.isolation.forward(work, session);
    }
  }

  private giveUp(work: Work, error: UnsendableError): Outcome {
    const { name } = envelopeOf(work).to!;
    this.isolation.forget(work);
    this.log.error(
      `Message ${show(work.id)} for ${show(name)} cannot be sent to the broker, and is now a dead letter. ` +
        printable(error.message),
    );
    return { type: 'fail', error: storable(`It cannot be sent to the broker. ${error.message}`) };
  }

  private refused(work: Work, error: unknown): Outcome {
    if (performance.now() - this.warnedAt >= WARNING_INTERVAL) {
      const { name } = envelopeOf(work).to!;
      this.warnedAt = performance.now();
      this.log.warn(`The broker refused a message for ${show(name)}. It stays in the outbox and is retried.`, error);
    }
    return this.retry(work, error);
  }

  private retry(work: Work, error: unknown): Outcome {
    const dueAt = retryAt(work, this.store.now() + backoff(RETRY, work.attempts));
    return { type: 'retry', dueAt, error: errorText(error) };
  }
}
