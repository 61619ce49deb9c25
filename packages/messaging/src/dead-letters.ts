import { checkInteger, checkOptions, checkText, InvalidArgumentError, show } from '@beanery/core';
import { HeapBudget, HeapLimitError, isGeneratedId, type Lane, type Store, type Work } from '@beanery/store';
import { findUnsent } from './amqp/unsent.ts';
import { checkName, readDestination, type Target } from './destination.ts';
import { decodeBody, messageIdOf, toMessage } from './envelope.ts';
import { NoSuchMessageError } from './errors.ts';
import { copyId, subscriptionOf } from './lanes.ts';
import type { DeadLetter, DeadLetterPage } from './messaging.ts';

const DEFAULT_LIMIT = 100;
const MAX_LIMIT = 10_000;
const MAX_ID_LENGTH = 2000;
const READ_AT_ONCE = 100;

/** The messages that were given up. */
export class DeadLetters {
  private readonly store: Store;
  private readonly maxBytes: number;
  /** Whether a page may have ended in an id that another program chose, which can be any text. */
  private foreignIds: boolean;

  constructor(store: Store, maxBytes: number, hasBroker: boolean) {
    this.foreignIds = hasBroker;
    this.store = store;
    this.maxBytes = maxBytes;
  }

  async list(destination: unknown, page: DeadLetterPage | undefined): Promise<DeadLetter[]> {
    checkOptions(page, ['limit', 'after', 'subscription'], 'The page of dead letters');
    const limit = checkInteger(page?.limit ?? DEFAULT_LIMIT, 'limit', 1, MAX_LIMIT);
    let after = page?.after === undefined ? undefined : checkText(page.after, 'after', MAX_ID_LENGTH);
    const lanes = await this.lanesOf(destination, page?.subscription);
    if (after !== undefined) await this.checkCursor(after, lanes);
    const budget = new HeapBudget('This dead letter', 'For a topic, list one `subscription` at a time.');
    const letters: DeadLetter[] = [];
    while (letters.length < limit) {
      const wanted = Math.min(limit - letters.length, READ_AT_ONCE);
      const unsent = page?.subscription === undefined ? await findUnsent(this.store, destination, wanted, after) : [];
      const found = await this.read(lanes, wanted, after, unsent);
      for (const work of found) {
        try {
          letters.push(this.toDeadLetter(work, budget));
        } catch (error) {
          // The page ends early, before the first copy of this message.
          while (letters.at(-1)?.id === messageIdOf(work)) letters.pop();
          if (error instanceof HeapLimitError && letters.length > 0) return letters;
          throw error;
        }
      }
      if (found.length < wanted) break;
      after = letters.at(-1)!.id;
    }
    return letters;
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

  private async read(lanes: Lane[], limit: number, after: string | undefined, unsent: Work[]): Promise<Work[]> {
    let found = unsent;
    for (const lane of lanes) {
      const more = await this.store.find({ ...lane, state: 'failed' }, { limit, after: after && copyId(after, lane) });
      found = found.concat(more).sort((a, b) => (a.id < b.id ? -1 : 1));
      // The next page starts after all copies of the last message, so they all belong on this one.
      const last = found[limit - 1];
      found = found.filter((work, index) => index < limit || messageIdOf(work) === messageIdOf(last!));
    }
    return found;
  }

  /** The dead letter need not exist any more, so an id of the right form has to be believed. */
  private async checkCursor(after: string, lanes: Lane[]): Promise<void> {
    if (this.foreignIds || isGeneratedId(after)) return;
    if ((await this.failedAmong([after, ...lanes.map((lane) => copyId(after, lane))])).length > 0) return;
    throw new InvalidArgumentError(
      `after is ${show(after)}, which no page of dead letters gave. Pass the id of the last one of the page before.`,
    );
  }

  private async failedAmong(ids: string[]): Promise<string[]> {
    const found = await Promise.all(ids.map((id) => this.store.find({ id, state: 'failed' }).then(idsOfMessages)));
    return found.flat();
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

  private toDeadLetter(work: Work, budget: HeapBudget): DeadLetter {
    this.foreignIds ||= !isGeneratedId(messageIdOf(work));
    budget.takeGrowth();
    return {
      ...toMessage(work, this.bodyOrBytes(work)),
      error: work.error ?? '',
      ...(work.lane.kind === 'subscription' && { subscription: subscriptionOf(work.lane).subscription }),
    };
  }

  private bodyOrBytes(work: Work): unknown {
    try {
      return decodeBody(work, this.maxBytes);
    } catch (error) {
      if (error instanceof HeapLimitError) throw error;
      return Buffer.from(work.payload);
    }
  }
}

function idsOfMessages(works: Work[]): string[] {
  return works.flatMap(({ id, lane }) => (lane.kind === 'timer' ? [] : id));
}
