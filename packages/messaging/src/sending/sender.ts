import type { Log } from '@beanery/core';
import { type Change, newId, type Store, type Work } from '@beanery/store';
import type { Transactions } from '@beanery/transaction';
import type { Target } from '../destination.ts';
import { type Draft, type Envelope, envelopeOf, messageIdOf } from '../envelope.ts';
import type { SendOptions } from '../messaging.ts';
import { validate } from '../schema.ts';
import type { Telemetry } from '../telemetry.ts';
import { BulkSend, draftSlice, type Steps } from './bulk.ts';
import type { Route } from './route.ts';
import { readSendOptions, type Terms } from './send-options.ts';
import { Writer } from './writer.ts';

/** Turns bodies into stored messages. */
export class Sender {
  telemetry: Telemetry | undefined = undefined;
  readonly log: Log;
  private readonly store: Store;
  private readonly route: Route;
  private readonly writer: Writer;

  constructor(store: Store, transactions: Transactions, route: Route, log: Log) {
    this.log = log;
    this.store = store;
    this.route = route;
    this.writer = new Writer(store, transactions);
  }

  /**
   * Sends each body under its id, with `also` in the same commit. It appends to `ids` those that are missing,
   * and may overwrite `bodies`. Throws, or gives a promise if there is a wait.
   */
  send(
    target: Target,
    ids: string[],
    bodies: unknown[],
    options: SendOptions | undefined,
    also?: Change,
  ): Promise<void> | undefined {
    const terms = readSendOptions(options, this.store.now(), this.log);
    if (!this.telemetry) return this.write(target, ids, bodies, terms, also);
    return this.telemetry.send(target, bodies.length, ids[0], terms.details, () =>
      this.write(target, ids, bodies, terms, also),
    );
  }

  /** The change that answers `request`. With `failed`, the body describes the listener's error. */
  reply(request: Work, replyTo: string, body: unknown, failed: boolean): Change {
    const inReplyTo = messageIdOf(request);
    const details: Envelope = { inReplyTo, correlationId: envelopeOf(request).correlationId ?? inReplyTo };
    if (failed) details.failed = true;
    this.telemetry?.stamp(details);
    const terms = { dueAt: this.store.now(), priority: request.priority, details };
    return this.route.toQueue(replyTo, this.route.draft(newId(), body, terms, 'The reply'));
  }

  rest(): Promise<void> {
    return this.writer.rest();
  }

  private write(
    target: Target,
    ids: string[],
    bodies: unknown[],
    terms: Terms,
    also: Change | undefined,
  ): Promise<void> | undefined {
    const idOf = (index: number) => (ids[index] ??= newId());
    const draft = (body: unknown, index: number) =>
      this.route.draft(idOf(index), body, terms, name(target, bodies, index));
    const drafts = bodies.length === 1 ? [draft(bodies[0], 0)] : draftSlice(draft, bodies, 0);
    if (drafts.length < bodies.length) {
      const steps: Steps = {
        maxBytes: this.route.maxBytes,
        idOf,
        draft,
        tryOut: (body, index) => void this.route.draft('', body, terms, name(target, bodies, index)),
        check: (...slice) => target.schema && this.check(target, ...slice),
        address: (each) => this.route.toQueue(target.name, each),
      };
      return this.writer.write(new BulkSend(steps, bodies, drafts), terms.group !== undefined);
    }
    const checked = target.schema && this.check(target, drafts, bodies, 0);
    const changes = checked
      ? checked.then(() => this.address(target, drafts, also))
      : this.address(target, drafts, also);
    return this.writer.write(changes, terms.group !== undefined);
  }

  private check(
    target: Target,
    drafts: Draft[],
    bodies: readonly unknown[],
    start: number,
  ): Promise<unknown> | undefined {
    const pending: Promise<unknown>[] = [];
    try {
      for (const [index, draft] of drafts.entries()) {
        const body = this.route.asReceived(draft, bodies[start + index]);
        const result = validate(target.schema!, body, name(target, bodies, start + index));
        if (result instanceof Promise) pending.push(result);
      }
    } catch (error) {
      // The caller gets this error, so those of the checks that are still running must not go unhandled.
      void Promise.allSettled(pending);
      throw error;
    }
    return pending.length > 0 ? Promise.all(pending) : undefined;
  }

  private address(target: Target, drafts: Draft[], also: Change | undefined): Change[] | Promise<Change[]> {
    if (target.kind === 'topic') return this.route.toTopic(target.name, drafts[0]!);
    const changes: Change[] = drafts.map((draft) => this.route.toQueue(target.name, draft));
    if (also) changes.push(also);
    return changes;
  }
}

/** A checked name holds no control character, so it is quoted without the cost of `show`. */
function name(target: Target, bodies: readonly unknown[], index: number): string {
  return `${bodies.length > 1 ? `The body at index ${index}` : 'The body'} for ${target.kind} "${target.name}"`;
}
