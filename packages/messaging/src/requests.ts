import {
  type Alarm,
  checkOptions,
  type Clock,
  IllegalStateError,
  InvalidArgumentError,
  isTimestamp,
  PASS_A_LENGTH,
  show,
  showDuration,
  toLimit,
  warnOfTimestamp,
} from '@beanery/core';
import { type Change, type Claim, newId, type Store } from '@beanery/store';
import { detached, withoutTransaction } from '@beanery/transaction';
import type { Target } from './destination.ts';
import { decodeBody, type Draft } from './envelope.ts';
import { RequestTimeoutError } from './errors.ts';
import { fromFailure } from './failure.ts';
import { copyId, queueLane, replyAddress } from './lanes.ts';
import type { RequestOptions } from './messaging.ts';
import { SEND_OPTION_KEYS } from './sending/send-options.ts';
import type { Sender } from './sending/sender.ts';

const DEFAULT_TIMEOUT = 30_000;
const REPLY_CONCURRENCY = 256;
/** The entry that shows that a node is there to collect its replies. */
const REQUESTER = 'requester';
const OPTION_KEYS = [...SEND_OPTION_KEYS, 'timeout'];

interface Pending {
  readonly correlationId: string;
  readonly alarm: Alarm | undefined;
  readonly endWait: () => void;
  resolve(reply: unknown): void;
  reject(error: unknown): void;
  /** What the listener threw, if it ran on this node. */
  thrown?: { error: unknown };
}

/** This node's requests that wait for their reply. */
export class Requests {
  /** Starts taking this node's replies from the broker. Without one they come through the store. */
  listenOnBroker: (() => void) | undefined = undefined;
  private readonly store: Store;
  private readonly clock: Clock;
  private readonly sender: Sender;
  private readonly maxBytes: number;
  private readonly pending = new Map<string, Pending>();
  private listening = false;

  constructor(store: Store, clock: Clock, sender: Sender, maxBytes: number) {
    this.store = store;
    this.clock = clock;
    this.sender = sender;
    this.maxBytes = maxBytes;
  }

  request(target: Target, body: unknown, options: RequestOptions | undefined): Promise<unknown> {
    checkOptions(options, OPTION_KEYS, "A request's options object");
    const { timeout = DEFAULT_TIMEOUT, ...given } = options ?? {};
    if (given.replyTo !== undefined || given.dedupeKey !== undefined) {
      throw new InvalidArgumentError(
        'request() takes neither replyTo nor dedupeKey, since either could leave it without a reply. Use send().',
      );
    }
    const limit = toLimit(timeout, 'timeout');
    if (isTimestamp(timeout, this.clock.now()))
      warnOfTimestamp(this.sender.log, timeout, "A request's `timeout`", PASS_A_LENGTH);
    const id = newId();
    const { correlationId = id } = given;
    const sendOptions = { ...given, correlationId, replyTo: replyAddress(this.store.nodeId) };
    this.listen();
    return new Promise((resolve, reject) => {
      const alarm =
        limit === Infinity ? undefined : this.clock.at(this.clock.now() + limit, () => this.timeOut(id, target, limit));
      const lane = queueLane(target.name);
      const endWait = this.store.awaitWork(lane, [id, copyId(id, lane)]);
      // Recorded before the send, since the reply can come before the send has resolved.
      this.pending.set(id, { correlationId, alarm, endWait, resolve, reject });
      withoutTransaction(`request() to ${target.name}`, () =>
        this.sender.send(target, [id], [body], sendOptions, this.presence()),
      ).catch((error: unknown) => this.take(id)?.reject(error));
    });
  }

  /** Lets a requester on this node have the very error that its listener threw. */
  noteError(requestId: string, error: unknown): void {
    const pending = this.pending.get(requestId);
    if (pending) pending.thrown = { error };
  }

  /** A reply that nobody waits for any more is dropped. */
  receive(reply: Pick<Draft, 'payload' | 'details'>): void {
    const { inReplyTo, correlationId, failed } = reply.details;
    const pending = this.take(inReplyTo ?? this.correlate(correlationId));
    if (!pending) return;
    if (failed && pending.thrown) return pending.reject(pending.thrown.error);
    try {
      const body = decodeBody(reply, this.maxBytes);
      if (failed) pending.reject(fromFailure(body));
      else pending.resolve(body);
    } catch (error) {
      pending.reject(error);
    }
  }

  /** Removes the replies for nodes that are gone. */
  async sweep(): Promise<void> {
    // In this order: a node's entry is written before any reply to it.
    const lanes = await this.store.lanes('reply');
    if (lanes.length === 0) return;
    const present = new Set((await this.store.entries(REQUESTER)).map(({ name }) => name));
    const abandoned = lanes.filter(({ name }) => !present.has(name));
    if (abandoned.length > 0) await this.store.write(abandoned.map((filter) => ({ type: 'remove', filter })));
  }

  close(): void {
    for (const id of this.pending.keys()) {
      this.take(id)!.reject(
        new IllegalStateError('The container stopped before the reply came. The request may still be handled.'),
      );
    }
  }

  private listen(): void {
    if (this.listening) return;
    this.listening = true;
    detached(this.listenOnBroker ?? (() => this.listenOnStore()));
  }

  private listenOnStore(): void {
    const lane = queueLane(replyAddress(this.store.nodeId));
    const handle = async (claim: Claim) => {
      this.receive(claim.work);
      await claim.settle({ type: 'done' });
    };
    this.store.consume({ lane, concurrency: REPLY_CONCURRENCY, auxiliary: true, handle }).start();
  }

  /** Written with each request, because it lapses if this node is ever silent for a lease. */
  private presence(): Change | undefined {
    if (this.listenOnBroker) return undefined;
    return { type: 'put', entry: { kind: REQUESTER, name: this.store.nodeId, value: {}, until: 'node' } };
  }

  /** Another program echoes only the correlation id, which is the request's id unless the caller chose one. */
  private correlate(correlationId: string | undefined): string | undefined {
    if (correlationId === undefined || this.pending.has(correlationId)) return correlationId;
    for (const [id, pending] of this.pending) if (pending.correlationId === correlationId) return id;
    return undefined;
  }

  private timeOut(id: string, target: Target, limit: number): void {
    this.take(id)?.reject(
      new RequestTimeoutError(
        `No reply came from queue ${show(target.name)} within ${showDuration(limit)}. ` +
          'Check that a listener is deployed and is not failing, or pass a longer `timeout`.',
      ),
    );
  }

  private take(id: string | undefined): Pending | undefined {
    if (id === undefined) return undefined;
    const pending = this.pending.get(id);
    this.pending.delete(id);
    pending?.alarm?.cancel();
    pending?.endWait();
    return pending;
  }
}
