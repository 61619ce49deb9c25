import { EventEmitter, on, once } from 'node:events';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { mock } from 'node:test';
import { inspect } from 'node:util';
import { signal } from '@beanery/test-support';
import {
  AroundInvoke,
  ComponentContext,
  Dependent,
  Inject,
  Interceptors,
  Lock,
  MessageDriven,
  Messaging,
  PostConstruct,
  PreDestroy,
  RequestScoped,
  Singleton,
  Stateful,
  Stateless,
} from 'beanery';
import { ModuleMocker } from 'jest-mock';
import sinon from 'sinon';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, containerOf, started, turn } from './support.ts';

const likeJest = (spyOn) => (object, key, fake) => {
  const spy = spyOn(object, key);
  if (fake) spy.mockImplementation(fake);
  return { calls: () => object[key].mock.calls.length, restore: () => spy.mockRestore() };
};

const SPIES = {
  vitest: likeJest(vi.spyOn),
  Jest: likeJest((object, key) => new ModuleMocker(globalThis).spyOn(object, key)),
  sinon(object, key, fake) {
    if (fake) sinon.stub(object, key).callsFake(fake);
    else sinon.spy(object, key);
    return { calls: () => object[key].callCount, restore: () => object[key].restore() };
  },
  'node:test'(object, key, fake) {
    const spy = fake ? mock.method(object, key, fake) : mock.method(object, key);
    return { calls: () => object[key].mock.callCount(), restore: () => spy.mock.restore() };
  },
};

describe.each(Object.entries(SPIES))('with %s', (_, spyOn) => {
  test.each([Singleton, Stateless, Stateful, RequestScoped])(
    'a method can be spied on, stubbed and restored (%#)',
    async (Kind) => {
      let intercepted = 0;
      class Count {
        @AroundInvoke count(context) {
          intercepted++;
          return context.proceed();
        }
      }
      @Kind
      class Mailer {
        #from = 'shop';
        @Inject(ComponentContext) context;
        @Interceptors(Count) async send(to) {
          return `${this.#from} to ${to}, ${this.context.getRollbackOnly()}`;
        }
        async sendTwice(to) {
          return [await this.send(to), await this.send(to)];
        }
      }
      const container = await started([Mailer]);
      const mailer = container.get(Mailer);
      const spy = spyOn(mailer, 'send');
      await container.runInRequest(async () => {
        expect([await mailer.send('ada'), spy.calls(), intercepted]).toEqual(['shop to ada, false', 1, 1]);
        await mailer.sendTwice('bob');
        expect([spy.calls(), intercepted]).toEqual([3, 1]);
        spy.restore();

        const stub = spyOn(mailer, 'send', async () => 'stubbed');
        expect([await mailer.send('cy'), await mailer.sendTwice('cy')]).toEqual(['stubbed', ['stubbed', 'stubbed']]);
        stub.restore();
        expect([await mailer.send('di'), intercepted]).toEqual(['shop to di, false', 3]);
      });
    },
  );

  test('a spy that is set before the start sees deliveries, and can be restored', async () => {
    const received = [];
    @MessageDriven({ queue: 'work' })
    class Worker {
      async onMessage({ body }) {
        received.push(body);
      }
    }
    const container = containerOf([Worker]);
    const worker = container.get(Worker);
    const spy = spyOn(worker, 'onMessage');
    await container.start();
    await container.get(Messaging).send('work', 1);
    await container.settle();
    expect(spy.calls()).toBe(1);
    spy.restore();
    await worker.onMessage({ body: 2 });
    expect(received).toEqual([1, 2]);
  });
});

test('wrappers can be stacked by hand, run under the lock, and come off one by one', async () => {
  @Singleton
  class Counter {
    total = 0;
    async add() {
      return ++this.total;
    }
  }
  const counter = (await started([Counter])).get(Counter);
  const wrap = (mark) => {
    const before = counter.add;
    counter.add = async () => {
      await turn();
      return `${mark}${await before()}`;
    };
    return before;
  };
  const [plain, inner] = [wrap('a'), wrap('b')];
  expect(await Promise.all([counter.add(), counter.add()])).toEqual(['ba1', 'ba2']);
  counter.add = inner;
  expect(await counter.add()).toBe('a3');
  counter.add = plain;
  expect([await counter.add(), counter.add === plain, Object.keys(counter)]).toEqual([4, true, ['total']]);
});

