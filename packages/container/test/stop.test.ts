import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { freshStore, onEnd, signal, spawnProgram, tempDir } from '@beanery/test-support';
import {
  Asynchronous,
  Clock,
  ComponentContext,
  Container,
  Dependent,
  Inject,
  Lock,
  MessageDriven,
  Messaging,
  OnDeployed,
  OnStopping,
  PostConstruct,
  PreDestroy,
  Singleton,
  Stateless,
  Timeout,
  TimerService,
} from 'beanery';
import { expect, test, vi } from 'vitest';
import { codeOf, containerOf, failureOf, started, turn } from './support.ts';

test('START-09 stop runs @OnStopping, refuses new calls, drains, then destroys', async () => {
  const events = [];
  const [stopping, finish] = [signal(), signal()];
  @Stateless
  class Helper {
    async help() {
      events.push('helped');
    }
  }
  @Singleton
  class Worker {
    @Inject(Helper) helper;
    async work() {
      await finish.promise;
      await this.helper.help();
      return 'done';
    }
    @OnStopping stopping() {
      events.push('stopping');
      stopping.resolve();
    }
    @PreDestroy destroy() {
      events.push('destroyed');
    }
  }
  const container = await started([Worker, Helper]);
  const work = container.get(Worker).work();
  const stopped = container.stop();
  await stopping.promise;
  await turn();
  expect(container.state).toBe('stopping');
  expect(await codeOf(container.get(Helper).help())).toBe('ILLEGAL_STATE');
  finish.resolve();
  await stopped;
  expect(await work).toBe('done');
  expect(events).toEqual(['stopping', 'helped', 'destroyed']);
  expect(container.state).toBe('stopped');
  expect(await codeOf(container.get(Worker).work())).toBe('ILLEGAL_STATE');
});

test('START-09 outside calls are still served while @OnStopping runs', async () => {
  const [stopping, served] = [signal(), signal()];
  @Singleton
  class Server {
    @OnStopping close() {
      stopping.resolve();
      return served.promise;
    }
    async handle() {
      return 'served';
    }
  }
  const container = await started([Server]);
  const stopped = container.stop();
  await stopping.promise;
  expect(await container.get(Server).handle()).toBe('served');
  served.resolve();
  await stopped;
});

test('START-09 at the timeout, work is aborted, cannot commit, and is handed back with no attempt used', async () => {
  const store = await freshStore('sqlite');
  const running = signal();
  const counts = [];
  @MessageDriven({ queue: 'slow' })
  class Slow {
    @Inject(ComponentContext) context;
    async onMessage({ deliveryCount }) {
      counts.push(deliveryCount);
      if (counts.length > 1) return;
      running.resolve();
      await new Promise((resolve) => this.context.signal.addEventListener('abort', resolve));
    }
  }
  @Singleton
  class Writer {
    @Inject(ComponentContext) context;
    @Inject(Messaging) messaging;
    async write() {
      await this.messaging.send('slow', 'never committed');
      await new Promise((resolve) => this.context.signal.addEventListener('abort', resolve));
    }
  }
  const first = await started([Slow, Writer], { store });
  await first.get(Messaging).send('slow', 1);
  await running.promise;
  const [holder, waiter] = [codeOf(first.get(Writer).write()), codeOf(first.get(Writer).write())];
  await first.stop({ timeout: 20 });
  expect([await holder, await waiter]).toEqual(['TRANSACTION_ROLLED_BACK', 'ILLEGAL_STATE']);
  expect(first.logged('warn').join()).toMatch(/aborts what is still running.*Slow\.onMessage/);

  await (await started([Slow], { store })).settle();
  expect(counts).toEqual([1, 1]);
});

test.each([
  [30_000, undefined],
  [45_000, { timeout: '45s' }],
])('START-09 the drain lasts %i ms under the options %j', async (millis, options) => {
  const running = signal();
  @Singleton
  class Worker {
    @Inject(ComponentContext) context;
    async work() {
      running.resolve(this.context.signal);
      await once(this.context.signal, 'abort');
    }
  }
  const container = await started([Worker]);
  const work = container
    .get(Worker)
    .work()
    .catch(() => {});
  const aborting = await running.promise;
  // A stop counts real time, also in a TestContainer.
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onEnd(() => vi.useRealTimers());
  const stopped = container.stop(options);
  await vi.advanceTimersByTimeAsync(millis - 1);
  expect(aborting.aborted).toBe(false);
  await vi.advanceTimersByTimeAsync(1);
  expect(aborting.aborted).toBe(true);
  await Promise.all([work, stopped]);
});

test('with a timeout of -1, a stop waits for the work in flight', async () => {
  const finish = signal();
  @Singleton
  class Worker {
    @Inject(ComponentContext) context;
    async work() {
      await finish.promise;
      return this.context.signal.aborted;
    }
  }
  const container = await started([Worker]);
  const work = container.get(Worker).work();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onEnd(() => vi.useRealTimers());
  const stopped = container.stop({ timeout: -1 });
  await vi.advanceTimersByTimeAsync(3_600_000);
  finish.resolve();
  expect(await work).toBe(false);
  await stopped;
});

