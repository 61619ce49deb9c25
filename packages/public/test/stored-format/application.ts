// The application whose stores are recorded. Its names and schedules are in those stores, so they never change.
import { openAdmin } from '@beanery/store';
import { onEnd, recordingLogger } from '@beanery/test-support';
import {
  Clock,
  ConcurrencyManagement,
  Inject,
  MessageDriven,
  Messaging,
  Schedule,
  Singleton,
  Stateful,
  Timeout,
  TimerService,
} from 'beanery';
import { TestContainer } from 'beanery/testing';

const WRITTEN_AT = Date.parse('2024-01-01T00:00:00Z');
const HOUR = 3_600_000;

export const atHour = (hours) => new Date(WRITTEN_AT + hours * HOUR);
export const hourOf = (date) => (date.getTime() - WRITTEN_AT) / HOUR;

/** One of each type that the codec keeps. */
export const VALUES = {
  text: 'Ünï "quoted" \'\\ \0 \u{1f375}',
  numbers: [0, -0, 1.5, NaN, Infinity],
  flags: [true, false, null, undefined],
  big: 2n ** 70n,
  date: new Date('1999-12-31T23:59:59.999Z'),
  map: new Map([[1, new Set(['a', 2n])]]),
  pattern: /a+/gi,
  url: new URL('https://example.com/a?b=c'),
  buffer: Buffer.of(0, 255),
  bytes: Uint8Array.of(1, 2, 3),
  floats: Float64Array.of(0.5),
  raw: Uint8Array.of(4).buffer,
  proto: JSON.parse('{"__proto__":1}'),
};

export const ONCE = { attempts: 1 };
export const TWICE = { attempts: 2, delay: '1h' };

@Stateful({ name: 'Seat', maxInstances: 1 })
export class Seat {
  async take() {
    return 'taken';
  }
}

/** Starts a node in virtual time that records its calls. `react` gets each info or body, and decides the outcome. */
export async function startNode({ hour = 0, owners = [], listeners = [], react = (_value) => {}, ...options }) {
  const calls = [];
  const messages = [];
  const record = (clock, owner, timer) => {
    const [at, scheduled] = [clock.now(), timer.getScheduledTime()].map(hourOf);
    calls.push({ owner, info: timer.getInfo(), at, scheduled, attempt: timer.getAttempt() });
    return react(timer.getInfo());
  };

  const owner = (name) => {
    @Singleton({ name })
    @ConcurrencyManagement('BEAN')
    class Owner {
      @Inject(TimerService) timers;
      @Inject(Clock) clock;
      @Timeout async fire(timer) {
        await record(this.clock, name, timer);
      }
    }
    return Owner;
  };

  @Singleton({ name: 'Reports' })
  class Reports {
    @Inject(Clock) clock;

    @Schedule({ hour: 6, timezone: 'Europe/Berlin', info: 'morning' })
    @Schedule('0 7,19 * * *', { timezone: 'UTC', info: 'cron', missed: 'all', retry: TWICE })
    async report(timer) {
      await record(this.clock, 'Reports.report', timer);
    }

    async sweep(timer) {
      await record(this.clock, 'Reports.sweep', timer);
    }
  }

  const listener = (source) => {
    const name = source.subscription ?? source.queue;
    @MessageDriven({ name, concurrency: 1, ...source })
    class Listener {
      @Inject(Clock) clock;
      async onMessage(message) {
        messages.push({ listener: name, at: hourOf(this.clock.now()), ...message });
        return react(message.body);
      }
    }
    return Listener;
  };

  const sweeps = { beanery: { components: { Reports: { methods: { sweep: { interval: '15h' } } } } } };
  const container = new TestContainer({
    components: [
      Seat,
      ...owners.map((name) => (name === 'Reports' ? Reports : owner(name))),
      ...listeners.map(listener),
    ],
    config: owners.includes('Reports') ? sweeps : {},
    now: atHour(hour),
    logger: recordingLogger(),
    ...options,
  });
  onEnd(() => container.stop({ timeout: 0 }));
  await container.start();
  return {
    container,
    calls,
    messages,
    messaging: container.get(Messaging),
    timersOf: (name) => container.get(name).timers,
  };
}

/** Does what an operator does with the `beanery` command. */
export async function operate(url, application, work) {
  const admin = await openAdmin({ url, application });
  try {
    return await work(admin);
  } finally {
    await admin.close();
  }
}

export async function shiftTimer(admin, timer, transition) {
  const [work] = await admin.works([timer.getHandle()]);
  await admin.shift(work, transition);
}
