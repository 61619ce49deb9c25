import type { CronSchedule, ScheduleExpression } from '@beanery/calendar';
import {
  checkText,
  type Duration,
  IllegalStateError,
  type Instant,
  InvalidArgumentError,
  isTimestamp,
  PASS_A_DATE,
  PASS_A_LENGTH,
  printable,
  show,
  warnOfTimestamp,
} from '@beanery/core';
import { listBudget, newId, type NewWork, type Page, ReadWatch, type Store, type WorkFilter } from '@beanery/store';
import { currentFrame, TransactionRolledBackError } from '@beanery/transaction';
import type { TimerContext } from '../context.ts';
import { NoSuchTimerError } from '../errors.ts';
import type { Owner } from '../owner.ts';
import type { TimerDetails } from '../stored/details.ts';
import { CONFIG_OPTIONS, draft, every, isPersistent, LONGEST_KEY, onCalendar, once } from '../stored/draft.ts';
import { ownerOfLane } from '../stored/lanes.ts';
import { TimerService } from '../timer-service.ts';
import type { FailedTimer, Timer, TimerConfig, TimerPage } from '../timer.ts';
import { change, countFirst } from './changes.ts';
import { checkCursor, isDoubtful, noteListed, readHandle, readPage } from './handles.ts';
import { StoredTimer } from './stored-timer.ts';

type Source = readonly [Store, WorkFilter];

const BYTES_PER_TIMER = 120;

/** The timers of one owner, or of one of its entities, across the durable and the volatile store. */
export class OwnedTimers extends TimerService {
  readonly #context: TimerContext;
  readonly #owner: Owner;
  readonly #entity: string | undefined;

  constructor(context: TimerContext, owner: Owner, entity?: string) {
    super();
    this.#context = context;
    this.#owner = owner;
    this.#entity = entity;
  }

