import { setTimeout as sleep } from 'node:timers/promises';
import { ignore } from '@beanery/core';
import { detached } from '@beanery/transaction';
import type { Consumer } from '../consumer.ts';
import type { Node } from '../node.ts';
import type { Outlook } from '../statements/outlook.ts';
import { DEFAULT_PRIORITY } from '../statements/rows.ts';
import type { Arrival } from '../work.ts';
import type { Dispatcher } from './dispatcher.ts';
import { Handlers } from './handlers.ts';
import type { HeldClaim, Settler } from './held-claim.ts';
import { LaneAlarm } from './lane-alarm.ts';
import { LaneClaims } from './lane-claims.ts';
import { LaneCursor, LONG_WALK } from './lane-cursor.ts';
import { LaneSlot } from './lane-slot.ts';
import { Prefetch } from './prefetch.ts';
import { StallWatch } from './stall-watch.ts';

/** Prefetched work that has not begun after this long is handed back for other nodes. */
const LONGEST_HOLD = 250;
const LONGEST_PAUSE = 500;

/** Feeds one consumer: claims when work is due and there is room, and hands the claims to its handlers. */
export class LaneRunner {
  readonly consumer: Consumer;
  readonly claims: LaneClaims;
  readonly handlers: Handlers;
  readonly stalls: StallWatch;
  hasSuspects = false;
  /** Only while the lane is full of finished work that PostgreSQL cannot forget. */
  cursor: LaneCursor | undefined;
  private readonly node: Node;
  private readonly dispatcher: Dispatcher;
  private readonly prefetch = new Prefetch();
  private readonly alarm: LaneAlarm;
  /** Where the consumer is exclusive. */
  private readonly slot: LaneSlot | undefined;
  private pumpAsked = false;
  private on = false;
  /** Until the first look at the lane, it may be paused. */
  private paused = true;
  /** No work is known to fall due before this. */
  private nextDue = Infinity;
  private waiting: HeldClaim[] = [];
  private holdTimer: NodeJS.Timeout | undefined;
  private claiming: Promise<void> | undefined;
  private emptyClaims = 0;
  /** The highest priority that was committed while the last claim was under way. */
  private priorityMissed = 0;
  /** The last hand-back. Until it is stored, a claim would get later work first. */
  private returning: Promise<unknown> | undefined;
  private missedAwaited = false;
  private cursorLook: 'running' | 'again' | undefined;

  constructor(node: Node, settler: Settler, dispatcher: Dispatcher, consumer: Consumer) {
    this.node = node;
    this.dispatcher = dispatcher;
    this.consumer = consumer;
    this.claims = new LaneClaims(node, settler, consumer);
    this.handlers = new Handlers(consumer, { leftPlace: this.leftPlace.bind(this), ended: this.ended.bind(this) });
    this.stalls = new StallWatch(node, this.handlers, this.claims);
    this.alarm = new LaneAlarm(node, () => this.claimIfDue());
    this.slot = consumer.exclusive ? new LaneSlot(node, consumer.lane) : undefined;
  }

  turnOn(): void {
    this.on = true;
  }

  /** Resolves once what has not begun is handed back. */
  async turnOff(): Promise<void> {
    this.on = false;
    this.paused = true;
    this.claims.recallAll();
    this.alarm.cancel();
    this.dispatcher.isolation.wake();
    await Promise.all([this.handBack(), this.claiming]);
    if (this.handlers.running === 0) await this.slot?.giveUp();
  }

  /** Work has been committed. Higher priority must not wait behind what was prefetched. */
  expect(arrival: Arrival, priority = arrival.priority ?? DEFAULT_PRIORITY): void {
    const dueAt = Math.ceil(arrival.dueAt);
    this.cursor?.arrived(arrival);
    if ((this.claiming || this.waiting.length > 0) && dueAt <= this.node.now()) {
      this.priorityMissed = Math.max(this.priorityMissed, priority);
      this.makeWayFor(priority);
    }
    if (dueAt >= this.nextDue && !this.dispatcher.isolation.holds(this)) return;
    this.nextDue = Math.min(this.nextDue, dueAt);
    this.claimIfDue();
  }

