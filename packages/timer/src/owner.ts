import { type CronSchedule, doubtAbout, type ScheduleExpression } from '@beanery/calendar';
import { printable } from '@beanery/core';
import { type Claim, type Lane, NEVER, newId, type NewWork, type Store } from '@beanery/store';
import { detached, type Receiver } from '@beanery/transaction';
import type { TimerContext } from './context.ts';
import { deliver } from './delivery/expiration.ts';
import { type DeclaredSchedule, draftSchedule } from './schedules/declared.ts';
import { describeNeverDue } from './stored/describe.ts';
import { readDetails } from './stored/details.ts';
import { labelOfLane, scheduleLane, timeoutLane } from './stored/lanes.ts';
import type { Timer } from './timer.ts';

/** A component, as far as timers are concerned. */
export interface TimerOwner {
  name: string;
  /** How many of the timers that it creates may be in their callback at once. */
  concurrency: number;
  timeout?: Receiver<Timer>;
  schedules: (DeclaredSchedule & { receiver: Receiver<Timer> })[];
}

export interface OwnedSchedule {
  readonly store: Store;
  /** Among the schedules of its method. */
  readonly position: number;
  /** Numbered by `position`, unless `StoredSchedules` finds that a persistent schedule belongs in another. */
  lane: Lane;
  readonly receiver: Receiver<Timer>;
  /** Its timer, as it would be if it were created now. */
  newWork(): NewWork;
}

/** An owner's lanes on this node. */
export class Owner {
  readonly lane: Lane;
  readonly schedules: readonly OwnedSchedule[];
  usesVolatile = false;
  private readonly context: TimerContext;
  private readonly declared: TimerOwner;

  constructor(context: TimerContext, declared: TimerOwner) {
    this.context = context;
    this.declared = declared;
    this.lane = timeoutLane(declared.name);
    this.schedules = declared.schedules.map((schedule) => {
      const store = schedule.options.persistent === false ? context.volatileStore : context.store;
      const owned: OwnedSchedule = {
        store,
        position: schedule.position,
        lane: scheduleLane(declared.name, schedule.method, schedule.position),
        receiver: schedule.receiver,
        newWork() {
          const { details, payload } = draftSchedule(schedule, store.now());
          return { id: newId(), lane: owned.lane, dueAt: details.scheduledAt, details, payload };
        },
      };
      return owned;
    });
  }

  get hasTimeout(): boolean {
    return this.declared.timeout !== undefined;
  }

  consume(): void {
    const { timeout, concurrency } = this.declared;
    if (timeout) this.consumeLane(this.context.store, this.lane, concurrency, timeout);
    for (const { store, lane, receiver } of this.schedules) this.consumeLane(store, lane, 1, receiver);
  }

  /** Left until the first non-persistent timer, which most owners never create. */
  consumeVolatile(): void {
    const { timeout, concurrency } = this.declared;
    if (this.usesVolatile || !timeout) return;
    detached(() => this.consumeLane(this.context.volatileStore, this.lane, concurrency, timeout));
    this.usesVolatile = true;
  }

  warnIfNeverDue(work: NewWork): void {
    const schedule = work.dueAt === NEVER && readDetails(work).schedule;
    if (schedule) this.context.log.warn(describeNeverDue(printable(labelOfLane(work.lane)), schedule));
  }

  /** Once for each kind of doubt, since an application may create any number of schedules from its users' input. */
  warnIfDoubtful(schedule: ScheduleExpression | CronSchedule, now: number): void {
    const doubt = doubtAbout(schedule);
    if (!doubt) return;
    const { name } = this.lane;
    this.context.log.warnOnce(
      `schedule ${doubt.kind} ${name}`,
      `A timer of ${printable(name)}: ${doubt.describe(new Date(now))}`,
    );
  }

  private consumeLane(store: Store, lane: Lane, concurrency: number, receiver: Receiver<Timer>): void {
    const handle = (claim: Claim) => deliver(this.context, store, claim, receiver);
    store.consume({ lane, concurrency, heedsRemovals: true, handle }).start();
  }
}
