import { seededRandom, signal, spawnProgram } from '@beanery/test-support';
import {
  Asynchronous,
  ComponentContext,
  Database,
  Dependent,
  Inject,
  Lock,
  MessageDriven,
  Messaging,
  PostConstruct,
  PreDestroy,
  Produces,
  RequestScoped,
  Schedule,
  Singleton,
  Stateless,
  token,
} from 'beanery';
import { describe, expect, test } from 'vitest';
import { codeOf, failureOf, problemsOf, started, turn } from './support.ts';

describe('@RequestScoped', () => {
  function callerClass(events = []) {
    let made = 0;
    @RequestScoped
    class Caller {
      id = ++made;
      async who() {
        return this.name;
      }
      @PreDestroy destroy() {
        events.push(`ended ${this.id}`);
      }
    }
    return Caller;
  }

  test("1,000 interleaved requests through one singleton never see each other's state", async () => {
    const random = seededRandom(3);
    const dawdle = async () => {
      while (random() < 0.6) await turn();
    };
    const Caller = callerClass();
    @Singleton
    class Greeter {
      @Inject(Caller) caller;
      @Lock('READ') async read() {
        await dawdle();
        return [this.caller.name, await this.caller.who()];
      }
      async write() {
        return this.read();
      }
    }
    const container = await started([Caller, Greeter]);
    const names = Array.from({ length: 1000 }, (_, index) => `caller ${index}`);
    const serve = async (name) => {
      container.get(Caller).name = name;
      await dawdle();
      return container.get(Greeter)[random() < 0.3 ? 'write' : 'read']();
    };
    const seen = await Promise.all(names.map((name) => container.runInRequest(() => serve(name))));
    expect(seen).toEqual(names.map((name) => [name, name]));
  });

  test('use outside a request, or after its end, is a coded error', async () => {
    const Caller = callerClass();
    const container = await started([Caller]);
    const caller = container.get(Caller);
    expect([await codeOf(caller.who()), await codeOf(() => caller.id)]).toEqual(['OUT_OF_SCOPE', 'OUT_OF_SCOPE']);
    const go = signal();
    let late;
    await container.runInRequest(async () => void (late = go.promise.then(() => caller.who())));
    go.resolve();
    expect((await failureOf(late)).message).toMatch(/Caller belongs to a request, and was used after/);
  });

  test('an instance ends with its request, also one that fails, and a nested request has its own', async () => {
    const events = [];
    const Caller = callerClass(events);
    const container = await started([Caller]);
    const id = async () => container.get(Caller).id;
    await container.runInRequest(async () => {
      expect([await id(), await container.runInRequest(id), await id(), events]).toEqual([1, 2, 1, ['ended 2']]);
    });
    await failureOf(container.runInRequest(() => id().then(() => Promise.reject(new Error('no')))));
    expect(events).toEqual(['ended 2', 'ended 1', 'ended 3']);
  });

  test('racing first calls share one instance, and dependents end before their dependencies', async () => {
    const events = [];
    const Caller = callerClass(events);
    @RequestScoped
    class Audit {
      @Inject(Caller) caller;
      @PostConstruct async init() {
        events.push('audit made');
        await turn();
      }
      async note() {
        await this.caller.who();
      }
      @PreDestroy flush() {
        events.push(`flushed for ${this.caller.id}`);
      }
    }
    const container = await started([Audit, Caller]);
    await container.runInRequest(() => Promise.all([container.get(Audit).note(), container.get(Audit).note()]));
    expect(events).toEqual(['audit made', 'flushed for 1', 'ended 1']);
  });

  test('Hazard: a schedule, a message and an asynchronous call each run in a request of their own', async () => {
    const events = [];
    const Caller = callerClass(events);
    @Singleton
    class Jobs {
      @Inject(Caller) caller;
      @Schedule('0 * * * *') async hourly() {
        events.push(`timer ${this.caller.id}`);
      }
      @Asynchronous async later() {
        events.push(`async ${this.caller.id}`);
      }
    }
    @MessageDriven({ queue: 'work' })
    class Listener {
      @Inject(Caller) caller;
      async onMessage() {
        events.push(`message ${this.caller.id}`);
      }
    }
    const container = await started([Caller, Jobs, Listener]);
    await container.get(Messaging).send('work', 1);
    await container.advance('2 hours');
    await container.runInRequest(() => container.get(Jobs).later());
    expect(events.join()).toBe('message 1,ended 1,timer 2,ended 2,timer 3,ended 3,async 4,ended 4');
  });

  test('100,000 ended requests and sessions leave nothing in memory', { timeout: 180_000 }, async () => {
    const program = spawnProgram(new URL('programs/ends-many-scopes.ts', import.meta.url));
    await program.exited;
    const { destroyed, bytesEach } = JSON.parse(program.lines[0]);
    expect(destroyed).toBe(200_000);
    // Less than one pointer each: what is left is compiled code and the like.
    expect(bytesEach).toBeLessThan(8);
  });
});

