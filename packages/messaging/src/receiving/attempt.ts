import { show, showDuration } from '@beanery/core';
import {
  backoff,
  type Change,
  type Claim,
  HeapLimitError,
  lacksConnection,
  type Outcome,
  POSTPONEMENT,
} from '@beanery/store';
import type { Delivery } from '@beanery/transaction';
import { decodeBody, envelopeOf, expiryOf, messageIdOf, retryAt, toMessage } from '../envelope.ts';
import { InvalidBodyError } from '../errors.ts';
import { errorText, failureBodies } from '../failure.ts';
import { isReplyAddress } from '../lanes.ts';
import { validate } from '../schema.ts';
import type { Listener } from './listener.ts';

const DONE: Outcome = { type: 'done' };

/** One try at delivering one message, from its claim to its outcome. */
export class Attempt implements Delivery {
  private readonly listener: Listener;
  private readonly claim: Claim;
  private calledOff = false;
  /** The method did not end when it was told to, and its attempt has been counted as failed. */
  private stuck = false;
  /** Set by a fault that no retry could mend. */
  private hopeless = false;
  /** Acknowledged outside a transaction. If that fails the store repeats it, which is better than a second delivery. */
  private workStands = false;

  constructor(listener: Listener, claim: Claim) {
    this.listener = listener;
    this.claim = claim;
  }

  async run(): Promise<void> {
    const { claim, listener } = this;
    const { store, telemetry } = listener.context;
    const expiresAt = expiryOf(claim.work);
    if (expiresAt !== undefined && store.now() >= expiresAt) {
      telemetry?.countExpired(listener.lane);
      return claim.settle(DONE);
    }
    try {
      await (telemetry ? telemetry.process(listener, claim.work, () => this.deliver()) : this.deliver());
    } catch (error) {
      return this.stuck || claim.withdrawn ? undefined : this.afterError(error);
    }
    if (claim.settled || claim.aborted) return;
    if (this.calledOff) return claim.settle(claim.removed ? DONE : { type: 'release' });
    return this.afterError(new Error('The transaction was marked for rollback.'));
  }

  onAbort(listener: (reason: Error) => void): void {
    this.claim.onAbort(listener);
  }

  interrupted(error: Error): void {
    this.claim.ifStuck(() => {
      this.stuck = true;
      return this.afterError(error);
    });
  }

  begin(): boolean {
    this.calledOff = this.claim.begin() === false || !this.listener.active;
    return !this.calledOff;
  }

  acknowledge(outcome: { result: unknown } | { error: unknown }): Promise<void> | undefined {
    const { replyTo } = envelopeOf(this.claim.work);
    const commit = this.claim.settle(DONE, replyTo === undefined ? undefined : this.answer(replyTo, outcome));
    this.workStands = commit !== undefined;
    return commit;
  }

  makeRoom(): void {
    this.claim.makeRoom();
  }

  private answer(replyTo: string, outcome: { result: unknown } | { error: unknown }): Change[] {
    if ('error' in outcome) return this.tellRequester(outcome.error);
    return [this.orGiveUp(() => this.listener.context.sender.reply(this.claim.work, replyTo, outcome.result, false))];
  }

  private deliver(): Promise<unknown> {
    const { work } = this.claim;
    const { source, retry, context } = this.listener;
    if (this.claim.isPoison(retry.attempts)) {
      this.hopeless = true;
      throw new Error('The process crashed or stopped answering while it handled this message.');
    }
    const body = this.orGiveUp(() => decodeBody(work, context.maxBytes));
    return source.schema ? this.checkAndEnter(body) : this.enter(body);
  }

  private async checkAndEnter(body: unknown): Promise<unknown> {
    let checked: { value: unknown };
    try {
      const result = validate(this.listener.source.schema!, body, 'The body');
      checked = result instanceof Promise ? await result : result;
    } catch (error) {
      // A schema that throws, as when it looks something up, may do better next time.
      this.hopeless = error instanceof InvalidBodyError;
      throw error;
    }
    return this.enter(checked.value);
  }

  private enter(body: unknown): Promise<unknown> {
    this.claim.awaitTurn();
    return this.listener.registration.receiver(toMessage(this.claim.work, body), this);
  }

  private orGiveUp<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      // The heap may have room at the next attempt.
      this.hopeless = !(error instanceof HeapLimitError);
      throw error;
    }
  }

  private async afterError(error: unknown): Promise<void> {
    const { claim, listener } = this;
    const { work } = claim;
    const { store, log, telemetry } = listener.context;
    const failed = `${listener.registration.name} failed on message ${show(messageIdOf(work))}`;
    if (claim.settled) {
      if (!this.requester()) log.warn(`${failed} with an application exception, which consumed it.`, error);
      return;
    }
    if (this.workStands) return;
    if (claim.aborted) return log.warn(`${failed}, which it had lost or handed back by then.`, error);
    if (lacksConnection(error)) {
      log.debug(`${failed}, since it found no connection. That uses up no attempt.`, error);
      return claim.settle({ type: 'postpone', dueAt: retryAt(work, store.now() + POSTPONEMENT) });
    }

    const givenUp = this.hopeless || claim.attempt >= listener.retry.attempts;
    telemetry?.countFailure(listener, error, givenUp);
    if (givenUp) {
      log.error(
        `${failed}, which is now a dead letter of ${listener.source.kind} ${show(listener.source.name)}.`,
        error,
      );
      return claim.settle({ type: 'fail', error: errorText(error) }, this.tellRequester(error));
    }
    const wait = backoff(listener.retry, claim.attempt);
    log.warn(
      `${failed}, attempt ${claim.attempt} of ${listener.retry.attempts}. Next in ${showDuration(wait)}.`,
      error,
    );
    return claim.settle({ type: 'retry', dueAt: retryAt(work, store.now() + wait), error: errorText(error) });
  }

  /** Only `request()` is told of an error: any other reader of replies would take it for a result. */
  private requester(): string | undefined {
    const { replyTo } = envelopeOf(this.claim.work);
    return replyTo !== undefined && isReplyAddress(replyTo) ? replyTo : undefined;
  }

  private tellRequester(error: unknown): Change[] {
    const requester = this.requester();
    if (!requester) return [];
    const { work } = this.claim;
    const { sender, requests } = this.listener.context;
    requests.noteError(messageIdOf(work), error);
    for (const body of failureBodies(error)) {
      try {
        return [sender.reply(work, requester, body, true)];
      } catch {
        // The body is over a small maxBodyBytes. The requester still learns of the failure.
      }
    }
    return [sender.reply(work, requester, null, true)];
  }
}
