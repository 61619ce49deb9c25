import { ignore, messageOf, settlesWithin } from '@beanery/core';
import type { Work } from '@beanery/store';
import type { Forwarder } from './forwarder.ts';
import { openSession, type Session, type SessionOptions } from './session.ts';
import { isRejection, UnsendableError } from './unsendable.ts';

/** One lost connection is an ordinary outage. A message that was under way in two may be their cause. */
const LOSSES_TO_SUSPECT = 2;
const LOSSES_TO_BLAME = 3;
const REMEMBERED = 10_000;
/** Isolated messages take turns, so one that is never confirmed must not hold up the rest for ever. */
const CONFIRM_TIMEOUT = 30_000;
const GOODBYE_TIMEOUT = 2000;

/** How many connections were lost while a message was under way. */
interface Losses {
  shared: number;
  alone: number;
}

/**
 * Finds the message that is to blame when the broker closes a channel or connection that many were sharing.
 * Each is sent again with nothing beside it, on a connection that lasts only while there are such messages.
 */
export class Isolation {
  private readonly options: SessionOptions;
  private readonly forwarderFor: (session: Session) => Forwarder;
  private readonly losses = new Map<string, Losses>();
  private turn: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private forwarder: Forwarder | undefined = undefined;
  /** The connection of `forwarder`, unless that has to make do with the shared one. */
  private own: { session?: Session; readonly socket: AbortController } | undefined = undefined;
  private stopped = false;

  /** `forwarderFor` makes a new forwarder, which thus has channels of its own. */
  constructor(options: SessionOptions, forwarderFor: (session: Session) => Forwarder) {
    this.options = options;
    this.forwarderFor = forwarderFor;
  }

  isSuspect({ id }: Work): boolean {
    return (this.losses.get(id)?.shared ?? 0) >= LOSSES_TO_SUSPECT;
  }

  /** The shared connection was lost while the message was under way. */
  noteLoss(work: Work): void {
    this.lossesOf(work).shared++;
  }

  forget({ id }: Work): void {
    this.losses.delete(id);
  }

  /** Rejects with an UnsendableError where the message has proved to be at fault. */
  forward(work: Work, shared: Session): Promise<void> {
    this.waiting++;
    const forwarded = this.turn.then(() => this.forwardAlone(work, shared));
    this.turn = forwarded.catch(ignore).then(() => (--this.waiting === 0 ? this.disconnect() : undefined));
    return forwarded;
  }

  stop(): void {
    this.stopped = true;
    this.own?.socket.abort();
  }

  private async forwardAlone(work: Work, shared: Session): Promise<void> {
    if (shared.closedBecause) throw shared.closedBecause;
    if (this.stopped) throw new Error('The outbox has stopped.');
    if (!this.forwarder || this.forwarder.session.closedBecause) {
      this.forwarder = this.forwarderFor((await this.connect()) ?? shared);
    }
    const { session } = this.forwarder;
    const forwarded = this.forwarder.forward(work);
    if (!(await settlesWithin(forwarded, CONFIRM_TIMEOUT))) {
      await this.disconnect();
      throw new Error(`The broker did not confirm it within ${CONFIRM_TIMEOUT / 1000} s.`);
    }
    try {
      await forwarded;
    } catch (error) {
      if (isRejection(error)) throw new UnsendableError(`The broker rejects it: ${messageOf(error)}`);
      if (!session.closedBecause) this.forget(work);
      else if (session === this.own?.session) await this.weighLoss(work, session, shared);
      throw session.closedBecause ?? error;
    }
  }

  /** A lost connection counts against a message only if the broker still answers on the other one. */
  private async weighLoss(work: Work, lost: Session, shared: Session): Promise<void> {
    if (this.stopped || !(await answers(shared)) || ++this.lossesOf(work).alone < LOSSES_TO_BLAME) return;
    throw new UnsendableError(
      `It was sent alone ${LOSSES_TO_BLAME} times, and each time only its own connection was lost: ` +
        messageOf(lost.closedBecause),
    );
  }

  /** Undefined where that fails, as it does when the broker limits the user's connections. */
  private async connect(): Promise<Session | undefined> {
    const socket = new AbortController();
    this.own = { socket };
    return (this.own.session = await openSession(this.options, socket).catch(() => undefined));
  }

  private async disconnect(): Promise<void> {
    const { own, forwarder } = this;
    const goodbye = own?.session ? own.session.connection.close() : forwarder?.close();
    if (goodbye) await settlesWithin(goodbye, GOODBYE_TIMEOUT);
    own?.socket.abort();
    this.own = this.forwarder = undefined;
  }

  private lossesOf({ id }: Work): Losses {
    let losses = this.losses.get(id);
    if (losses) return losses;
    // A message that another node went on to send is never forgotten by name.
    if (this.losses.size >= REMEMBERED) this.losses.delete(this.losses.keys().next().value!);
    this.losses.set(id, (losses = { shared: 0, alone: 0 }));
    return losses;
  }
}

async function answers({ connection }: Session): Promise<boolean> {
  try {
    await (await connection.createChannel()).close();
    return true;
  } catch {
    return false;
  }
}
