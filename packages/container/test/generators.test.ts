import { Readable } from 'node:stream';
import { freshStore, signal, STORES } from '@beanery/test-support';
import {
  AroundInvoke,
  Clock,
  ComponentContext,
  Database,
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
  StatefulTimeout,
  Stateless,
  TimeLimit,
  TransactionAttribute,
  TransactionManagement,
} from 'beanery';
import { describe, expect, test } from 'vitest';
import { codeOf, collectUntil, failureOf, started, turn } from './support.ts';

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

describe('a pooled instance', () => {
  async function scene({ slow = false } = {}) {
    const life = { made: 0, destroyed: 0, closed: 0 };
    @Stateless({ poolSize: 1 })
    class Report {
      @PostConstruct init() {
        life.made++;
        return slow ? turn() : undefined;
      }
      @PreDestroy end() {
        life.destroyed++;
      }
      async *rows(tenant) {
        this.tenant = tenant;
        try {
          for (const row of [1, 2]) yield `${this.tenant} ${row}`;
        } finally {
          life.closed++;
        }
      }
      *cells(tenant) {
        this.tenant = tenant;
        for (const cell of [1, 2]) yield `${this.tenant} ${cell}`;
      }
      delegating(tenant) {
        return this.rows(tenant);
      }
      async later(tenant) {
        return this.rows(tenant);
      }
      async *broken() {
        yield 1;
        throw new Error('broken');
      }
      readable(tenant) {
        return Readable.from(this.rows(tenant));
      }
      rename(tenant) {
        return (this.tenant = tenant);
      }
    }
    const container = await started([Report]);
    return { container, report: container.get(Report), life };
  }

  test.each(['rows', 'cells', 'delegating', 'later'])(
    'stays with the iteration of %s, beside the pool',
    async (method) => {
      const { report } = await scene();
      const [a, b] = [await report[method]('a'), await report[method]('b')];
      const seen = [await a.next(), await b.next(), { value: report.rename('c') }, await a.next(), await b.next()];
      expect(seen.map(({ value }) => value)).toEqual(['a 1', 'b 1', 'c', 'a 2', 'b 2']);
    },
  );

  test('goes back to the pool after an iteration that ended, was left or never began', async () => {
    const { report, life } = await scene();
    await all(report.rows('a'));
    for await (const _ of report.rows('b')) break;
    await report.rows('c').return();
    expect([...report.cells('d')]).toEqual(['d 1', 'd 2']);
    expect(life).toEqual({ made: 1, destroyed: 0, closed: 2 });
  });

  test('is destroyed where the pool has filled up meanwhile, or the generator threw', async () => {
    const { report, life } = await scene();
    await Promise.all(['a', 'b', 'c'].map((tenant) => all(report.rows(tenant))));
    expect(life).toMatchObject({ made: 3, destroyed: 2 });
    expect((await failureOf(all(report.broken()))).message).toBe('broken');
    expect(life).toMatchObject({ made: 3, destroyed: 3 });
  });

  test('is given back when a dropped iterator is collected', async () => {
    const { report, life } = await scene();
    await report.rows('a').next();
    await collectUntil(() => life.closed === 1);
    await turn();
    report.rename('b');
    expect(life.made).toBe(1);
  });

  test('that starts slowly still serves a synchronous call in the loop, and further streams', async () => {
    const { report } = await scene({ slow: true });
    expect(Array.from(report.cells('a'), (cell) => report.rename(cell))).toEqual(['a 1', 'a 2']);
    const streams = ['a', 'b', 'c', 'd'].map((tenant) => report.rows(tenant));
    expect((await Promise.all(streams.map(all))).map(([first]) => first)).toEqual(['a 1', 'b 1', 'c 1', 'd 1']);
  });

  test('is destroyed at the stop, which does not wait for its stream', async () => {
    const { container, report, life } = await scene();
    const rows = report.rows('a');
    await rows.next();
    await container.stop({ timeout: -1 });
    expect(life).toEqual({ made: 1, destroyed: 1, closed: 0 });
    expect(await all(rows)).toEqual(['a 2']);
    expect(life).toEqual({ made: 1, destroyed: 1, closed: 1 });
  });

  test('stays with a Readable of its own until that closes', async () => {
    const { report, life } = await scene();
    const streams = [report.readable('a'), report.readable('b')];
    expect(await Promise.all(streams.map((each) => each.toArray()))).toEqual([
      ['a 1', 'a 2'],
      ['b 1', 'b 2'],
    ]);
    await turn();
    expect(life).toMatchObject({ made: 2, destroyed: 1 });
  });

  test('is not retired when its consumer fails', async () => {
    const { report, life } = await scene();
    const rows = report.rows('a');
    await rows.next();
    expect((await failureOf(rows.throw(new Error('disconnected')))).message).toBe('disconnected');
    expect(life).toEqual({ made: 1, destroyed: 0, closed: 1 });
  });

  test('that starts slowly is shared, with a warning, rather than a synchronous call refused', async () => {
    const { container, report } = await scene({ slow: true });
    const seen = Array.from(report.cells('a'), () => Array.from(report.cells('b'), () => report.rename('c')));
    expect(seen.flat()).toEqual(['c', 'c', 'c', 'c']);
    expect(container.logged('warn')).toContainEqual(expect.stringContaining('shares one with an open stream'));
  });

  test('that starts slowly leaves no crowd of spares behind', async () => {
    const { report, life } = await scene({ slow: true });
    await Promise.all(Array.from({ length: 30 }, () => all(report.rows('a'))));
    await turn();
    await turn();
    expect(life.made - life.destroyed).toBeLessThanOrEqual(2);
  });
});

