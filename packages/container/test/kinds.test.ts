import { onEnd, signal } from '@beanery/test-support';
import {
  Asynchronous,
  Clock,
  ComponentContext,
  Dependent,
  DependsOn,
  Inject,
  MessageDriven,
  Messaging,
  PostConstruct,
  PreDestroy,
  RequestScoped,
  Singleton,
  Stateful,
  StatefulTimeout,
  Stateless,
  TimeLimit,
  Timeout,
  TimerService,
} from 'beanery';
import { expect, test, vi } from 'vitest';
import { codeOf, problemsOf, started, turn } from './support.ts';

test.each([
  ['singleton', Singleton],
  ['stateless', Stateless],
  ['stateful', Stateful],
  ['request-scoped', RequestScoped],
  ['dependent', Dependent],
  ['message-driven', MessageDriven({ queue: 'work' })],
])('START-05 what a %s component names in @DependsOn starts before whatever injects it', async (_, Kind) => {
  const order = [];
  @Singleton
  class Needed {
    place = order.push('needed');
  }
  @Kind
  @DependsOn(Needed)
  class Between {
    async onMessage() {}
  }
  @Singleton
  class User {
    @Inject(Between) between;
    place = order.push('user');
  }
  await started([User, Between, Needed]);
  expect(order).toEqual(['needed', 'user']);
});

test('START-05 a cycle of @DependsOn alone is invalid', async () => {
  @Singleton
  @DependsOn('B')
  class A {}
  @Stateless
  @DependsOn(A)
  class B {}
  expect(await problemsOf([A, B])).toContain('A -> B -> A');
});

test('by default a pool has 64 instances, a listener 10 and an executor 64 places', async () => {
  const inside = { pool: 0, listener: 0, executor: 0 };
  const release = signal();
  const stay = (where) => (inside[where]++, release.promise);
  @Stateless
  class Pooled {
    async run() {
      await stay('pool');
    }
  }
  @Stateless({ poolSize: 100 })
  class Later {
    @Asynchronous async run() {
      await stay('executor');
    }
  }
  @MessageDriven({ queue: 'work' })
  class Listener {
    async onMessage() {
      await stay('listener');
    }
  }
  const container = await started([Pooled, Later, Listener], { patience: 20 });
  const many = Array.from({ length: 70 }, (_, index) => index);
  const calls = many.flatMap(() => [container.get(Pooled).run(), container.get(Later).run()]);
  await container.get(Messaging).sendAll('work', many);
  await container.advance(1);
  expect(inside).toEqual({ pool: 64, listener: 10, executor: 64 });
  release.resolve();
  await Promise.all(calls);
});

test('MSG-17 by default the wait between attempts stops doubling at an hour', async () => {
  const times = [];
  @MessageDriven({ queue: 'work', retry: { attempts: 16 } })
  class Listener {
    @Inject(Clock) clock;
    async onMessage() {
      times.push(this.clock.now().getTime());
      throw new Error('again');
    }
  }
  const container = await started([Listener]);
  await container.get(Messaging).send('work', 1);
  await container.advance('1 day');
  const minutes = (times[15] - times[14]) / 60_000;
  expect(minutes).toBeGreaterThanOrEqual(48);
  expect(minutes).toBeLessThanOrEqual(60);
});

test('STATEFUL-02 STATEFUL-09 calls wait for a slow @PostConstruct, during which the session does not time out', async () => {
  const events = [];
  @Stateful
  @StatefulTimeout('1s')
  class Session {
    @Inject(Clock) clock;
    @PostConstruct async init() {
      await this.clock.sleep('10s');
      events.push('ready');
    }
    @PreDestroy destroy() {
      events.push('destroyed');
    }
    async use(name) {
      events.push(name);
    }
  }
  const container = await started([Session]);
  const session = container.get(Session);
  const calls = Promise.all([session.use('first'), session.use('second')]);
  await turn();
  await container.advance('10s');
  await calls;
  expect(events).toEqual(['ready', 'first', 'second']);
  await container.advance('1s');
  expect(events.at(-1)).toBe('destroyed');
});

test('ASYNC-08 past its @TimeLimit a pooled instance stays taken until the method settles', async () => {
  const release = signal();
  @Stateless({ poolSize: 1 })
  class Limited {
    @TimeLimit('1s') async slow() {
      await release.promise;
    }
    async next() {
      return 'served';
    }
  }
  const container = await started([Limited]);
  const limited = container.get(Limited);
  let served;
  const [slow, next] = [codeOf(limited.slow()), limited.next().then((result) => (served = result))];
  await container.advance('10s');
  expect([await slow, served]).toEqual(['TIME_LIMIT', undefined]);
  release.resolve();
  expect(await next).toBe('served');
});

test('TIMER-08 a stateful component cannot get a TimerService from its context either', async () => {
  @Stateful
  class Session {
    @Inject(ComponentContext) context;
    async ask() {
      return this.context.getTimerService();
    }
  }
  expect(await codeOf((await started([Session])).get(Session).ask())).toBe('ILLEGAL_STATE');
});

test("TIMER-09 the service works in a pooled component's lifecycle callbacks, which have no transaction", async () => {
  const listings = [];
  @Stateless
  class Pooled {
    @Inject(TimerService) timers;
    @Timeout fire() {}
    @PostConstruct @PreDestroy async use() {
      await this.timers.createTimer('1h', listings.length);
      listings.push((await this.timers.getTimers()).map((timer) => timer.getInfo()));
    }
  }
  await (await started([Pooled])).stop();
  expect(listings).toEqual([[0], [0, 1]]);
});

test('a lookup of what is no token is refused alike by the container and by a context', async () => {
  @Singleton
  class Finder {
    @Inject(ComponentContext) context;
    find(token) {
      return this.context.lookup(token);
    }
  }
  const container = await started([Finder]);
  for (const token of [undefined, null, 7, '']) {
    expect(await codeOf(() => container.get(token))).toBe('INVALID_ARGUMENT');
    expect(await codeOf(() => container.get(Finder).find(token))).toBe('INVALID_ARGUMENT');
  }
});

test('many sleeps side by side in one call raise no warning of a leak', async () => {
  @Singleton
  class Poller {
    @Inject(Clock) clock;
    async poll() {
      await Promise.all(Array.from({ length: 20 }, () => this.clock.sleep('1s')));
    }
  }
  const warn = vi.spyOn(process, 'emitWarning');
  onEnd(() => warn.mockRestore());
  const container = await started([Poller]);
  const polled = container.get(Poller).poll();
  await container.advance('1s');
  await polled;
  expect(warn).not.toHaveBeenCalled();
});