  /** Takes in a look at the stored lane. */
  learn({ next_due, suspects, paused, read_before, read_after }: Outlook, searched: boolean): void {
    if (!this.on) return;
    this.paused = paused > 0;
    this.hasSuspects = suspects > 0;
    if (this.paused) void this.handBack();
    if (searched) this.foundDue(next_due ?? Infinity);
    if (read_after - read_before >= LONG_WALK) this.cursor ??= new LaneCursor(this.node, this.consumer.lane);
    if (this.cursor) void this.lookByCursor(this.cursor);
    else if (!searched) this.dispatcher.lookAt(this);
    if (this.stalls.isStuck) void this.slot?.giveUp();
    else if (this.slot?.mayAsk) void this.askForSlot(this.slot);
    this.pump();
  }

  abortAll(reason: Error): void {
    this.waiting = [];
    this.claims.abortAll(reason);
    this.dispatcher.isolation.wake();
    if (!this.node.closed) void this.slot?.giveUp();
  }

  pump(): void {
    const { isolation } = this.dispatcher;
    isolation.wake();
    while (this.handlers.places > 0 && this.waiting.length > 0 && !isolation.holds(this)) {
      const claim = this.waiting.shift()!;
      if (claim.removed) void this.claims.handBack(claim);
      else this.handlers.begin(claim);
    }
    this.claimIfDue();
  }

  /** Handlers end in waves, and one pump serves a whole wave. */
  private pumpSoon(): void {
    if (this.pumpAsked) return;
    this.pumpAsked = true;
    // Not queueMicrotask, which Jest's fake timers replace.
    void Promise.resolve().then(() => {
      this.pumpAsked = false;
      this.pump();
    });
  }

  /** Whether its work may run here at all. */
  get isServing(): boolean {
    return this.on && !this.paused && (this.slot?.held ?? true) && this.node.membership.valid && !this.stalls.stalled;
  }

  /** For the isolation, which keeps this runner from claiming meanwhile. */
  async takeSuspect(): Promise<HeldClaim | undefined> {
    while (this.claiming) await this.claiming;
    if (!this.isServing) return undefined;
    const taking = this.claims.take('suspect', 1);
    this.claiming = taking.then(() => (this.claiming = undefined));
    const [claim] = (await taking) ?? [];
    this.hasSuspects = claim !== undefined;
    return claim;
  }

  private get mayClaim(): boolean {
    return this.isServing && !this.dispatcher.isolation.holds(this);
  }

  private get room(): number {
    const ahead = this.prefetch.size(performance.now());
    const { concurrency } = this.consumer;
    const { length } = this.waiting;
    // In halves, so that the database finds one batch while the handlers work through the other.
    const batch = Math.ceil(ahead / 2);
    return length > batch
      ? 0
      : Math.min(concurrency + ahead - this.handlers.working - length, Math.max(batch, concurrency));
  }

  private claimIfDue(): void {
    if (this.hasSuspects) this.dispatcher.isolation.offer(this);
    if (this.dispatcher.isolation.holds(this)) return this.claimAwaited();
    if (this.claiming || !this.mayClaim) return;
    if (this.nextDue > this.node.now() && !this.takesSuspects) {
      this.alarm.set(this.nextDue, this.dispatcher.pollInterval);
    } else if (this.room > 0) {
      this.claiming = detached(() => this.claimBatch());
    }
  }

  private claimAwaited(): void {
    const ids = this.dispatcher.isolation.awaitedIn(this);
    if (ids.length === 0 || !this.isServing || this.handlers.places === 0) return;
    if (this.claiming) return void (this.missedAwaited = true);
    this.claiming = detached(async () => {
      this.missedAwaited = false;
      for (const claim of (await this.claims.takeIds(ids)) ?? []) {
        if (this.isServing && this.handlers.places > 0 && !claim.removed) this.handlers.begin(claim);
        else void this.claims.handBack(claim);
      }
      this.claiming = undefined;
      if (this.missedAwaited || !this.dispatcher.isolation.holds(this)) this.pump();
    });
  }

  /** The store's own handlers run none of the application's code, so their work needs no isolation. */
  private get takesSuspects(): boolean {
    return this.hasSuspects && this.consumer.auxiliary === true;
  }

