// oxlint-disable unicorn/no-thenable -- thenables are the subject
import { runInNewContext } from 'node:vm';
import { eventually, freshStore, signal, STORES } from '@beanery/test-support';
import {
  AroundInvoke,
  Asynchronous,
  ComponentContext,
  Database,
  Inject,
  Interceptors,
  Lock,
  PostConstruct,
  PreDestroy,
  RequestScoped,
  Singleton,
  Stateful,
  Stateless,
} from 'beanery';
import { drizzlePostgres, drizzleSqlite } from 'beanery/drizzle';
import { eq } from 'drizzle-orm';
import * as pgCore from 'drizzle-orm/pg-core';
import * as sqliteCore from 'drizzle-orm/sqlite-core';
import { describe, expect, test } from 'vitest';
import { codeOf, failureOf, started, turn } from './support.ts';

test.each([Singleton, Stateless, Stateful, RequestScoped])(
  'a method that returns `this` gives the reference (%#)',
  async (Kind) => {
    @Kind
    class Fluent {
      now() {
        return this;
      }
      async later() {
        return this;
      }
      lazily() {
        return { then: (resolve) => resolve(this) };
      }
    }
    const container = await started([Fluent]);
    await container.runInRequest(async () => {
      const fluent = container.get(Fluent);
      for (const result of [fluent.now(), await fluent.later(), await fluent.lazily()])
        expect(result === fluent).toBe(true);
    });
  },
);

test('so do a getter and an asynchronous method', async () => {
  @Singleton
  class Fluent {
    get and() {
      return this;
    }
    @Asynchronous async queued() {
      return this;
    }
  }
  const fluent = (await started([Fluent])).get(Fluent);
  expect([fluent.and === fluent, (await fluent.queued()) === fluent]).toEqual([true, true]);
});

class LazyPromise extends Promise {
  static get [Symbol.species]() {
    return Promise;
  }
  constructor(work) {
    super((resolve) => resolve());
    this.state = { work };
  }
  then(fulfilled, rejected) {
    return this.state.work().then(fulfilled, rejected);
  }
}

