import { type Clock, type Log, settlesWithin, show } from '@beanery/core';
import { DEFAULT_BACKOFF, readRetry, type RetryPolicy, type Revision, type Store } from '@beanery/store';
import { detached, type Transactions } from '@beanery/transaction';
import type { Bridge } from './amqp/bridge.ts';
import { subscriptionQueue } from './amqp/names.ts';
import { DeadLetters } from './dead-letters.ts';
import type { Messaging } from './messaging.ts';
import { Listener, type ListenerContext, type Registration } from './receiving/listener.ts';
import { Requests } from './requests.ts';
import { brokerRoute, removeBrokerQueue, storeRoute } from './sending/route.ts';
import { Sender } from './sending/sender.ts';
import { MessagingService, type Phase } from './service.ts';
import { Subscriptions } from './subscriptions.ts';
import { Telemetry } from './telemetry.ts';

const DEFAULT_MAX_BODY_BYTES = 1024 * 1024;
const DEFAULT_ATTEMPTS = 10;
/** On real time, like leases: what is swept up was left by processes that are gone. */
const SWEEP_INTERVAL = 30_000;
const SHOWN = 20;

export interface MessagingOptions {
  readonly store: Store;
  readonly transactions: Transactions;
  readonly clock: Clock;
  readonly log: Log;
  readonly application: string;
  /** `amqp://…`. Without it, messages stay in the store. */
  readonly broker?: string;
  readonly maxBodyBytes?: number;
  /** What a listener's own policy leaves open. */
  readonly retry?: RetryPolicy;
}

/** One node's messaging, as the container drives it: register, prepare, confirm or withdraw, start, stopIntake, close. */
export class MessagingEngine {
  readonly messaging: Messaging;
  private readonly options: MessagingOptions;
  private readonly context: ListenerContext;
  private readonly subscriptions: Subscriptions;
  private readonly listeners: Listener[] = [];
  private phase: Phase = 'created';
  private bridge: Bridge | undefined = undefined;
  private sweeper: NodeJS.Timeout | undefined = undefined;
  private sweeping: Promise<void> | undefined = undefined;

  constructor(options: MessagingOptions) {
    const { store, transactions, clock, log, application, broker } = options;
    const { maxBodyBytes: maxBytes = DEFAULT_MAX_BODY_BYTES } = options;
    const subscriptions = new Subscriptions(store);
    const route = broker === undefined ? storeRoute(subscriptions, maxBytes) : brokerRoute(maxBytes);
    const sender = new Sender(store, transactions, route, log);
    const requests = new Requests(store, clock, sender, maxBytes);
    const retry = { attempts: DEFAULT_ATTEMPTS, ...DEFAULT_BACKOFF, ...readRetry(options.retry, 'messageRetry') };
    this.options = options;
    this.subscriptions = subscriptions;
    this.context = { store, log, sender, requests, maxBytes, retry, telemetry: undefined };
    this.messaging = new MessagingService({
      sender,
      requests,
      subscriptions,
      deadLetters: new DeadLetters(store, maxBytes, broker !== undefined),
      listeners: this.listeners,
      phase: () => this.phase,
      onRemoval: (subscription) =>
        broker === undefined ? [] : [removeBrokerQueue(subscriptionQueue(application, subscription), store.now())],
    });
  }

  /** Throws INVALID_ARGUMENT where two listeners of one subscription disagree. */
  register(registration: Registration): void {
    const listener = new Listener(registration, this.context);
    if (listener.subscription) this.subscriptions.declare(listener.subscription, registration.name);
    this.listeners.push(listener);
  }

  /** Loads amqplib and checks the names of the broker's queues, but connects to nothing. */
  async createBridge(): Promise<Bridge | undefined> {
    const { store, log, application, broker: url } = this.options;
    if (url === undefined) return undefined;
    const { Bridge } = await import('./amqp/bridge.ts');
    return Bridge.create({ url, application, store, log, requests: this.context.requests, listeners: this.listeners });
  }

  /** After `store.open()`. From here on the subscriptions collect messages, and components may send. */
  async prepare(): Promise<void> {
    const { store } = this.options;
    const { sender, requests } = this.context;
    const bridge = await this.createBridge();
    if (bridge) {
      this.bridge = bridge;
      requests.listenOnBroker = () => bridge.takeReplies();
      await detached(() => bridge.open());
    }
    // The broker's queue outlasts a start that fails, and only a stored subscription lets the user find and remove it.
    await this.subscriptions.open({ provisional: !bridge });
    await this.reportUnserved();
    sender.telemetry = this.context.telemetry = Telemetry.ifActive(store, this.bridge ? 'rabbitmq' : 'beanery');
    this.phase = 'prepared';
  }

  /** For the last commit of a start: keeps the new subscriptions, and changes the selectors of the others. */
  planConfirmation(): Promise<Revision> {
    return this.subscriptions.planConfirmation();
  }

  /** After a start that failed: takes back the subscriptions that `prepare` created. */
  withdraw(): Promise<void> {
    return this.subscriptions.withdraw();
  }

  /** Before `store.startDispatch()`. */
  start(): void {
    this.phase = 'started';
    detached(() => {
      for (const listener of this.listeners) listener.start();
      this.bridge?.start();
      this.sweep();
      this.options.store.onRejoin(() => {
        this.subscriptions.mayBeLost = true;
        if (this.phase === 'started') this.sweep();
      });
      this.sweeper = setInterval(() => this.sweep(), SWEEP_INTERVAL).unref();
    });
  }

  /** Takes no more messages from the broker. Replies still come, and the outbox still empties. */
  async stopIntake(): Promise<void> {
    this.bridge?.stopIntake();
  }

  /** Before `store.close()`, also after a failed start. Waits up to `timeout` ms for what is on its way out. */
  async close(timeout: number): Promise<void> {
    const deadline = performance.now() + timeout;
    this.phase = 'closed';
    clearInterval(this.sweeper);
    this.context.requests.close();
    this.context.telemetry?.close();
    await settlesWithin(Promise.all([this.context.sender.rest(), this.sweeping]), timeout);
    await this.bridge?.close(Math.max(0, deadline - performance.now()));
  }

  brokerStatus(): 'none' | 'up' | 'down' {
    if (this.options.broker === undefined) return 'none';
    return this.bridge?.connected ? 'up' : 'down';
  }

  private async reportUnserved(): Promise<void> {
    const unserved = await this.subscriptions.unserved();
    if (unserved.length === 0) return;
    const names = unserved.map(({ topic, subscription }) => `${show(subscription)} of the topic ${show(topic)}`);
    const more = names.length > SHOWN ? ` and ${names.length - SHOWN} more` : '';
    this.options.log.warn(
      `The store holds subscriptions that no running component serves: ${names.slice(0, SHOWN).join(', ')}${more}. ` +
        'Each keeps a copy of every message. If a listener was renamed, give it its old name as `subscription`; ' +
        'if it is gone, call Messaging.removeSubscription().',
    );
  }

  private sweep(): void {
    this.sweeping ??= this.context.requests
      .sweep()
      .then(() => this.subscriptions.sweep())
      .then(() => this.options.store.removeExpired((lane) => this.context.telemetry?.countExpired(lane)))
      // The store reports its own outages, and the next sweep makes up for this one.
      .catch((error: unknown) =>
        this.options.log.debug('Expired messages, or those for stopped nodes, were not cleaned up.', error),
      )
      .finally(() => (this.sweeping = undefined));
  }
}
