import type { CronSchedule, ScheduleExpression } from '@beanery/calendar';
import { IllegalStateError } from '@beanery/core';
import { decodeValue, NEVER, type NewWork, type ReadWatch, type Store, type Work } from '@beanery/store';
import type { Transaction } from '@beanery/transaction';
import type { TimerContext } from '../context.ts';
import { NoMoreTimeoutsError, NoSuchTimerError } from '../errors.ts';
import { readDetails, type TimerDetails } from '../stored/details.ts';
import { nameOfTimer } from '../stored/lanes.ts';
import { afterCall, following, repeats } from '../stored/recurrence.ts';
import type { FailedTimer } from '../timer.ts';
import { change } from './changes.ts';

/** The expiration that a callback is running for. */
export interface Call {
  readonly scheduledAt: number;
  /** NEVER in the last call. */
  readonly nextAt: number;
  readonly remaining: number | undefined;
}

/** How long an overdue timer is believed to be still waiting after it was read. */
const FRESH = 1000;

/** Its fields are `#private`, so that logging a timer does not print the store behind it. */
export class StoredTimer<Info = unknown> implements FailedTimer<Info> {
  readonly #context: TimerContext;
  readonly #store: Store;
  readonly #work: NewWork & Partial<Work>;
  readonly #call: Call | undefined;
  readonly #readAt: number;
  /** Shared by the timers of one list, each of which holds its info once it is asked for it. */
  readonly #infos: ReadWatch | undefined;
  #info: { value: Info } | undefined;
  /** A cancel holds unless its transaction rolls back. */
  #cancelled: Transaction | boolean = false;

  constructor(context: TimerContext, store: Store, work: NewWork & Partial<Work>, call?: Call, infos?: ReadWatch) {
    this.#context = context;
    this.#store = store;
    this.#work = work;
    this.#call = call;
    this.#infos = infos;
    this.#readAt = store.now();
  }

  static idOf(value: unknown): string | undefined {
    return typeof value === 'object' && value !== null && #work in value ? value.#work.id : undefined;
  }

  async cancel(): Promise<void> {
    const transaction = this.#context.transactions.current();
    if ((await this.#change('remove')) === 0) throw this.#gone();
    this.#cancelled = transaction ?? true;
  }

  async retry(): Promise<void> {
    if ((await this.#change('revive', 'failed')) > 0) return;
    throw new NoSuchTimerError(`${this.#name} is not among the failed timers: it may have been retried or cancelled.`);
  }

  getHandle(): string {
    if (this.isPersistent()) return this.#work.id;
    throw new IllegalStateError(`${this.#name} is not persistent, so it has no handle. Give it a key to find it by.`);
  }

  getInfo(): Info {
    const { payload } = this.#live;
    if (this.#info) return this.#info.value;
    const value = decodeValue(payload) as Info;
    // Nobody can tell one copy of a text from another, so a list need not hold them all.
    if (typeof value === 'string' && this.#infos) return value;
    this.#infos?.note(payload.length);
    this.#info = { value };
    return value;
  }

  getNextTimeout(): Date {
    return this.#dateOf(this.#nextAt());
  }

  getTimeRemaining(): number {
    return Math.max(0, this.getNextTimeout().getTime() - this.#store.now());
  }

  getSchedule(): ScheduleExpression | CronSchedule {
    const { schedule } = this.#details;
    if (schedule !== undefined) return structuredClone(schedule);
    throw new IllegalStateError(`${this.#name} is no calendar timer, so it has no schedule. Ask isCalendarTimer().`);
  }

  isCalendarTimer(): boolean {
    return this.#details.schedule !== undefined;
  }

  isPersistent(): boolean {
    return this.#live && this.#store === this.#context.store;
  }

  getKey(): string | undefined {
    return this.#live.key;
  }

  getEntityId(): string | undefined {
    return this.#live.entity;
  }

  getRemainingRepetitions(): number | undefined {
    const { remaining } = this.#details;
    return this.#call ? this.#call.remaining : remaining;
  }

  getScheduledTime(): Date {
    const { scheduledAt } = this.#details;
    return this.#dateOf(this.#call?.scheduledAt ?? scheduledAt);
  }

  getAttempt(): number {
    return this.#live.attempts ?? 0;
  }

  getError(): string {
    return this.#live.error ?? '';
  }

  get #name(): string {
    return nameOfTimer(this.#work);
  }

  get #live(): NewWork & Partial<Work> {
    const cancelled = this.#cancelled;
    if (cancelled === true || (cancelled && cancelled.status !== 'rolled-back')) throw this.#gone();
    return this.#work;
  }

  get #details(): TimerDetails {
    return readDetails(this.#live);
  }

  #nextAt(): number {
    const details = this.#details;
    const { dueAt, state } = this.#work;
    if (this.#call) return this.#call.nextAt;
    if (state === 'failed') return NEVER;
    if (!repeats(details)) return dueAt;
    const now = this.#store.now();
    const running = state === 'claimed';
    if (!running && now < (dueAt > this.#readAt ? dueAt : this.#readAt + FRESH)) return dueAt;
    // That expiration has been delivered by now, on whichever node, so the schedule tells the next.
    if (running) return afterCall(details, now);
    return details.remaining === 1 ? NEVER : following(details, now);
  }

  #dateOf(instant: number): Date {
    if (instant !== NEVER) return new Date(instant);
    throw new NoMoreTimeoutsError(`${this.#name} has no further expiration.`);
  }

  #change(type: 'remove' | 'revive', state?: 'failed'): Promise<number> {
    return change(this.#context, this.#store, type, { kind: 'timer', id: this.#work.id, state });
  }

  #gone(): NoSuchTimerError {
    return new NoSuchTimerError(`${this.#name} is gone: it was cancelled or replaced, or has made its last call.`);
  }
}