class Builder {
  #work;
  constructor(work) {
    this.#work = work;
  }
  where() {
    return new Builder(this.#work);
  }
  then(fulfilled, rejected) {
    return this.#work().then(fulfilled, rejected);
  }
}

const LAZY = {
  'a bare thenable': (work) => ({ then: (fulfilled, rejected) => work().then(fulfilled, rejected) }),
  'a frozen one': (work) => Object.freeze({ then: (fulfilled, rejected) => work().then(fulfilled, rejected) }),
  'a function': (work) => Object.assign(() => {}, { then: (fulfilled, rejected) => work().then(fulfilled, rejected) }),
  'a subclass of Promise': (work) => new LazyPromise(work),
  'a builder': (work) => new Builder(work),
};

@Singleton
class Shop {
  @Inject(Database) db;
  @Inject(ComponentContext) context;
  total = 0;
  runs = 0;
  insert(wrap, failure) {
    return wrap(async () => {
      this.runs++;
      await this.db.sql`insert into sales values (1)`;
      if (failure) throw failure;
      return 'done';
    });
  }
  add(wrap) {
    return wrap(async () => {
      const before = this.total;
      await turn();
      this.total = before + 1;
    });
  }
  async hold(until) {
    await until;
  }
}

async function shop() {
  const container = await started([Shop]);
  const db = container.get(Database);
  await db.sql`create table sales (n integer)`;
  return { container, shop: container.get(Shop), rows: async () => (await db.sql`select * from sales`).length };
}

describe.each(Object.entries(LAZY))('%s', (_, wrap) => {
  test('runs only when it is awaited, and then in a transaction', async () => {
    const { shop: lazy, rows } = await shop();
    const kept = lazy.insert(wrap, new Error('late'));
    await turn();
    expect(lazy.runs).toBe(0);
    expect((await failureOf(() => kept)).message).toBe('late');
    expect(await lazy.insert(wrap, new Error('at once')).catch(({ message }) => message)).toBe('at once');
    expect([await rows(), await lazy.insert(wrap), await rows()]).toEqual([0, 'done', 1]);
  });

  test('joins the transaction in which it is awaited', async () => {
    const { container, shop: lazy, rows } = await shop();
    const made = lazy.insert(wrap);
    const undone = container.transaction(async () => {
      await made;
      throw new Error('undo');
    });
    expect([(await failureOf(undone)).message, lazy.runs, await rows()]).toEqual(['undo', 1, 0]);
  });

  test('runs under the lock, and waits for it', async () => {
    const { shop: lazy } = await shop();
    await Promise.all([lazy.add(wrap), lazy.add(wrap), lazy.add(wrap)]);
    const go = signal();
    const holding = lazy.hold(go.promise);
    const [awaited, postponed] = [Promise.resolve(lazy.add(wrap)), lazy.add(wrap)];
    go.resolve();
    await Promise.all([holding, awaited, lazy.hold()]);
    expect(lazy.total).toBe(4);
    await postponed;
    expect(lazy.total).toBe(5);
  });
});

const ForeignPromise = runInNewContext('Promise');

describe.each([
  ['a promise of another realm', (work) => ForeignPromise.resolve(work())],
  ['a plain subclass of Promise', (work) => class extends Promise {}.resolve(work())],
  [
    'a promise that can be cancelled',
    (work) => ((running) => ({ then: running.then.bind(running), cancel() {} }))(work()),
  ],
  ['a thenable around running work', (work) => ((running) => ({ then: running.then.bind(running) }))(work())],
])('%s', (_, wrap) => {
  test('keeps its lock and transaction until it settles', async () => {
    const { shop: eager, rows } = await shop();
    await Promise.all([eager.add(wrap), eager.add(wrap), eager.add(wrap)]);
    await failureOf(() => eager.insert(wrap, new Error('boom')));
    expect([eager.total, await rows()]).toEqual([3, 0]);
  });
});

test('a builder that cannot be had while the lock is taken is refused, and never runs as it is', async () => {
  const { container, shop: lazy } = await shop();
  const wrap = LAZY['a builder'];
  await lazy.insert(wrap).where().where();
  expect(container.logged('warn')).toEqual([expect.stringMatching(/Shop\.insert returns a builder.*@Lock\('NONE'\)/)]);
  const go = signal();
  const holding = lazy.hold(go.promise);
  expect(await codeOf(() => lazy.insert(wrap).where())).toBe('CONCURRENT_ACCESS');
  go.resolve();
  await Promise.all([holding, lazy.hold()]);
  expect(lazy.runs).toBe(1);
});

test.each(STORES)("Drizzle's builders on %s can be narrowed by their caller", async (kind) => {
  const isSqlite = kind === 'sqlite';
  const table = isSqlite
    ? sqliteCore.sqliteTable('sales', { n: sqliteCore.integer() })
    : pgCore.pgTable('sales', { n: pgCore.integer() });
  @Singleton
  @Lock('NONE')
  class Sales {
    @Inject(Database) db;
    removal() {
      return (isSqlite ? drizzleSqlite : drizzlePostgres)(this.db).delete(table);
    }
  }
  const container = await started([Sales], { store: await freshStore(kind) });
  const db = container.get(Database);
  await db.sql`create table sales (n integer)`;
  await db.sql`insert into sales values (1), (2)`;
  const removal = container.get(Sales).removal().where(eq(table.n, 1));
  expect(removal.toSQL().params).toEqual([1]);
  await removal;
  expect([await db.sql`select n from sales`, container.logged('warn')]).toEqual([[{ n: 2 }], []]);
});

test('a builder stays lazy under contention after its method has returned a plain promise', async () => {
  const { shop: lazy } = await shop();
  await lazy.insert(LAZY['a builder']);
  await lazy.insert(() => Promise.resolve());
  const go = signal();
  const holding = lazy.hold(go.promise);
  expect(await codeOf(() => lazy.insert(LAZY['a builder']).where())).toBe('CONCURRENT_ACCESS');
  go.resolve();
  await Promise.all([holding, lazy.hold()]);
  expect(lazy.runs).toBe(1);
});

describe('on a pool', () => {
  async function scene() {
    const life = { alive: 0 };
    @Stateless({ poolSize: 2 })
    class Reports {
      @PostConstruct init() {
        life.alive++;
      }
      @PreDestroy end() {
        life.alive--;
      }
      of(tenant) {
        this.tenant = tenant;
        return new Builder(async () => this.tenant);
      }
    }
    return { reports: (await started([Reports])).get(Reports), life };
  }

  test('a lazy result runs on the instance that made it', async () => {
    const { reports, life } = await scene();
    const tenants = [...'abcde'];
    expect(await Promise.all(tenants.map((tenant) => reports.of(tenant)))).toEqual(tenants);
    const postponed = tenants.map((tenant) => reports.of(tenant));
    await turn();
    expect(await Promise.all(postponed)).toEqual(tenants);
    expect(life.alive).toBeLessThanOrEqual(2);
  });

  test('results that nobody awaits keep only a few instances', async () => {
    const { reports, life } = await scene();
    for (let i = 0; i < 100; i++) {
      reports.of('a');
      await turn();
    }
    expect(life.alive).toBeLessThanOrEqual(18);
  });
});

test.each([true, false])('a promise library is warned of only if it loses the async context (%s)', async (loses) => {
  // Like Bluebird, it runs all callbacks of a turn from the first one's task.
  const queue = [];
  class Library {
    static all() {}
    static resolve() {
      return new Library();
    }
    then(callback) {
      if (!loses) return Promise.resolve().then(callback);
      return new Promise((resolve) => {
        if (queue.push(() => resolve(callback())) === 1) queueMicrotask(() => queue.splice(0).map((run) => run()));
      });
    }
  }
  const { container, shop: eager } = await shop();
  await eager.add(() => new Library());
  await turn();
  expect(container.logged('warn')).toEqual(loses ? [expect.stringMatching(/Shop\.add.*loses the async context/)] : []);
});

test.each(['at once', 'after a wait'])(
  'a builder that an async interceptor awaits %s does not run once its caller has tried to narrow it',
  async (when) => {
    let runs = 0;
    class Timing {
      @AroundInvoke async time(context) {
        if (when === 'after a wait') await turn();
        return await context.proceed();
      }
    }
    @Stateless
    class Rows {
      @Interceptors(Timing) removal() {
        return new Builder(async () => ++runs);
      }
    }
    const container = await started([Rows]);
    const rows = container.get(Rows);
    expect(() => rows.removal().where()).toThrow(TypeError);
    await eventually(() =>
      expect(container.logged('error')).toEqual([expect.stringMatching(/Rows\.removal.*not run.*where/)]),
    );
    expect(await rows.removal()).toBe(1);
  },
);

test('a builder passes a synchronous interceptor, and can be narrowed', async () => {
  class Count {
    @AroundInvoke count(context) {
      return context.proceed();
    }
  }
  @Stateless
  class Rows {
    @Inject(ComponentContext) context;
    @Interceptors(Count) query() {
      return new Builder(async () => this.context.getRollbackOnly());
    }
  }
  expect(await (await started([Rows])).get(Rows).query().where()).toBe(false);
});