test('START-09 no timer fires once the stop has begun', async () => {
  const fired = [];
  @Singleton
  class Owner {
    @Inject(TimerService) timers;
    @PreDestroy async destroy() {
      await this.timers.createSingleActionTimer(0);
      for (let turns = 0; turns < 20; turns++) await turn();
      fired.push('destroyed');
    }
    @Timeout @Lock('NONE') fire() {
      fired.push('timer');
    }
  }
  const store = await freshStore('sqlite');
  await (await started([Owner], { store })).stop();
  expect(fired).toEqual(['destroyed']);
  await (await started([Owner], { store })).settle();
  expect(fired).toEqual(['destroyed', 'timer']);
});

test('START-09 timers that still wait for their lock are handed back, and not begun', async () => {
  const attempts = [];
  const release = signal();
  @Singleton
  class Owner {
    @Inject(TimerService) timers;
    async arm() {
      for (const info of [1, 2, 3]) await this.timers.createSingleActionTimer(0, { info });
    }
    @Timeout async fire(timer) {
      attempts.push(timer.getAttempt());
      await release.promise;
    }
  }
  const store = await freshStore('sqlite');
  const first = await started([Owner], { store, patience: 10 });
  await first.get(Owner).arm();
  await first.advance(0);
  const stopped = first.stop();
  await turn();
  release.resolve();
  await stopped;
  expect(attempts).toEqual([1]);
  await (await started([Owner], { store })).settle();
  expect(attempts).toEqual([1, 1, 1]);
});

test('START-09 the drain waits for queued asynchronous calls', async () => {
  const done = [];
  @Singleton
  class Mailer {
    @Asynchronous async send(index) {
      await turn();
      done.push(index);
    }
  }
  const container = await started([Mailer], { executors: { default: { concurrency: 1 } } });
  for (const index of [1, 2, 3]) container.get(Mailer).send(index);
  await container.stop();
  expect(done).toEqual([1, 2, 3]);
});

test('START-09 stopping twice, or before the start, is safe', async () => {
  let destroyed = 0;
  @Singleton
  class Once {
    @PreDestroy destroy() {
      destroyed++;
    }
  }
  const container = await started([Once]);
  await Promise.all([container.stop(), container.stop()]);
  await container.stop();
  expect(destroyed).toBe(1);

  const unstarted = containerOf([Once]);
  await unstarted.stop();
  expect(unstarted.state).toBe('stopped');
  expect(await codeOf(unstarted.start())).toBe('ILLEGAL_STATE');
});

test('START-09 a stop during the start lets the step under way end, and starts no more', async () => {
  const events = [];
  const [reached, go] = [signal(), signal()];
  @Singleton
  class Slow {
    @PostConstruct async init() {
      reached.resolve();
      await go.promise;
    }
    @OnDeployed deployed() {
      events.push('deployed');
    }
    @PreDestroy destroy() {
      events.push('destroyed');
    }
  }
  @Singleton
  class Never {
    constructor() {
      events.push('constructed');
    }
  }
  const container = containerOf([Slow, Never]);
  const starting = failureOf(container.start());
  await reached.promise;
  const stopped = container.stop();
  go.resolve();
  await stopped;
  expect((await starting).message).toMatch(/stopped before it had started/);
  expect([container.state, events]).toEqual(['stopped', ['destroyed']]);
});

test('START-09 a stop does not wait past its timeout for a @PostConstruct, and destroys it if it ends later', async () => {
  const [reached, go, destroyed] = [signal(), signal(), signal()];
  @Singleton
  class Stuck {
    @PostConstruct async init() {
      reached.resolve();
      await go.promise;
    }
    @PreDestroy destroy() {
      destroyed.resolve('destroyed');
    }
  }
  const container = containerOf([Stuck]);
  const starting = codeOf(container.start());
  await reached.promise;
  await container.stop({ timeout: 0 });
  expect(await starting).toBe('DEPLOYMENT_FAILED');
  go.resolve();
  expect(await destroyed.promise).toBe('destroyed');
});

test('START-09 a stop that follows start() at once constructs nothing', async () => {
  let constructed = 0;
  @Singleton
  class Counted {
    place = constructed++;
  }
  const container = containerOf([Counted]);
  const [starting] = await Promise.all([codeOf(container.start()), container.stop()]);
  expect([starting, constructed, container.state]).toEqual(['DEPLOYMENT_FAILED', 0, 'stopped']);
});

test('START-09 a component can stop its own container', async () => {
  @Singleton
  class Admin {
    async shutDown() {
      await container.stop();
      return 'asked';
    }
  }
  const container = new Container({ components: [Admin], store: 'sqlite::memory:' });
  onEnd(() => container.stop());
  await container.start();
  expect(await container.get(Admin).shutDown()).toBe('asked');
  await container.stop();
  expect(container.state).toBe('stopped');
});

test('START-09 nothing keeps the process alive after the stop', async () => {
  const program = spawnProgram(new URL('programs/stops-with-work-left.ts', import.meta.url), { cwd: tempDir() });
  expect((await program.exited).code).toBe(0);
  expect(program.lines).toEqual(['stopped']);
});