  createSingleActionTimer<I>(when: Duration | Instant, config?: TimerConfig<I>): Promise<Timer<I>> {
    return this.#create(config, (now) => {
      this.#warnIfTimestamp(when, now, 'when', PASS_A_DATE);
      return once(when, now);
    });
  }

  createIntervalTimer<I>(first: Duration | Instant, interval: Duration, config?: TimerConfig<I>): Promise<Timer<I>> {
    return this.#create(config, (now) => {
      this.#warnIfTimestamp(first, now, 'first', PASS_A_DATE);
      this.#warnIfTimestamp(interval, now, 'interval', PASS_A_LENGTH);
      return every(first, interval, now);
    });
  }

  createCalendarTimer<I>(schedule: ScheduleExpression | CronSchedule, config?: TimerConfig<I>): Promise<Timer<I>> {
    return this.#create(config, (now) => {
      const details = onCalendar(schedule, now);
      this.#owner.warnIfDoubtful(schedule, now);
      return details;
    });
  }

  createTimer<I>(when: Duration | Instant, ...rest: [info: I] | [interval: Duration, info: I]): Promise<Timer<I>> {
    return rest.length === 2
      ? this.createIntervalTimer(when, rest[0], { info: rest[1] })
      : this.createSingleActionTimer(when, { info: rest[0] });
  }

  getTimers(page?: TimerPage): Promise<Timer[]> {
    return this.#listOwn('live', page);
  }

  getFailedTimers(page?: TimerPage): Promise<FailedTimer[]> {
    return this.#listOwn('failed', page);
  }

  async getAllTimers(page?: TimerPage): Promise<Timer[]> {
    if (this.#entity !== undefined) return this.getTimers(page);
    const checked = readPage(page);
    if (isDoubtful(this.#context, page)) await checkCursor(this.#context, checked.after!);
    return this.#list(this.#inBothStores({ kind: 'timer', state: 'live' }), checked);
  }

  async getTimer(handle: string): Promise<Timer> {
    const id = readHandle(handle, 'handle');
    const scope = this.#entity === undefined ? ({ kind: 'timer' } as const) : this.#scope;
    const [timer] = await this.#list([[this.#context.store, { ...scope, id }]]);
    if (timer) return timer;
    const whose = this.#entity === undefined ? '' : ` of the entity ${show(this.#entity)}`;
    throw new NoSuchTimerError(
      `No timer${whose} has the handle ${show(id)}. It may have been cancelled or replaced, or have made its last call.`,
    );
  }

  async findTimer(key: string): Promise<Timer | undefined> {
    const filter: WorkFilter = { ...this.#scope, key: checkText(key, 'key', LONGEST_KEY), state: 'live' };
    return (await this.#list(this.#inBothStores(filter)))[0];
  }

  forEntity(id: string): TimerService {
    return new OwnedTimers(this.#context, this.#owner, checkText(id, 'The entity id', LONGEST_KEY));
  }

  async cancelAll(): Promise<number> {
    const sources = this.#inBothStores(this.#scope);
    if (this.#entity === undefined) {
      for (const { store, lane } of this.#owner.schedules) sources.push([store, lane]);
    }
    const remove = ([store, filter]: Source) => change(this.#context, store, 'remove', filter);
    const counts = await this.#atomically(() => Promise.all(sources.map(remove)));
    return counts.reduce((sum, count) => sum + count);
  }

  get #scope(): WorkFilter {
    return this.#entity === undefined ? this.#owner.lane : { ...this.#owner.lane, entity: this.#entity };
  }

  async #create<I>(config: TimerConfig<I> | undefined, timing: (now: number) => TimerDetails): Promise<Timer<I>> {
    const context = this.#context;
    const owner = this.#owner;
    const { lane } = owner;
    if (!owner.hasTimeout) {
      throw new IllegalStateError(
        `${printable(lane.name)} has no method for a timer to call. Mark one with @Timeout, or add ejbTimeout(timer).`,
      );
    }
    const persistent = isPersistent(config, CONFIG_OPTIONS);
    const store = persistent ? context.store : context.volatileStore;
    const { key, details, payload } = draft(timing(store.now()), config);
    const trace = context.telemetry.capture();
    if (trace) details.trace = trace;
    const id = (context.generateId ?? newId)();
    const work: NewWork = { id, lane, dueAt: details.scheduledAt, key, entity: this.#entity, details, payload };
    owner.warnIfNeverDue(work);
    if (!persistent) owner.consumeVolatile();
    const needsCare = context.generateId !== undefined || (key !== undefined && owner.usesVolatile);
    const written = needsCare ? this.#atomically(() => this.#addWithCare(store, work)) : add(store, work);
    if (written) await written;
    return new StoredTimer(context, store, work);
  }

  #warnIfTimestamp(given: unknown, now: number, argument: string, remedy: string): void {
    if (!isTimestamp(given, now)) return;
    warnOfTimestamp(
      this.#context.log,
      given,
      `\`${argument}\` for a timer of ${printable(this.#owner.lane.name)}`,
      remedy,
    );
  }

  /** For a key whose timer may be in the other store, and for a user's id, which the store would drop if taken. */
  async #addWithCare(store: Store, work: NewWork): Promise<void> {
    const { id, key, lane } = work;
    const context = this.#context;
    const other = store === context.store ? context.volatileStore : context.store;
    const taken = context.generateId && countFirst(context, store, { id });
    if (key !== undefined) void other.write([{ type: 'remove', filter: { ...lane, key, state: 'live' } }]);
    void add(store, work);
    if (await taken) throw new InvalidArgumentError(`generateId gave ${show(id)}, an id that is already in use.`);
  }

  /** Runs `work` at once, in the current transaction or else in one of its own. */
  #atomically<Result>(work: () => Result): Result | Promise<Awaited<Result>> {
    const { transactions } = this.#context;
    const frame = currentFrame();
    if (transactions.current()) return work();
    const undecided = transactions.undecidedIn(frame);
    if (undecided?.status === 'committing') {
      return undecided.whenDecided(frame!).then(() => this.#atomically(work)) as Promise<Awaited<Result>>;
    }
    frame?.noteAutocommit();
    return transactions.run(`TimerService of ${this.#owner.lane.name}`, work).catch((error: unknown) => {
      // The caller began no transaction, so what it needs to hear is why the store refused.
      throw error instanceof TransactionRolledBackError ? error.cause : error;
    });
  }

  #inBothStores(filter: WorkFilter): Source[] {
    return [
      [this.#context.store, filter],
      [this.#context.volatileStore, filter],
    ];
  }

  async #listOwn(state: 'live' | 'failed', given: TimerPage | undefined): Promise<StoredTimer[]> {
    const page = readPage(given);
    if (isDoubtful(this.#context, given)) await checkCursor(this.#context, page.after!);
    const sources = this.#inBothStores({ ...this.#scope, state });
    if (this.#entity !== undefined) return this.#list(sources, page);
    const { name } = this.#owner.lane;
    // The store is asked, since other nodes may declare schedules that this one does not.
    for (const store of [this.#context.store, this.#context.volatileStore]) {
      for (const lane of await store.lanes('timer')) {
        if (lane.name !== name && ownerOfLane(lane) === name) sources.push([store, { ...lane, state }]);
      }
    }
    return this.#list(sources, page);
  }

  async #list(sources: Source[], page: Page = {}): Promise<StoredTimer[]> {
    const budget = listBudget();
    const infos = new ReadWatch('The infos of this list', 'Read it in shorter pages, with `limit` and `after`.');
    const timers: StoredTimer[] = [];
    const collect = async ([store, filter]: Source) => {
      for (const work of await store.find(filter, page)) {
        budget.take(BYTES_PER_TIMER);
        noteListed(this.#context, work.id);
        timers.push(new StoredTimer(this.#context, store, work, undefined, infos));
      }
    };
    await Promise.all(sources.map(collect));
    return timers.sort((a, b) => (StoredTimer.idOf(a)! < StoredTimer.idOf(b)! ? -1 : 1)).slice(0, page.limit);
  }
}

function add(store: Store, work: NewWork): Promise<void> | undefined {
  return store.write([{ type: 'add', work, onKey: 'replace' }]);
}
