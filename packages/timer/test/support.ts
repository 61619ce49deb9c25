import { onEnd, recordingLogger } from '@beanery/test-support';
import {
  Clock,
  ComponentContext,
  ConcurrencyManagement,
  Container,
  Database,
  Inject,
  Schedule,
  Singleton,
  Timeout,
  TimerService,
} from 'beanery';
import { TestContainer } from 'beanery/testing';
import { expect } from 'vitest';

/** A Monday. */
export const START = Date.parse('2030-01-07T00:00:00Z');
export const MINUTE = 60_000;

/** The instant that many minutes after START. */
export const at = (minutes) => new Date(START + minutes * MINUTE);
export const minutesOf = (date) => (date.getTime() - START) / MINUTE;
export const coded = (code) => expect.objectContaining({ code });

/** Starts a container in virtual time, or with `real` on the system's clock. */
export async function start({ real = false, now = at(0), ...options }) {
  const logger = recordingLogger();
  const container = real ? new Container({ logger, ...options }) : new TestContainer({ now, logger, ...options });
  onEnd(() => container.stop({ timeout: '1s' }));
  await container.start();
  const logged = (level) => logger.lines.filter((line) => line.level === level).map((line) => line.message);
  return { container, logged };
}

/**
 * Deploys one component, named Owner, that records its callbacks and takes no lock.
 * `schedules` maps the methods `first` and `second` to a @Schedule's argument.
 */
export async function deploy({ onTimeout, owner = 'Owner', schedules = {}, components = [], ...options } = {}) {
  const calls = [];
  const scheduled = (method) => (schedules[method] ? Schedule({ timezone: 'UTC', ...schedules[method] }) : () => {});

  @Singleton({ name: owner })
  @ConcurrencyManagement('BEAN')
  class Owner {
    @Inject(TimerService) timers;
    @Inject(ComponentContext) context;
    @Inject(Clock) clock;
    @Inject(Database) db;

    @Timeout
    async timeout(timer) {
      await this.record('timeout', timer);
    }

    @scheduled('first')
    async first(timer) {
      await this.record('first', timer);
    }

    @scheduled('second')
    async second(timer) {
      await this.record('second', timer);
    }

    async record(method, timer) {
      calls.push({
        method,
        info: timer.getInfo(),
        at: minutesOf(this.clock.now()),
        scheduled: minutesOf(timer.getScheduledTime()),
        attempt: timer.getAttempt(),
      });
      await onTimeout?.(timer, this);
    }
  }

  const started = await start({ components: [Owner, ...components], ...options });
  const { timers, db } = started.container.get(Owner);
  const seen = (field) => calls.map((call) => call[field]);
  return { ...started, timers, db, calls, seen };
}

export const infosOf = (timers) => timers.map((timer) => timer.getInfo());

/** The result of `work`, or the code of its error. */
export function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    return error.code;
  }
}

export class Undo extends Error {}

/** Runs `work` in a transaction that then rolls back. */
export async function rolledBack(container, work) {
  const transaction = container.transaction(async () => {
    await work();
    throw new Undo();
  });
  await expect(transaction).rejects.toBeInstanceOf(Undo);
}
