import { type Log, show } from '@beanery/core';
import { Bell } from './bell.ts';
import { BINDING_LIFETIME, type Bindings } from './bindings.ts';
import type { Inbox } from './inbox.ts';
import type { Link } from './link.ts';
import type { Session } from './session.ts';

/** Declares and binds this node's subscriptions again and again, also those that it is not consuming. */
export class BindingKeeper {
  private readonly byTopic = new Map<string, Inbox[]>();
  private readonly bindings: Bindings;
  private readonly link: Link;
  private readonly log: Log;
  private readonly bell = new Bell();
  /** The topics whose failure has been logged. */
  private readonly failing = new Set<string>();
  private stopped = false;
  private running: Promise<void> | undefined = undefined;

  constructor(inboxes: readonly Inbox[], bindings: Bindings, link: Link, log: Log) {
    for (const inbox of inboxes) {
      const topic = inbox.subscription?.topic;
      if (topic !== undefined) this.byTopic.set(topic, [...(this.byTopic.get(topic) ?? []), inbox]);
    }
    this.bindings = bindings;
    this.link = link;
    this.log = log;
  }

  start(): void {
    if (this.byTopic.size > 0) this.running ??= this.run();
  }

  /** The connection has changed, and a broker that restarted may have lost everything. */
  wake(): void {
    if (this.running) this.bell.ring();
  }

  /** Never rejects. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.wake();
    await this.running;
  }

  private async run(): Promise<void> {
    while (!this.stopped) {
      await this.bell.pause(BINDING_LIFETIME);
      for (const [topic, inboxes] of this.byTopic) {
        const { session } = this.link;
        if (session && !this.stopped) await this.keep(session, topic, inboxes);
      }
    }
  }

  private async keep(session: Session, topic: string, inboxes: readonly Inbox[]): Promise<void> {
    try {
      for (const inbox of inboxes) await inbox.declare(session.topology);
      // The outbox notices only an exchange with no binding at all, so the other subscriptions must not lag behind.
      await this.bindings.restore(session.topology, topic);
      this.failing.delete(topic);
    } catch (error) {
      // The link reports a lost connection itself.
      if (session.closedBecause || this.stopped || this.failing.has(topic)) return;
      this.failing.add(topic);
      this.log.warn(`The bindings of the topic ${show(topic)} cannot be renewed now. This is retried.`, error);
    }
  }
}
