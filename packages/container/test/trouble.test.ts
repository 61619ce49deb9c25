import { freshStore, onEnd, recordingLogger, signal, spawnProgram } from '@beanery/test-support';
import {
  Asynchronous,
  Clock,
  Container,
  Inject,
  MessageDriven,
  Messaging,
  Schedule,
  Singleton,
  TimeLimit,
  Timeout,
  TransactionTimeout,
} from 'beanery';
import { describe, expect, test, vi } from 'vitest';
import { problemsOf, started } from './support.ts';

describe('background work past its limit', () => {
  test.each([TimeLimit, TransactionTimeout])('is warned of where it does not end (%#)', async (Limit) => {
    const go = signal();
    @Singleton
    class Jobs {
      @Schedule('0 * * * *') @Limit('30s') async poll() {
        await go.promise;
      }
    }
    const container = await started([Jobs], { patience: 10 });
    await container.advance('1h 1m');
    expect(container.logged('warn')).toEqual([expect.stringMatching(/^Jobs\.poll has not ended.*30 s.*signal/)]);
    go.resolve();
  });

  test('is not, where it heeds its signal', async () => {
    @Singleton
    class Jobs {
      @Inject(Clock) clock;
      @Asynchronous @TimeLimit('30s') async poll() {
        await this.clock.sleep('1h');
      }
    }
    const container = await started([Jobs]);
    const outcome = container
      .get(Jobs)
      .poll()
      .catch(({ code }) => code);
    await container.advance('1h');
    expect([await outcome, container.logged('warn')]).toEqual(['TIME_LIMIT', []]);
  });
});

describe('a generated name', () => {
  function named(name, options) {
    @Singleton(options)
    class Reminders {
      @Timeout async due() {}
    }
    return Object.defineProperty(Reminders, 'name', { value: name });
  }

  test.each(['e', 'Xr', 'Reminders$1', '_Reminders'])(
    'such as %s is warned of where timers are stored under it',
    async (name) => {
      const container = await started([named(name)]);
      expect(container.logged('warn')).toEqual([expect.stringContaining(`look minified or generated: ${name}.`)]);
    },
  );

  test('is harmless where a name is given, or nothing is stored', async () => {
    @Singleton
    class t {}
    expect((await started([named('e', { name: 'Reminders' }), t])).logged('warn')).toEqual([]);
  });

  test('is named as the cause where two components share it', async () => {
    expect(await problemsOf([named('e'), named('e')])).toContain('If a minifier made the name');
  });
});

test('a stored subscription is warned of only where no live node serves it', async () => {
  @MessageDriven({ topic: 'orders' })
  class Audit {
    async onMessage() {}
  }
  const store = await freshStore('sqlite');
  const worker = await started([Audit], { store });
  expect((await started([], { store })).logged('warn')).toEqual([]);
  await worker.stop();
  const renamed = await started([], { store });
  expect(renamed.logged('warn')).toEqual([expect.stringMatching(/"Audit" of the topic "orders".*removeSubscription/)]);
  await renamed.get(Messaging).removeSubscription('orders', 'Audit');
  expect((await started([], { store })).logged('warn')).toEqual([]);
});

test('a reload is warned of while the old container runs on the same store', async () => {
  const load = () => {
    @Singleton
    class Shop {}
    return Shop;
  };
  const store = await freshStore('sqlite');
  const Shop = load();
  const others = [await started([Shop], { store }), await started([Shop], { store })];
  others.push(await started([load()], { store, name: 'other' }), await started([load()]), await started([load()]));
  expect(others.flatMap((each) => each.logged('warn'))).toEqual([]);
  const reloaded = await started([load()], { store });
  expect(reloaded.logged('warn')).toEqual([expect.stringMatching(/still runs Shop.*hot reload/)]);
  await Promise.all([...others, reloaded].map((each) => each.stop()));
  expect((await started([load()], { store })).logged('warn')).toEqual([]);
});

describe('under fake timers', () => {
  function fakeTimers() {
    vi.useFakeTimers({
      toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'setInterval', 'queueMicrotask', 'Date', 'performance'],
    });
    onEnd(() => vi.useRealTimers());
  }

  test('a TestContainer works', async () => {
    fakeTimers();
    const received = [];
    @MessageDriven({ queue: 'work' })
    class Worker {
      async onMessage({ body }) {
        received.push(body);
      }
    }
    @Singleton
    class Desk {
      @Asynchronous async later() {
        return 'ran';
      }
    }
    const container = await started([Worker, Desk]);
    await container.get(Messaging).send('work', 'now');
    await container.get(Messaging).send('work', 'delayed', { delay: '1h' });
    await container.advance('1h');
    expect([received, await container.get(Desk).later()]).toEqual([['now', 'delayed'], 'ran']);
    await container.stop();
    expect(container.logged('warn')).toEqual([]);
  });

  test('a Container sends and stops, and says that its time stands still', async () => {
    fakeTimers();
    const logger = recordingLogger();
    const container = new Container({ store: 'sqlite::memory:', logger });
    await container.start();
    await container.get(Messaging).send('work', 1);
    await container.stop();
    expect(logger.lines.filter(({ level }) => level === 'warn')).toMatchObject([
      { message: expect.stringMatching(/timers are faked.*TestContainer/) },
    ]);
  });
});

test.each([
  ['gives text', () => ({ get: () => undefined, set() {} })],
  ['is read-only', () => ({ value: undefined, writable: false })],
  ['gives other objects', () => ({ get: () => () => [{}], set() {} })],
])("decorators work where V8's stack API %s", async (_, descriptor) => {
  const before = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  Object.defineProperty(Error, 'prepareStackTrace', { ...descriptor(), configurable: true });
  let type;
  try {
    @Singleton
    class Jobs {
      runs = 0;
      @Schedule('0 * * * *') async poll() {
        this.runs++;
      }
    }
    type = Jobs;
  } finally {
    if (before) Object.defineProperty(Error, 'prepareStackTrace', before);
    else delete Error.prepareStackTrace;
  }
  const container = await started([type]);
  await container.advance('1h');
  expect(container.get(type).runs).toBe(1);
});

test("a library on another copy of the package gets this container's services, with a warning", async () => {
  const program = spawnProgram(new URL('programs/two-copies.ts', import.meta.url));
  await program.exited;
  expect(program.lines).toEqual(['rows: 1, cancelled: true']);
  expect(program.errorLines).toEqual([expect.stringMatching(/decorators of Library.*Two copies of beanery/)]);
});
