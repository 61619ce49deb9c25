import { signal } from '@beanery/test-support';
import { AroundInvoke, Interceptors, Lock, Schedule, Singleton } from 'beanery';
import { describe, expect, test } from 'vitest';
import { failureOf, problemsOf, started, turn } from './support.ts';

class Deny {
  @AroundInvoke check() {
    throw new Error('denied');
  }
}

const REPLACEMENTS = {
  'a named subclass': (Base) => class Stamped extends Base {},
  'an unnamed subclass': (Base) => class extends Base {},
  'two subclasses': (Base) => class extends class extends Base {} {},
  'a subclass that wraps a method': (Base) =>
    class extends Base {
      async refund() {
        return super.refund();
      }
    },
  'itself, with methods that bind themselves': (Base) => {
    for (const key of ['read', 'add', 'refund']) {
      const method = Base.prototype[key];
      Object.defineProperty(Base.prototype, key, {
        get() {
          return this === Base.prototype ? method : method.bind(this);
        },
        set() {},
      });
    }
  },
  'a proxy': (Base) => new Proxy(Base, {}),
  'a function with its prototype': (Base) =>
    Object.assign(
      function Wrapped() {
        return new Base();
      },
      { prototype: Base.prototype },
    ),
};

/** Checks the class's lock, a method's lock, its interceptor and its schedule. */
async function expectManaged(Till) {
  const container = await started([Till]);
  const [till, go] = [container.get(Till), signal()];
  const reading = till.read(go.promise);
  await till.read();
  const adding = till.add();
  await turn();
  expect(till.total).toBe(0);
  go.resolve();
  await Promise.all([reading, adding]);
  expect((await failureOf(() => till.refund())).message).toBe('denied');
  await container.advance('1h');
  expect(till.total).toBe(2);
}

describe('under standard decorators', () => {
  describe.each(Object.entries(REPLACEMENTS))('a class that is replaced by %s', (_, Replace) => {
    const Keep = () => {};
    test.each([
      ['below', Keep, Replace],
      ['above', Replace, Keep],
    ])('%s the others keeps its annotations', async (_, Above, Below) => {
      @Above
      @Singleton
      @Lock('READ')
      @Below
      class Till {
        total = 0;
        async read(until) {
          await until;
        }
        @Lock('WRITE') @Schedule('0 * * * *') async add() {
          this.total++;
        }
        @Interceptors(Deny) async refund() {}
      }
      await expectManaged(Till);
    });
  });
});

describe('under experimentalDecorators', () => {
  test.each(['an unnamed subclass', 'a subclass that wraps a method', 'a proxy', 'a function with its prototype'])(
    'a class that is replaced by %s keeps its annotations',
    async (name) => {
      class Till {
        total = 0;
        async read(until) {
          await until;
        }
        async add() {
          this.total++;
        }
        async refund() {}
      }
      const decorate = (key, decorator) =>
        decorator(Till.prototype, key, Object.getOwnPropertyDescriptor(Till.prototype, key));
      decorate('add', Lock('WRITE'));
      decorate('add', Schedule('0 * * * *'));
      decorate('refund', Interceptors(Deny));
      const Replaced = REPLACEMENTS[name](Till);
      Lock('READ')(Replaced);
      Singleton({ name: 'Till' })(Replaced);
      await expectManaged(Replaced);
    },
  );

  test('a component that is replaced from above is refused with the remedy', async () => {
    const Till = class {};
    Singleton(Till);
    expect(await problemsOf([class Stamped extends Till {}])).toContain('above that decorator');
  });
});

test('LOCK-05 a base class of the same name keeps its own lock', async () => {
  const base = {
    Counter: class {
      total = 0;
      async add() {
        const before = this.total;
        await turn();
        this.total = before + 1;
      }
    },
  };
  @Singleton
  @Lock('READ')
  class Counter extends base.Counter {}
  const counter = (await started([Counter])).get(Counter);
  await Promise.all([counter.add(), counter.add()]);
  expect(counter.total).toBe(2);
});