describe('on a singleton', () => {
  @Singleton
  @Lock('WRITE')
  @TimeLimit('1s')
  class Feed {
    @Inject(Clock) clock;
    @Inject(ComponentContext) context;
    log = [];
    async *free() {
      yield 1;
      yield 2;
    }
    @Lock('WRITE') async *locked() {
      yield 1;
      yield 2;
    }
    @Lock('WRITE') *lockedNow() {
      yield 1;
    }
    @Lock('WRITE') @TimeLimit('1m') async *limited() {
      try {
        yield 1;
        await this.clock.sleep('1h');
      } finally {
        this.log.push('closed');
      }
    }
    async *signals() {
      yield this.context.signal;
    }
    *echo() {
      try {
        yield `got ${yield this}`;
      } catch (error) {
        return `caught ${error}`;
      }
    }
    async write(wait) {
      await wait;
      this.log.push('write');
    }
  }
  async function scene() {
    const container = await started([Feed]);
    return { container, feed: container.get(Feed) };
  }

  test("neither the class's lock nor its time limit holds for a stream", async () => {
    const { container, feed } = await scene();
    const go = signal();
    const writing = feed.write(go.promise);
    const stream = feed.free();
    expect((await stream.next()).value).toBe(1);
    go.resolve();
    await writing;
    await container.advance('1h');
    expect(await all(stream)).toEqual([2]);
  });

  test('a lock that is written on the method is held from the first step to the last', async () => {
    const { feed } = await scene();
    const stream = feed.locked();
    await feed.write();
    await stream.next();
    const writing = feed.write();
    await stream.next();
    await turn();
    expect(feed.log).toEqual(['write']);
    await stream.next();
    await writing;
    expect(feed.log).toEqual(['write', 'write']);
  });

  test('a synchronous generator that finds its lock taken is refused, and lets go when it is left', async () => {
    const { feed } = await scene();
    const [first, second] = [feed.lockedNow(), feed.lockedNow()];
    first.next();
    expect(await codeOf(() => second.next())).toBe('CONCURRENT_ACCESS');
    first.return();
    expect([...feed.lockedNow()]).toEqual([1]);
  });

  test('a stream that holds its lock and is not read warns of a consumer that waits for it', async () => {
    const { container, feed } = await scene();
    const stream = feed.locked();
    await stream.next();
    await container.advance('4s');
    await stream.next();
    await container.advance('4s');
    expect(container.logged('warn')).toEqual([]);
    await container.advance('1s');
    expect(container.logged('warn')).toEqual([expect.stringMatching(/Feed\.locked holds its lock.*own generator/)]);
    await stream.return();
  });

  test('a dropped stream frees its lock once it is collected, and warns', async () => {
    const { container, feed } = await scene();
    await feed.locked().next();
    const writing = feed.write();
    await collectUntil(() => feed.log.length > 0);
    await writing;
    expect(container.logged('warn')).toEqual([expect.stringContaining('Feed.locked was dropped half way')]);
  });

  test.each(['during', 'between'])('a time limit that passes %s steps closes the generator', async (when) => {
    const { container, feed } = await scene();
    const stream = feed.limited();
    await stream.next();
    const pending = when === 'during' ? codeOf(stream.next()) : undefined;
    await container.advance('1m');
    expect(await (pending ?? codeOf(stream.next()))).toBe('TIME_LIMIT');
    await feed.write();
    expect([feed.log, await stream.next()]).toEqual([['closed', 'write'], { done: true, value: undefined }]);
  });

  test('the stop aborts the signal of a stream, and gives up one that holds a lock at its timeout', async () => {
    const { container, feed } = await scene();
    const { value: aborted } = await feed.signals().next();
    const stream = feed.locked();
    await stream.next();
    await container.stop({ timeout: 0 });
    expect([aborted.aborted, await codeOf(stream.next())]).toEqual([true, 'ILLEGAL_STATE']);
  });

  test('the iterator keeps the whole protocol, and yields the reference for `this`', async () => {
    const { feed } = await scene();
    const echo = feed.echo();
    expect(echo.next().value).toBe(feed);
    expect([echo.next('ping').value, echo.throw('it')]).toEqual(['got ping', { done: true, value: 'caught it' }]);
    const stream = feed.free();
    const steps = await Promise.all([stream.next(), stream.next(), stream.next(), stream.return('r')]);
    expect(steps.map(({ value }) => value)).toEqual([1, 2, undefined, 'r']);
    expect([String(echo), String(stream)]).toEqual(['[object Generator]', '[object AsyncGenerator]']);
    expect(await Readable.from(feed.free()).toArray()).toEqual([1, 2]);
  });
});

