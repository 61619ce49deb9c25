import {
  checkInteger,
  checkOptions,
  checkText,
  createLog,
  type Duration,
  InvalidArgumentError,
  type Logger,
  show,
  systemClock,
  toMillis,
} from '@beanery/core';
import { DEFAULT_APPLICATION, type RetryPolicy } from '@beanery/store';
import { isTimerId } from '../service/handles.ts';
import type { TimerService } from '../timer-service.ts';
import type { Timer } from '../timer.ts';

/** What a callback is given beside its timer. */
export interface TimeoutContext {
  /** The service. What the callback does with it commits when the callback returns, and is undone if it throws. */
  readonly timers: TimerService;
  /** Aborts when the lease is lost, or when `stop()` has waited for its whole timeout. */
  readonly signal: AbortSignal;
}

/** The time that a standalone timer service goes by. Instants are milliseconds since 1970. */
export interface TimerClock {
  now(): number;
  /** Calls back once `now()` has reached `instant`: never sooner, and never from within this call. */
  at(instant: number, callback: () => void): { cancel(): void };
}

/** The options of `startTimerService`. */
export interface TimerServiceOptions<Info = unknown> {
  /** Whose timers these are, as a component's name says in a container. Services with one owner share their timers. */
  owner: string;
  /** Called for each expiration. If it throws or rejects, it is retried. */
  onTimeout(timer: Timer<Info>, context: TimeoutContext): unknown;
  /** `'sqlite:PATH'`, `'sqlite::memory:'` or `'postgres://…'`. Default: a SQLite file under `.beanery/`. */
  store?: string;
  /** The application's name, which separates applications that share one database. Default `'app'`. */
  name?: string;
  /** The most callbacks that run at once. Default 10. */
  concurrency?: number;
  /** The policy of timers that have none of their own. */
  retry?: RetryPolicy;
  /** Default: the system's clock, or on PostgreSQL the database's. */
  clock?: TimerClock;
  /** Gives each timer its id, which is also its handle: never used before, and 1 to 128 of `A-Z a-z 0-9 _ . : -`. */
  generateId?: () => string;
  /** How long a timer claimed by a silent process stays claimed. Default 30 s. */
  lease?: Duration;
  /** PostgreSQL's TLS, as `pg` takes it. */
  postgres?: { ssl?: boolean | object };
  /** Default: warnings and errors go to the console. */
  logger?: Logger | false;
}

const OPTIONS = 'owner onTimeout store name concurrency retry clock generateId lease postgres logger'.split(' ');
const LONGEST_NAME = 200;
const SHORTEST_LEASE = 100;

export function readOptions<Info>(options: TimerServiceOptions<Info>) {
  checkOptions(options ?? null, OPTIONS, "startTimerService's argument");
  const { name = DEFAULT_APPLICATION, concurrency = 10, clock = systemClock, generateId, logger } = options;
  checkFunction(options.onTimeout, 'onTimeout');
  checkFunction(clock?.now, 'clock.now');
  checkFunction(clock.at, 'clock.at');
  checkOptions(options.postgres, ['ssl'], 'postgres');
  if (generateId !== undefined) checkFunction(generateId, 'generateId');

  return {
    owner: checkText(options.owner, 'owner', LONGEST_NAME),
    application: checkText(name, 'name', LONGEST_NAME),
    concurrency: checkInteger(concurrency, 'concurrency', 1),
    lease: checkInteger(toMillis(options.lease ?? '30s', 'lease'), 'lease, in milliseconds,', SHORTEST_LEASE),
    clock,
    log: createLog(logger),
    generateId: generateId && (() => checkId(generateId())),
  };
}

function checkFunction(value: unknown, what: string): void {
  if (typeof value !== 'function') throw new InvalidArgumentError(`${what} must be a function, not ${show(value)}.`);
}

function checkId(id: unknown): string {
  if (isTimerId(id)) return id;
  throw new InvalidArgumentError(`generateId gave ${show(id)}, but an id is 1 to 128 of A-Z a-z 0-9 _ . : and -.`);
}
