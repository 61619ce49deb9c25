import {
  AroundInvoke,
  AroundTimeout,
  ComponentContext,
  Database,
  Inject,
  Interceptors,
  MessageDriven,
  Messaging,
  PostConstruct,
  PreDestroy,
  Schedule,
  Singleton,
  Stateless,
} from 'beanery';
import { expect, test } from 'vitest';
import { codeOf, failureOf, problemsOf, started, turn } from './support.ts';

/** An interceptor class around a function. */
function around(intercept) {
  return class Interceptor {
    @Inject(ComponentContext) context;
    @AroundInvoke intercept(invocation) {
      return intercept(invocation, this);
    }
  };
}

const noting = (events, name) => around((invocation) => (events.push(name), invocation.proceed()));

async function beanWith(...interceptors) {
  @Stateless
  @Interceptors(...interceptors)
  class Bean {
    @Inject(ComponentContext) context;
    async run(work, ...rest) {
      return work(this, ...rest);
    }
  }
  const container = await started([Bean]);
  return { container, bean: container.get(Bean) };
}

test('INTERCEPT-01 container-wide, class, method, own, target: each list in written order', async () => {
  const events = [];
  const [wide1, wide2, class1, class2, class3, method1, method2] = 'abcdefg'
    .split('')
    .map((name) => noting(events, name));
  @Singleton
  @Interceptors(class1, class2)
  @Interceptors(class3)
  class Bean {
    @AroundInvoke own(invocation) {
      events.push('own');
      return invocation.proceed();
    }
    @Interceptors(method1, method2) run() {
      return events.push('target');
    }
  }
  const container = await started([Bean], { interceptors: [wide1, wide2] });
  expect(container.get(Bean).run()).toBe(9);
  expect(events.join(' ')).toBe('a b c d e f g own target');
});

test("INTERCEPT-02 a base class's interceptor method runs first, and an overridden one not at all", async () => {
  const events = [];
  const step = (name, invocation) => (events.push(name), invocation.proceed());
  class Base {
    @AroundInvoke first(invocation) {
      return step('base', invocation);
    }
    @AroundInvoke replaced(invocation) {
      return step('overridden', invocation);
    }
  }
  class Derived extends Base {
    @AroundInvoke second(invocation) {
      return step('derived', invocation);
    }
    replaced(invocation) {
      return step('override', invocation);
    }
  }
  await (await beanWith(Derived)).bean.run(() => {});
  expect(events).toEqual(['base', 'derived']);
});

test("INTERCEPT-04 each instance has one injected instance of each interceptor, for the instance's lifetime", async () => {
  const events = [];
  let made = 0;
  class Counted {
    @Inject('word') word;
    id = ++made;
    @PostConstruct init() {
      events.push(`${this.word} ${this.id}`);
    }
    @PreDestroy destroy() {
      events.push(`bye ${this.id}`);
    }
    @AroundInvoke async intercept(invocation) {
      await invocation.proceed();
      return this.id;
    }
  }
  @Stateless
  class Bean {
    @Interceptors(Counted) async one() {
      await turn();
    }
    @Interceptors(Counted) async two(error) {
      if (error) throw error;
    }
  }
  const bean = (await started([Bean], { providers: [{ provide: 'word', useValue: 'hello' }] })).get(Bean);
  expect([await bean.one(), await bean.two()]).toEqual([1, 1]);
  expect(await Promise.all([bean.one(), bean.one()])).toEqual([1, 2]);
  await failureOf(bean.two(new Error('retires')));
  expect(events).toEqual(['hello 1', 'hello 2', 'bye 2']);
});

test('INTERCEPT-05 an interceptor may replace a result or an error, retry, or not proceed', async () => {
  const events = [];
  const retrying = around((invocation) => invocation.proceed().catch(() => invocation.proceed()));
  const wrapping = around(async (invocation) => `<${await invocation.proceed()}>`);
  const { bean } = await beanWith(wrapping, retrying, noting(events, 'inner'));
  expect(await bean.run(() => (events.length === 1 ? Promise.reject(new Error('once')) : 'second try'))).toBe(
    '<second try>',
  );
  expect(events).toEqual(['inner', 'inner']);

  const cached = await beanWith(
    around(async () => 'cached'),
    noting(events, 'never'),
  );
  expect([await cached.bean.run(() => events.push('never')), events]).toEqual(['cached', ['inner', 'inner']]);
});