describe.each(STORES)('transactions on %s', (kind) => {
  async function* load(db, names) {
    for (const name of names) {
      if (name instanceof Error) throw name;
      await db.sql`insert into people values (${name})`;
      yield name;
    }
  }
  @Stateless
  @TransactionAttribute('REQUIRES_NEW')
  class Importer {
    @Inject(Database) db;
    @TransactionAttribute('REQUIRED') async *atomic(...names) {
      yield* load(this.db, names);
    }
    async *plain(...names) {
      yield* load(this.db, names);
    }
    @TransactionAttribute('SUPPORTS') async *meant(...names) {
      yield* load(this.db, names);
    }
    async *read() {
      yield (await this.db.sql`select name from people`).length;
    }
  }
  @Stateless
  @TransactionManagement('BEAN')
  class Batches {
    @Inject(Database) db;
    @Inject(ComponentContext) context;
    async *run() {
      for (const name of ['kept', 'lost']) {
        await this.context.getUserTransaction().begin();
        yield* load(this.db, [name]);
        await this.context.getUserTransaction()[name === 'kept' ? 'commit' : 'rollback']();
      }
    }
  }
  async function scene() {
    const container = await started([Importer, Batches], { store: await freshStore(kind) });
    const db = container.get(Database);
    await db.sql`create table people (name text)`;
    const people = async () => (await db.sql`select name from people order by name`).map(({ name }) => name);
    return { container, importer: container.get(Importer), people };
  }

  test('one that is written on the method commits at the end, and rolls back on an error or an early exit', async () => {
    const { container, importer, people } = await scene();
    await failureOf(all(importer.atomic('thrown', new Error('boom'))));
    for await (const _ of importer.atomic('left', 'never')) break;
    for await (const _ of importer.atomic('ada', 'bob')) expect(await people()).toEqual([]);
    expect(await people()).toEqual(['ada', 'bob']);
    expect(container.logged('warn')).toEqual([expect.stringContaining('Importer.atomic was left before its end')]);
  });

  test("a stream runs in its consumer's transaction, which an early exit does not harm", async () => {
    const { container, importer, people } = await scene();
    await container.transaction(async () => {
      for await (const _ of importer.atomic('ada', 'never')) break;
      await all(importer.plain('bob'));
      expect(await all(importer.read())).toEqual([2]);
    });
    await failureOf(container.transaction(() => all(importer.plain('lost', new Error('boom')))));
    expect([await people(), container.logged('warn')]).toEqual([['ada', 'bob'], []]);
  });

  test('a write with no transaction commits by itself and warns once, unless that is written', async () => {
    const { container, importer, people } = await scene();
    await all(importer.read());
    await all(importer.meant('ada'));
    expect(container.logged('warn')).toEqual([]);
    await failureOf(all(importer.plain('bob', 'cy', new Error('boom'))));
    expect(await people()).toEqual(['ada', 'bob', 'cy']);
    expect(container.logged('warn')).toEqual([expect.stringMatching(/Importer\.plain.*@TransactionAttribute/)]);
  });

  test('a call that writes through a later step and then fails dooms its transaction', async () => {
    const { container, importer, people } = await scene();
    const stream = importer.plain('first', 'second');
    await container.transaction(() => stream.next());
    const inner = () => container.transaction(() => stream.next().then(() => Promise.reject(new Error('boom'))));
    expect(await codeOf(container.transaction(() => inner().catch(() => {})))).toBe('TRANSACTION_ROLLED_BACK');
    expect(await people()).toEqual(['first']);
  });

  test('the stop does not wait for a stream that holds no transaction', async () => {
    const { container, importer } = await scene();
    await importer.meant('ada', 'bob').next();
    await container.stop({ timeout: -1 });
    expect(container.state).toBe('stopped');
  });

  test('a generator can manage its own transactions', async () => {
    const { container, people } = await scene();
    await all(container.get(Batches).run());
    expect(await people()).toEqual(['kept']);
  });
});

