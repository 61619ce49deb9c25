import { inspect } from 'node:util';
import { signal } from '@beanery/test-support';
import {
  Asynchronous,
  ComponentContext,
  ConcurrencyManagement,
  Dependent,
  Inject,
  Lock,
  MessageDriven,
  Messaging,
  PostConstruct,
  RequestScoped,
  Singleton,
  Stateful,
  Stateless,
  Timeout,
  TimerService,
  TransactionAttribute,
} from 'beanery';
import { expect, test } from 'vitest';
import { codeOf, containerOf, failureOf, started, turn } from './support.ts';

test('SINGLE-01 one instance for each container, even when first calls race, and it keeps its fields', async () => {
  let constructed = 0;
  @Singleton
  class Counter {
    count = 0;
    constructor() {
      constructed++;
    }
    async next() {
      return ++this.count;
    }
  }
  const container = containerOf([Counter]);
  const starting = container.start();
  expect(await Promise.all([1, 2, 3].map(() => container.get(Counter).next()))).toEqual([1, 2, 3]);
  await starting;
  expect(constructed).toBe(1);
  expect(await (await started([Counter])).get(Counter).next()).toBe(1);
});

test.each([
  ['singleton', Singleton],
  ['stateless', Stateless],
  ['stateful', Stateful],
  ['request-scoped', RequestScoped],
  ['dependent', Dependent],
  ['message-driven', MessageDriven({ queue: 'work' })],
])('SINGLE-02 a %s component is constructed, injected, initialised and only then called', async (kind, Kind) => {
  const events = [];
  @Kind
  class Bean {
    @Inject('value') value;
    constructor() {
      events.push(`constructor ${this.value}`);
    }
    @PostConstruct init() {
      events.push(`init ${this.value}`);
    }
    async onMessage() {
      events.push('call');
    }
  }
  const container = await started([Bean], { providers: [{ provide: 'value', useValue: 1 }] });
  if (kind === 'message-driven') await container.get(Messaging).send('work', 1);
  else await container.runInRequest(() => container.get(Bean).onMessage());
  await container.settle();
  expect(events).toEqual(['constructor undefined', 'init 1', 'call']);
});

test.each(['CONTAINER', 'BEAN'])(
  'SINGLE-03 a call during initialisation waits for it (%s concurrency)',
  async (mode) => {
    let call;
    @Singleton
    @ConcurrencyManagement(mode)
    class Slow {
      @Inject(ComponentContext) context;
      @PostConstruct async init() {
        call = this.context.getBusinessObject().read();
        for (let turns = 0; turns < 5; turns++) await turn();
        this.value = 'ready';
      }
      @Asynchronous async read() {
        return this.value;
      }
    }
    await started([Slow]);
    expect(await call).toBe('ready');
  },
);

test('SINGLE-04 the same instance serves on after a system exception from a call or a timeout', async () => {
  @Singleton
  class Fragile {
    @Inject(TimerService) timers;
    failures = 0;
    async fail() {
      this.failures++;
      throw new Error('no');
    }
    async arm() {
      await this.timers.createSingleActionTimer(0, { retry: { attempts: 1 } });
    }
    @Timeout fire() {
      return this.fail();
    }
  }
  const container = await started([Fragile]);
  await failureOf(container.get(Fragile).fail());
  await container.get(Fragile).arm();
  await container.settle();
  expect(container.get(Fragile).failures).toBe(2);
});

test('SINGLE-05 references to a singleton or a stateless bean are equal, stateful ones only for one session', async () => {
  @Singleton
  class One {}
  @Stateless
  class Pooled {}
  @Stateful
  class Session {
    @Inject(ComponentContext) context;
    self() {
      return this.context.getBusinessObject();
    }
  }
  @Singleton
  class User {
    @Inject(One) one;
    @Inject('Pooled') pooled;
  }
  const container = await started([One, Pooled, Session, User]);
  expect(container.get(User).one).toBe(container.get('One'));
  expect(container.get(User).pooled).toBe(container.get(Pooled));
  const session = container.get(Session);
  expect(session.self() === session).toBe(true);
  expect(container.get(Session) === session).toBe(false);
});

test('SINGLE-06 a call that loops back from its own initialisation fails', async () => {
  @Singleton
  class Other {
    @Inject(() => Looper, { lazy: true }) looper;
    async callBack() {
      await this.looper.use();
    }
  }
  @Singleton
  class Looper {
    @Inject(Other) other;
    @Inject(ComponentContext) context;
    @PostConstruct async init() {
      this.codes = [await codeOf(this.context.getBusinessObject().use()), await codeOf(this.other.callBack())];
    }
    async use() {}
  }
  expect((await started([Looper, Other])).get(Looper).codes).toEqual(['ILLEGAL_LOOPBACK', 'ILLEGAL_LOOPBACK']);
});

test('SINGLE-07 a reference stands in for its instance', async () => {
  const doubled = (method) =>
    function (...args) {
      return 2 * method.apply(this, args);
    };
  class Base {}
  @Singleton
  class Account extends Base {
    owner = 'ada';
    #balance = 5;
    get balance() {
      return this.#balance;
    }
    set balance(value) {
      this.#balance = value;
    }
    @Lock('READ') @doubled twice() {
      return this.#balance;
    }
    whose() {
      return this.owner;
    }
  }
  const account = (await started([Account])).get(Account);
  expect([account instanceof Account, account instanceof Base, account.constructor]).toEqual([true, true, Account]);
  expect((await Promise.resolve(account)) === account).toBe(true);
  account.owner = 'grace';
  account.balance = 7;
  expect([account.whose(), account.balance, account.twice()]).toEqual(['grace', 7, 14]);
  expect([Object.keys(account), 'owner' in account, JSON.stringify(account)]).toEqual([
    ['owner'],
    true,
    '{"owner":"grace"}',
  ]);
  expect(inspect(account)).toMatch(/^Account/);
  const { whose } = account;
  expect([whose(), whose]).toEqual(['grace', account.whose]);
});

test('SINGLE-07 this.method() bypasses the container', async () => {
  @Singleton
  class Bean {
    @Lock('READ') async outer() {
      return this.inner();
    }
    @Lock('WRITE') @TransactionAttribute('NEVER') async inner() {
      return 'reached';
    }
  }
  expect(await (await started([Bean])).get(Bean).outer()).toBe('reached');
});

test('SINGLE-07 an async method keeps its lock, and can wait, under a decorator that wraps it', async () => {
  const wrapped = (method) =>
    function (...args) {
      return method.apply(this, args);
    };
  const release = signal();
  @Singleton
  class Bean {
    async hold() {
      await release.promise;
    }
    @wrapped @Lock('WRITE') async waits() {
      return 'ran';
    }
  }
  const bean = (await started([Bean])).get(Bean);
  const calls = [bean.hold(), bean.waits()];
  release.resolve();
  expect(await Promise.all(calls)).toEqual([undefined, 'ran']);
});