describe('printing', () => {
  test.each([Singleton, Stateless, Stateful, RequestScoped])('never throws, whatever the state (%#)', async (Kind) => {
    @Kind
    class Cache {
      #entries = new Map();
      [inspect.custom]() {
        return `Cache(${this.#entries.size})`;
      }
    }
    const container = await started([Cache]);
    const cache = container.get(Cache);
    expect(inspect(cache)).toBe(Kind === Singleton ? 'Cache(0)' : 'Cache {}');
    await container.stop();
    expect(inspect(cache)).toMatch(/^Cache/);
    expect(() => expect(cache).toBe(1)).toThrow(/^expected/);
  });

  test('toString and toJSON need no lock', async () => {
    @Singleton
    class Till {
      async hold(until) {
        await until;
      }
      toString() {
        return 'a till';
      }
      toJSON() {
        return { total: 0 };
      }
    }
    const container = await started([Till]);
    const [till, go] = [container.get(Till), signal()];
    const holding = till.hold(go.promise);
    expect([`${till}`, JSON.stringify(till), container.logged('warn')]).toEqual(['a till', '{"total":0}', []]);
    go.resolve();
    await holding;
  });
});

describe("methods of Node's own classes", () => {
  test.each([Singleton, Stateful])('work on a busy emitter, and chain on the reference (%#)', async (Kind) => {
    @Kind
    class Feed extends EventEmitter {
      async refresh(until) {
        await until;
        this.emit('fresh', 1);
      }
    }
    const container = await started([Feed]);
    const [feed, go] = [container.get(Feed), signal()];
    await feed.refresh();
    const refreshing = feed.refresh(go.promise);
    const [first, each] = [once(feed, 'fresh'), on(feed, 'fresh')];
    expect(feed.on('other', () => {}) === feed).toBe(true);
    go.resolve();
    await refreshing;
    expect([await first, (await each.next()).value]).toEqual([[1], [1]]);
    await each.return();
    expect([feed.listenerCount('fresh'), container.logged('warn')]).toEqual([0, []]);
  });

  test('still remove a listener after the stop', async () => {
    @Singleton
    class Feed extends EventEmitter {}
    const container = await started([Feed]);
    const feed = container.get(Feed);
    feed.on('fresh', turn);
    await container.stop();
    expect(feed.off('fresh', turn).listenerCount('fresh')).toBe(0);
  });

  test("serve an EventTarget and a stream, while a user's base class keeps its lock", async () => {
    class Base extends EventTarget {
      own() {}
    }
    @Singleton
    class Bus extends Base {
      async hold(until) {
        await until;
      }
    }
    @Singleton
    class Sink extends Writable {
      chunks = [];
      @Lock('NONE') _write(chunk, _, done) {
        done(void this.chunks.push(String(chunk)));
      }
    }
    const container = await started([Bus, Sink]);
    const [bus, go] = [container.get(Bus), signal()];
    const holding = bus.hold(go.promise);
    const heard = once(bus, 'ping');
    bus.dispatchEvent(new Event('ping'));
    expect([(await heard)[0].type, await codeOf(() => bus.own())]).toEqual(['ping', 'CONCURRENT_ACCESS']);
    go.resolve();
    await holding;
    await pipeline(['a', 'b'], container.get(Sink));
    expect(container.get(Sink).chunks).toEqual(['a', 'b']);
  });
});

test('after the stop nothing starts an instance', async () => {
  const events = [];
  class Resource {
    field = 1;
    @PostConstruct open() {
      events.push('opened');
    }
    @PreDestroy close() {}
  }
  @Stateful
  class Cart extends Resource {}
  @Dependent
  class Helper extends Resource {}
  @RequestScoped
  class Visit extends Resource {}
  @Singleton
  class Owner {
    @Inject(Helper, { lazy: true }) helper;
  }
  const container = await started([Cart, Helper, Visit, Owner]);
  const [cart, owner, visit, stopped] = [container.get(Cart), container.get(Owner), container.get(Visit), signal()];
  const inRequest = container.runInRequest(() => stopped.promise.then(() => codeOf(() => visit.field)));
  await container.stop({ timeout: 0 });
  stopped.resolve();
  const codes = [() => cart.field, () => owner.helper, () => container.get(Helper)].map(codeOf);
  expect([...new Set(await Promise.all([...codes, inRequest])), events]).toEqual(['ILLEGAL_STATE', []]);
});

test('sinon can stub and restore a whole pooled reference', async () => {
  @Stateless
  class Mailer {
    async send() {
      return 'sent';
    }
  }
  const mailer = (await started([Mailer])).get(Mailer);
  const sandbox = sinon.createSandbox();
  sandbox.stub(mailer);
  expect(await mailer.send()).toBeUndefined();
  sandbox.restore();
  expect(await mailer.send()).toBe('sent');
});

test('an async toJSON keeps its lock', async () => {
  @Singleton
  class Till {
    total = 0;
    async add(until) {
      await until;
      this.total++;
    }
    async toJSON() {
      return this.total;
    }
  }
  const till = (await started([Till])).get(Till);
  expect((await Promise.all([till.add(turn()), till.toJSON()]))[1]).toBe(1);
});

test('a pooled emitter is warned of', async () => {
  @Stateless
  class Feed extends EventEmitter {}
  const container = await started([Feed]);
  container.get(Feed).on('fresh', turn);
  expect(container.logged('warn')).toEqual([expect.stringMatching(/Feed\.on reaches just one instance.*@Singleton/)]);
});
