import { checkInteger, checkOptions, checkText, show } from '@beanery/core';
import type { Lane, Store, Work } from '@beanery/store';
import { checkName, readDestination, type Target } from './destination.ts';
import { decodeBody, messageIdOf, toMessage } from './envelope.ts';
import { NoSuchMessageError } from './errors.ts';
import { copyId, subscriptionOf } from './lanes.ts';
import type { DeadLetter, DeadLetterPage } from './messaging.ts';

const DEFAULT_LIMIT = 100;
const MAX_LIMIT = 10_000;
const MAX_ID_LENGTH = 2000;

/** The messages that were given up. */
export class DeadLetters {
  private readonly store: Store;
  private readonly maxBytes: number;

  constructor(store: Store, maxBytes: number) {
    this.store = store;
    this.maxBytes = maxBytes;
  }

  async list(destination: unknown, page: DeadLetterPage | undefined): Promise<DeadLetter[]> {
    checkOptions(page, ['limit', 'after', 'subscription'], 'The page of dead letters');
    const limit = checkInteger(page?.limit ?? DEFAULT_LIMIT, 'limit', 1, MAX_LIMIT);
    const after = page?.after === undefined ? undefined : checkText(page.after, 'after', MAX_ID_LENGTH);
    const found: Work[] = [];
    for (const lane of await this.lanesOf(destination, page?.subscription)) {
      found.push(
        ...(await this.store.find({ ...lane, state: 'failed' }, { limit, after: after && copyId(after, lane) })),
      );
    }
    found.sort((a, b) => (a.id < b.id ? -1 : 1));
    // The next page starts after all copies of the last message, so they all belong on this one.
    const last = found[limit - 1];
    return found
      .filter((work, index) => index < limit || messageIdOf(work) === messageIdOf(last!))
      .map((work) => this.toDeadLetter(work));
  }

  async redeliver(messageId: string): Promise<void> {
    checkText(messageId, "A message's id", MAX_ID_LENGTH);
    let ids = await this.failedAmong([messageId]);
    if (ids.length === 0) {
      const lanes = [...(await this.store.lanes('queue')), ...(await this.store.lanes('subscription'))];
      ids = await this.failedAmong(lanes.map((lane) => copyId(messageId, lane)));
    }
    if (ids.length === 0) {
      throw new NoSuchMessageError(
        `No dead letter has the id ${show(messageId)}. It may have been redelivered or purged; see getDeadLetters().`,
      );
    }
    await this.store.write(ids.map((id) => ({ type: 'revive', filter: { id, state: 'failed' } })));
  }

  private async failedAmong(ids: string[]): Promise<string[]> {
    const found = await Promise.all(ids.map((id) => this.store.find({ id, state: 'failed' })));
    return found.flat().flatMap(({ id, lane }) => (lane.kind === 'timer' ? [] : id));
  }

  /** A bare name stands for both the queue and the topic of that name. */
  private async lanesOf(destination: unknown, subscription: string | undefined): Promise<Lane[]> {
    if (subscription !== undefined) checkName(subscription, 'subscription');
    const kind = subscription === undefined ? (destination as Partial<Target> | undefined)?.kind : 'topic';
    const { name } = readDestination(destination, kind ?? 'queue');
    const queue: Lane = { kind: 'queue', name };
    if (kind === 'queue') return [queue];
    const lanes = (await this.store.lanes('subscription')).filter((lane) => {
      const source = subscriptionOf(lane);
      return source.topic === name && source.subscription === (subscription ?? source.subscription);
    });
    return kind === 'topic' ? lanes : [queue, ...lanes];
  }

  private toDeadLetter(work: Work): DeadLetter {
    return {
      ...toMessage(work, this.bodyOrBytes(work)),
      error: work.error ?? '',
      ...(work.lane.kind === 'subscription' && { subscription: subscriptionOf(work.lane).subscription }),
    };
  }

  private bodyOrBytes(work: Work): unknown {
    try {
      return decodeBody(work, this.maxBytes);
    } catch {
      return Buffer.from(work.payload);
    }
  }
}