test('interceptors run at the call, where they can refuse it, and an async one does not hide the iterator', async () => {
  class Deny {
    @AroundInvoke check() {
      throw new Error('denied');
    }
  }
  class Slow {
    @AroundInvoke async check(context) {
      await turn();
      return context.proceed();
    }
  }
  @Stateless
  class Rows {
    @Interceptors(Deny) async *secret() {
      yield 1;
    }
    @Interceptors(Slow) async *open() {
      yield 1;
    }
  }
  const rows = (await started([Rows])).get(Rows);
  expect(() => rows.secret()).toThrow('denied');
  expect(await all(rows.open())).toEqual([1]);
});

test('a session takes calls, and does not time out, while its stream is open', async () => {
  @Stateful
  @StatefulTimeout('1m')
  class Cart {
    async *items() {
      yield 1;
    }
    async size() {
      return 1;
    }
  }
  const container = await started([Cart]);
  const cart = container.get(Cart);
  for await (const _ of cart.items()) {
    await container.advance('1h');
    expect(await cart.size()).toBe(1);
  }
  await container.advance('1m');
  expect(await codeOf(cart.size())).toBe('NO_SUCH_COMPONENT');
});

test("a stream that a request returns keeps that request's instance", async () => {
  @RequestScoped
  class Visit {
    user;
    async *greetings() {
      yield `hello ${this.user}`;
    }
  }
  const container = await started([Visit]);
  const visit = container.get(Visit);
  const stream = await container.runInRequest(async () => Object.assign(visit, { user: 'ada' }).greetings());
  expect(await all(stream)).toEqual(['hello ada']);
});

test('a listener that is a generator is warned of', async () => {
  @MessageDriven({ queue: 'work' })
  class Worker {
    async *onMessage() {
      yield 1;
    }
  }
  const container = await started([Worker]);
  await container.get(Messaging).send('work', 1);
  await container.settle();
  expect(container.logged('warn')).toEqual([expect.stringContaining('Worker.onMessage is a generator')]);
});

test('a step that is under way keeps its iteration from being collected', async () => {
  const go = signal();
  @Stateless
  class Saver {
    @Inject(ComponentContext) context;
    // oxlint-disable-next-line require-yield -- one step is the whole iteration
    @TransactionAttribute('REQUIRED') async *save() {
      await go.promise;
      return this.context.getRollbackOnly();
    }
  }
  const step = (await started([Saver])).get(Saver).save().next();
  let collections = 0;
  await collectUntil(() => ++collections === 3);
  go.resolve();
  expect(await step).toEqual({ done: true, value: false });
});

test('a generator that a method only hands on keeps its members, and outlives a collected iterator', async () => {
  function* count() {
    yield* [1, 2];
  }
  @Stateful
  class Cursor {
    numbers = Object.assign(count(), { total: 2 });
    rest() {
      return this.numbers;
    }
  }
  const cursor = (await started([Cursor])).get(Cursor);
  expect([cursor.rest().total, cursor.rest().next().value]).toEqual([2, 1]);
  let collections = 0;
  await collectUntil(() => ++collections === 3);
  expect([...cursor.rest()]).toEqual([2]);
});

test("a generator that writes through another component's method is warned of too", async () => {
  @Stateless
  class Outbox {
    @Inject(Messaging) messaging;
    async put() {
      await this.messaging.send('work', 1);
    }
  }
  @Stateless
  class Export {
    @Inject(Outbox) outbox;
    async *run() {
      yield this.outbox.put();
    }
  }
  const container = await started([Outbox, Export]);
  await all(container.get(Export).run());
  expect(container.logged('warn')).toEqual([expect.stringContaining('Export.run is a generator that writes')]);
});
