import type { Log } from '@beanery/core';
import { type Consumption, type Lane, readRetry, type Retry, type Store } from '@beanery/store';
import { detached, type Receiver } from '@beanery/transaction';
import type { Target } from '../destination.ts';
import { subscriptionLane } from '../lanes.ts';
import type { Message } from '../messaging.ts';
import { readSelector } from '../properties.ts';
import type { Requests } from '../requests.ts';
import type { Sender } from '../sending/sender.ts';
import type { Subscription } from '../subscriptions.ts';
import type { Telemetry } from '../telemetry.ts';
import { Attempt } from './attempt.ts';
import { type ListenerOptions, sourceOf, type TopicOptions } from './listener-options.ts';

/** A message-driven component, as the container hands it over. */
export interface Registration {
  readonly name: string;
  readonly type: Function;
  readonly options: ListenerOptions & { concurrency: number };
  readonly receiver: Receiver<Message>;
}

/** What all listeners of one node share. */
export interface ListenerContext {
  readonly store: Store;
  readonly log: Log;
  readonly sender: Sender;
  readonly requests: Requests;
  readonly maxBytes: number;
  readonly retry: Retry;
  telemetry: Telemetry | undefined;
}

/** One component's consumer, with its two switches. */
export class Listener {
  readonly registration: Registration;
  readonly context: ListenerContext;
  readonly source: Target;
  readonly subscription: Subscription | undefined;
  readonly lane: Lane;
  readonly retry: Retry;
  /** Called when `active` may have changed. */
  onSwitch: (() => void) | undefined = undefined;
  private readonly switches: { own: boolean; group: boolean };
  private consumption: Consumption | undefined = undefined;

  constructor(registration: Registration, context: ListenerContext) {
    const { name, options } = registration;
    this.registration = registration;
    this.context = context;
    this.source = sourceOf(options);
    this.retry = { ...context.retry, ...readRetry(options.retry, 'retry') };
    this.switches = { own: options.deliveryActive ?? true, group: true };
    if (this.source.kind === 'topic') {
      const { subscription = name, durable = true, selector } = options as TopicOptions;
      this.subscription = {
        topic: this.source.name,
        subscription,
        node: durable ? undefined : context.store.nodeId,
        selector: selector && readSelector(selector),
      };
    }
    this.lane = this.subscription ? subscriptionLane(this.subscription) : { kind: 'queue', name: this.source.name };
  }

  get active(): boolean {
    return this.switches.own && this.switches.group;
  }

  start(): void {
    const { concurrency, clusteredSingleton } = this.registration.options;
    this.consumption = this.context.store.consume({
      lane: this.lane,
      concurrency,
      exclusive: clusteredSingleton,
      handle: (claim) => new Attempt(this, claim).run(),
    });
    if (this.active) this.consumption.start();
  }

  /** Takes effect at once: an attempt looks at `active` again before it enters the method. */
  set(which: 'own' | 'group', on: boolean): void {
    const before = this.active;
    this.switches[which] = on;
    if (this.active !== before) detached(() => this.follow());
  }

  private follow(): void {
    this.onSwitch?.();
    if (this.active) return this.consumption?.start();
    // Not awaited: handing work back is a write, and the caller may be holding SQLite's write lock.
    this.consumption?.stop().catch((error: unknown) => {
      this.context.log.warn(`${this.registration.name} could not hand back its messages at once.`, error);
    });
  }
}