test('START-09 a handler that throws as soon as it is aborted has still used no attempt', async () => {
  const began = signal();
  const deliveries = [];
  @MessageDriven({ queue: 'work' })
  class Worker {
    @Inject(ComponentContext) context;
    async onMessage({ deliveryCount }) {
      if (deliveries.push(deliveryCount) > 1) return;
      began.resolve();
      await once(this.context.signal, 'abort');
      throw new Error('aborted');
    }
  }
  @Singleton
  class Farewell {
    @Inject(Messaging) messaging;
    // Keeps the store open for one more commit, which a failed attempt would share.
    @PreDestroy async destroy() {
      await this.messaging.send('farewells', 1);
    }
  }
  const store = await freshStore('sqlite');
  const first = await started([Worker, Farewell], { store });
  await first.get(Messaging).send('work', 1);
  await began.promise;
  await first.stop({ timeout: 0 });
  await (await started([Worker], { store })).advance('1h');
  expect(deliveries).toEqual([1, 1]);
});

test('START-09 @OnStopping runs on dependents first, and what get() made is destroyed before what it uses', async () => {
  const events = [];
  class Noting {
    @OnStopping stopping() {
      events.push(`${this.constructor.name} stopping`);
    }
    @PreDestroy destroy() {
      events.push(`${this.constructor.name} destroyed`);
    }
  }
  @Singleton
  class Cache extends Noting {}
  @Singleton
  class Server extends Noting {
    @Inject(Cache) cache;
  }
  @Dependent
  class Client {
    @Inject(Server) server;
    @PreDestroy destroy() {
      events.push('Client destroyed');
    }
  }
  const container = await started([Server, Client, Cache]);
  container.get(Client);
  await container.stop();
  expect(events).toEqual([
    'Server stopping',
    'Cache stopping',
    'Client destroyed',
    'Server destroyed',
    'Cache destroyed',
  ]);
});

test('a signal taken in a lifecycle callback aborts at the stop', async () => {
  @Singleton
  class Poller {
    @Inject(ComponentContext) context;
    @Inject(Clock) clock;
    @PostConstruct init() {
      this.signal = this.context.signal;
      this.sleeping = failureOf(this.clock.sleep('1 hour'));
    }
  }
  const container = await started([Poller]);
  const poller = container.get(Poller);
  expect(poller.signal.aborted).toBe(false);
  await container.stop();
  expect(await poller.sleeping).toBe(poller.signal.reason);
});

test('after a failed start, @OnStopping undoes the @OnDeployed methods that had run', async () => {
  const events = [];
  const server = (name, fails) => {
    @Singleton({ name })
    class Server {
      @OnDeployed listen() {
        if (fails) throw new Error('port in use');
      }
      @OnStopping close() {
        events.push(name);
      }
    }
    return Server;
  };
  await failureOf(containerOf([server('listening', false), server('broken', true)]).start());
  expect(events).toEqual(['listening']);
});

test('after a failed start, an async @OnStopping ends and commits before anything is destroyed', async () => {
  const events = [];
  @Singleton
  class Server {
    @Inject(ComponentContext) context;
    @OnDeployed listen() {}
    @OnStopping async close() {
      this.context.afterCompletion((committed) => events.push(committed ? 'committed' : 'rolled back'));
      await promisify(execFile)(process.execPath, ['--version']);
    }
    @PreDestroy destroy() {
      events.push('destroyed');
    }
  }
  @Singleton
  class Broken {
    @OnDeployed listen() {
      throw new Error('port in use');
    }
  }
  const container = containerOf([Server, Broken]);
  await failureOf(container.start());
  expect([events, container.logged('error')]).toEqual([['committed', 'destroyed'], []]);
});

test('Hazard: what a @PreDestroy uses is still alive', async () => {
  @Singleton
  class File {
    lines = [];
    async write(line) {
      this.lines.push(line);
    }
    @PreDestroy close() {
      this.lines.push('closed');
    }
  }
  @Singleton
  class Writer {
    @Inject(File) file;
    @PreDestroy async flush() {
      await this.file.write('flushed');
    }
  }
  const container = await started([Writer, File]);
  await container.stop();
  expect(container.get(File).lines).toEqual(['flushed', 'closed']);
});

test('ERR-09 an error from @PreDestroy or @OnStopping is logged, and the rest is still destroyed', async () => {
  const events = [];
  @Singleton
  class Base {
    @PreDestroy destroy() {
      events.push('base');
    }
  }
  @Singleton
  class Broken {
    @Inject(Base) base;
    @OnStopping stopping() {
      throw new Error('cannot close');
    }
    @PreDestroy async destroy() {
      throw new Error('cannot flush');
    }
  }
  const container = await started([Broken, Base]);
  await container.stop();
  expect(events).toEqual(['base']);
  expect(container.logged('error').join('\n')).toMatch(
    /Broken\.stopping[^]*cannot close[^]*Broken\.destroy[^]*cannot flush/,
  );
});