describe('@Produces', () => {
  const THING = token('Thing');

  async function scene(scope, { asynchronous = true, extra = [] } = {}) {
    const events = [];
    let made = 0;
    const make = () => ({
      id: ++made,
      describe() {
        return `thing ${this.id}`;
      },
    });
    const options = { scope, dispose: async ({ id }) => events.push(`disposed ${id}`) };
    @Singleton
    class Slow {
      @Produces(THING, options) async thing() {
        await turn();
        return make();
      }
    }
    @Stateless
    class Quick {
      @Produces(THING, options) thing() {
        return make();
      }
    }
    @Singleton
    class User {
      @Inject(THING) first;
      @Inject(THING) second;
      async use() {
        return [this.first.id, this.second.describe()];
      }
      @PreDestroy destroy() {
        events.push('user destroyed');
      }
    }
    const container = await started([User, asynchronous ? Slow : Quick, ...extra]);
    return { container, events, user: container.get(User) };
  }

  describe.each([true, false])('async: %s', (asynchronous) => {
    test('singleton scope gives one value, disposed of after its users', async () => {
      const { container, user, events } = await scene('singleton', { asynchronous });
      expect([await user.use(), container.get(THING).id]).toEqual([[1, 'thing 1'], 1]);
      await container.stop();
      expect(events).toEqual(['user destroyed', 'disposed 1']);
    });

    test('dependent scope gives each injection point a value, disposed of with its owner', async () => {
      const { container, user, events } = await scene('dependent', { asynchronous });
      expect(await user.use()).toEqual([1, 'thing 2']);
      await container.stop();
      expect(events).toEqual(['user destroyed', 'disposed 2', 'disposed 1']);
    });

    test('request scope gives each request a value, and none outside', async () => {
      const { container, user, events } = await scene('request', { asynchronous });
      const twice = () => container.runInRequest(async () => [...(await user.use()), ...(await user.use())].join());
      expect(await Promise.all([twice(), twice()])).toEqual(['1,thing 1,1,thing 1', '2,thing 2,2,thing 2']);
      expect([events, await codeOf(user.use())]).toEqual([['disposed 1', 'disposed 2'], 'OUT_OF_SCOPE']);
    });

    test('transaction scope gives each transaction a value, disposed of on commit and on rollback', async () => {
      const { container, user, events } = await scene('transaction', { asynchronous });
      expect(await container.transaction(() => user.use().then(() => user.use()))).toEqual([1, 'thing 1']);
      await failureOf(container.transaction(() => user.use().then(() => Promise.reject(new Error('no')))));
      expect([events, await codeOf(() => container.get(THING).id)]).toEqual([
        ['disposed 1', 'disposed 2'],
        'OUT_OF_SCOPE',
      ]);
    });
  });

  test('names choose among producers, and a value that is disposable disposes of itself', async () => {
    const events = [];
    @Dependent
    class Connections {
      @Produces(THING) primary() {
        return { name: 'primary', [Symbol.dispose]: () => events.push('primary closed') };
      }
      @Produces(THING, { name: 'replica' }) replica() {
        return { name: 'replica', [Symbol.asyncDispose]: () => Promise.reject(new Error('stuck')) };
      }
    }
    const container = await started([Connections]);
    expect([container.get(THING).name, container.get(THING, { name: 'replica' }).name]).toEqual(['primary', 'replica']);
    expect(container.getAll(THING)).toHaveLength(2);
    await container.stop();
    expect([events, container.logged('error')]).toEqual([
      ['primary closed'],
      [expect.stringMatching(/replica[^]*stuck/)],
    ]);
  });

  test("a request-scoped component gets the request's value itself, so it may be a primitive", async () => {
    @Singleton
    class Locales {
      @Produces('locale', { scope: 'request' }) async locale() {
        return 'de';
      }
    }
    @RequestScoped
    class Page {
      @Inject('locale') locale;
      async render() {
        return this.locale;
      }
    }
    const container = await started([Locales, Page]);
    expect(await container.runInRequest(() => container.get(Page).render())).toBe('de');
  });

  test('a transaction-scoped producer runs in that transaction, and its failure comes out where the value is used', async () => {
    @Stateless
    class Ledger {
      @Inject(Database) db;
      @Inject(ComponentContext) context;
      @Produces(THING, { scope: 'transaction' }) async open() {
        this.context.setRollbackOnly();
        throw new Error('ledger closed');
      }
    }
    @Singleton
    class User {
      @Inject(THING) thing;
      @Inject(ComponentContext) context;
      async use() {
        return [this.context.getRollbackOnly(), (await failureOf(() => this.thing.id)).message];
      }
    }
    expect(await (await started([Ledger, User])).get(User).use()).toEqual([true, 'ledger closed']);
  });

  test('an unknown scope is a wiring fault', async () => {
    @Singleton
    class Wrong {
      @Produces(THING, { scope: 'session' }) thing() {}
    }
    expect(await problemsOf([Wrong])).toMatch(/Wrong\.thing: scope must be one of singleton, request/);
  });
});