  private async claimBatch(): Promise<void> {
    // Handlers that shared a commit end together, and one claim should replace them all.
    await new Promise<void>((resolve) => this.node.activity.soon(resolve));
    // Due work that cannot be had is locked by another node, or not yet due by the database's clock.
    if (this.emptyClaims > 1) await this.pause();
    const { returning } = this;
    if (returning) await returning;
    const limit = this.mayClaim ? this.room : 0;
    if (limit > 0) {
      this.nextDue = Infinity;
      this.priorityMissed = 0;
      const state = this.takesSuspects ? 'suspect' : 'ready';
      if (state === 'suspect') this.hasSuspects = false;
      const claims = await this.claims.take(state, limit, state === 'ready' ? this.cursor : undefined);
      if (claims) this.accept(claims, limit);
    }
    if (!this.mayClaim || this.returning !== returning) await this.handBack();
    this.claiming = undefined;
    this.makeWayFor(this.priorityMissed);
    if (this.waiting.length <= this.consumer.concurrency) return this.pump();
    // Quick handlers could keep the event loop until the batch is done, so the next claim is sent first.
    this.claimIfDue();
    this.node.activity.soon(() => this.pump());
  }

  private makeWayFor(priority: number): void {
    if (priority > (this.waiting.at(-1)?.work.priority ?? Infinity)) void this.handBack();
  }

  private pause(): Promise<void> {
    const millis = Math.min(2 ** (this.emptyClaims - 2), LONGEST_PAUSE);
    const paused = sleep(millis, undefined, { ref: false });
    // Work that stays locked must not keep a test from its rest.
    return millis < LONGEST_PAUSE ? this.node.activity.track(paused) : paused;
  }

  private accept(claims: HeldClaim[], limit: number): void {
    this.emptyClaims = claims.length === 0 ? this.emptyClaims + 1 : 0;
    if (claims.length === limit) this.nextDue = -Infinity;
    else this.dispatcher.lookAt(this);
    this.waiting = this.waiting.concat(claims).sort(byUrgency);
    if (this.waiting.length <= this.handlers.places) return;
    this.holdTimer ??= setTimeout(() => void this.handBack(), LONGEST_HOLD).unref();
    this.holdTimer.refresh();
  }

  /** Hands back what was claimed ahead. */
  async handBack(): Promise<void> {
    const { waiting } = this;
    this.waiting = [];
    this.prefetch.reset();
    if (waiting.length === 0) return;
    const earlier = this.returning;
    const returned = detached(() => Promise.all([earlier, ...waiting.map((claim) => this.claims.handBack(claim))]));
    await (this.returning = returned.then(ignore));
  }

  private leftPlace(claim: HeldClaim): void {
    if (this.node.realTime) this.prefetch.finished(claim.beganAt, performance.now(), claim.work.payload.length);
    this.pumpSoon();
  }

  private ended(claim: HeldClaim, failure: { error: unknown } | undefined): void {
    this.claims.finish(claim, failure);
    this.stalls.ended(claim);
    if (!this.on && this.handlers.running === 0) void this.slot?.giveUp();
    this.pumpSoon();
  }

  private foundDue(dueAt: number): void {
    if (dueAt > this.node.now()) this.emptyClaims = 0;
    // A commit since the look may have brought it forward.
    this.nextDue = Math.min(this.nextDue, dueAt);
  }

  /** Apart from the other lanes' look, since now and then it reads far. */
  private async lookByCursor(cursor: LaneCursor): Promise<void> {
    const isRunning = this.cursorLook !== undefined;
    this.cursorLook = isRunning ? 'again' : 'running';
    if (isRunning) return;
    try {
      this.foundDue(Math.min(await cursor.look(), cursor.nextKnownDue));
      if (cursor.needless) this.cursor = undefined;
    } catch (error) {
      this.node.troubles.note('look', error);
    }
    if (this.cursorLook === 'again') this.dispatcher.lookAt(this);
    this.cursorLook = undefined;
    this.pump();
  }

  private async askForSlot(slot: LaneSlot): Promise<void> {
    await slot.ask();
    if (this.on) this.pump();
    else if (this.handlers.running === 0) await slot.giveUp();
  }
}

function byUrgency({ work: a, seq: aSeq }: HeldClaim, { work: b, seq: bSeq }: HeldClaim): number {
  return b.priority - a.priority || a.dueAt - b.dueAt || aSeq - bSeq;
}