test('INTERCEPT-06 the context shows target, method and parameters, and the parameters can be set', async () => {
  let seen;
  const { bean } = await beanWith(
    around((invocation) => {
      const { target, component, method, parameters } = invocation;
      seen = { target, component, method, last: parameters.at(-1) };
      invocation.parameters = [parameters[0], 'changed'];
      return invocation.proceed();
    }),
  );
  const [target, word] = await bean.run((instance, given) => [instance, given], 'original');
  expect([seen, word]).toEqual([{ target, component: 'Bean', method: 'run', last: 'original' }, 'changed']);
  expect(seen.target).toBe(target);

  const wrong = await beanWith(around((invocation) => (invocation.parameters = 'text')));
  expect(await codeOf(wrong.bean.run())).toBe('INVALID_ARGUMENT');
});

test('INTERCEPT-07 one map is shared by the interceptors and the method of one call, and by no other call', async () => {
  const counting = () =>
    around((invocation) => {
      invocation.contextData.set('count', (invocation.contextData.get('count') ?? 0) + 1);
      return invocation.proceed();
    });
  const { bean } = await beanWith(counting(), counting());
  const count = ({ context }) => context.getContextData().get('count');
  expect(await bean.run(async (instance) => [await bean.run(count), count(instance)])).toEqual([2, 2]);
});

test('INTERCEPT-08 interceptors run in the transaction, and only an error that leaves the chain rolls back', async () => {
  const { container, bean } = await beanWith(
    around(async (invocation, { context }) => {
      if (invocation.parameters[1] === 'vetoed') context.setRollbackOnly();
      await invocation.proceed().catch(() => {});
      return invocation.target;
    }),
  );
  const db = container.get(Database);
  await db.sql`create table notes (note text)`;
  const writeAndThrow = (_, note) =>
    db.sql`insert into notes values (${note})`.then(() => Promise.reject(new Error('caught')));
  expect(await bean.run(writeAndThrow, 'kept')).toBe(await bean.run(writeAndThrow, 'vetoed'));
  expect(await db.sql`select note from notes`).toEqual([{ note: 'kept' }]);
});

test('INTERCEPT-09 @AroundInvoke wraps calls and messages, @AroundTimeout only timers, and neither the lifecycle', async () => {
  const events = [];
  class Both {
    @AroundInvoke invoke(invocation) {
      events.push(['invoke', invocation.method, invocation.getTimer()]);
      return invocation.proceed();
    }
    @AroundTimeout timeout(invocation) {
      events.push(['timeout', invocation.method, invocation.getTimer().getInfo()]);
      return invocation.proceed();
    }
  }
  @MessageDriven({ queue: 'work' })
  class Listener {
    @PostConstruct init() {}
    async onMessage() {}
    @Schedule('0 * * * *', { info: 'hourly' }) async tick() {}
  }
  const container = await started([Listener], { interceptors: [Both] });
  await container.get(Messaging).send('work', 1);
  await container.advance('1 hour');
  await container.get(Listener).tick();
  expect(events).toEqual([
    ['invoke', 'onMessage', null],
    ['timeout', 'tick', 'hourly'],
    ['invoke', 'tick', null],
  ]);
});

test('a container-wide interceptor leaves out the components that it injects', async () => {
  @Singleton
  class Journal {
    lines = [];
    async write(line) {
      this.lines.push(line);
    }
  }
  class Audit {
    @Inject(Journal) journal;
    @AroundInvoke async intercept(invocation) {
      await this.journal.write(`${invocation.component}.${invocation.method}`);
      return invocation.proceed();
    }
  }
  @Singleton
  class Shop {
    async buy() {}
  }
  const container = await started([Shop, Journal], { interceptors: [Audit] });
  await container.get(Shop).buy();
  expect(container.get(Journal).lines).toEqual(['Shop.buy']);
});

test('a user can make a decorator with arguments from an interceptor', async () => {
  const Times = (factor) => Interceptors(around(async (invocation) => factor * (await invocation.proceed())));
  @Singleton
  class Prices {
    @Times(2) @Times(5) async price() {
      return 3;
    }
  }
  expect(await (await started([Prices])).get(Prices).price()).toBe(30);
});

test('an interceptor with no interceptor method, or one that is a component or no class, is a wiring fault', async () => {
  class Empty {}
  @Singleton
  class Shared {}
  @Singleton
  @Interceptors(Empty, Shared, undefined)
  class Bean {}
  const problems = await problemsOf([Bean], { interceptors: ['audit'] });
  expect(problems).toMatch(/^4 problems/);
  expect(problems).toMatch(/Bean: the interceptor Empty has no @AroundInvoke/);
});
