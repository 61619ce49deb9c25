import { freshStore, signal, STORES } from '@beanery/test-support';
import {
  AccessTimeout,
  ApplicationException,
  Asynchronous,
  Clock,
  ComponentContext,
  Database,
  Inject,
  MessageDriven,
  Messaging,
  PostConstruct,
  PreDestroy,
  Singleton,
  Stateless,
  Timeout,
  TimerService,
  TransactionAttribute,
  TransactionAttributeType,
  TransactionManagement,
  TransactionTimeout,
} from 'beanery';
import { describe, expect, test } from 'vitest';
import { codeOf, containerOf, failureOf, started } from './support.ts';

@Stateless
class Worker {
  @Inject(TimerService) timers;
  @Inject(Messaging) messaging;
  @Inject(Database) db;
  async run(work) {
    return work(this);
  }
  synchronous(work) {
    work(this);
  }
  @Timeout async fire() {}
}

const WORK = {
  SQL: ({ db }) => db.sql`insert into notes values ('work')`,
  'a timer': ({ timers }) => timers.createSingleActionTimer('1 day'),
  'a message': ({ messaging }) => messaging.send('unheard', 1),
};

const boom = new Error('boom');

describe.each(STORES)('on %s', (kind) => {
  async function scene(components = []) {
    const store = await freshStore(kind);
    const bare = await started([Worker], { store });
    await bare.get(Database).sql`create table notes (note text)`;
    const db = bare.get(Database);
    const container = await started([Worker, ...components], { store });
    const work = kind === 'sqlite' ? 'beanery_work' : 'beanery.work';
    return {
      container,
      worker: container.get(Worker),
      notes: async () => (await db.sql`select note from notes order by note`).map(({ note }) => note),
      /** Rows, timers and messages together. */
      committed: async () => (await db.query(`select 1 from notes union all select 1 from ${work}`)).rows.length,
    };
  }

  test('TX-12 a transaction left open by an application exception is rolled back too', async () => {
    @ApplicationException
    class Expected extends Error {}
    @Stateless
    @TransactionManagement('BEAN')
    class Manual {
      @Inject(ComponentContext) context;
      @Inject(Worker) worker;
      async run() {
        await this.context.getUserTransaction().begin();
        await this.worker.run(WORK.SQL);
        throw new Expected();
      }
    }
    const { container, committed } = await scene([Manual]);
    expect([await codeOf(container.get(Manual).run()), await committed()]).toEqual(['ILLEGAL_STATE', 0]);
  });

  test('TX-14 of the six attributes, each kind of method takes just its own', async () => {
    const store = await freshStore(kind);
    const KINDS = {
      listener: (Attribute) => (@MessageDriven({ queue: 'q' }) class Bean { @Attribute async onMessage() {} }),
      timeout: (Attribute) => (@Singleton class Bean { @Timeout @Attribute async fire() {} }),
      asynchronous: (Attribute) => (@Singleton class Bean { @Asynchronous @Attribute async run() {} }),
    }; // prettier-ignore
    const allowed = { listener: [], timeout: [], asynchronous: [] };
    for (const [name, define] of Object.entries(KINDS)) {
      for (const attribute of Object.values(TransactionAttributeType)) {
        const container = containerOf([define(TransactionAttribute(attribute))], { store });
        await container.start().then(
          () => allowed[name].push(attribute),
          (error) => expect(error.problems).toEqual([expect.stringContaining(`cannot be ${attribute}`)]),
        );
        await container.stop();
      }
    }
    const three = ['REQUIRED', 'REQUIRES_NEW', 'NOT_SUPPORTED'];
    expect(allowed).toEqual({ listener: ['REQUIRED', 'NOT_SUPPORTED'], timeout: three, asynchronous: three });
  });

  test("TX-15 what a new pooled instance writes as it starts outlasts its caller's rollback", async () => {
    const define = (name, Kind) => {
      let made = 0;
      @Kind
      class Bean {
        @Inject(Database) db;
        @PostConstruct async init() {
          made++;
          await this.db.query('insert into notes values ($1)', [`${name} ${made}`]);
        }
        async onMessage(work) {
          await work?.();
        }
      }
      return Bean;
    };
    const types = [
      define('listener', MessageDriven({ name: 'Listener', queue: 'q' })),
      define('stateless', Stateless({ name: 'Pooled' })),
    ];
    const { container, notes } = await scene(types);
    for (const bean of types.map((type) => container.get(type))) {
      const grow = () => bean.onMessage(() => bean.onMessage());
      await failureOf(container.transaction(() => grow().then(() => Promise.reject(boom))));
    }
    expect(await notes()).toEqual(['listener 1', 'listener 2', 'stateless 1', 'stateless 2']);
  });

  test("TX-15 a singleton that another's @PostConstruct starts has a transaction of its own", async () => {
    @Singleton
    class Caller {
      @Inject(ComponentContext) context;
      @PostConstruct async init() {
        await this.context.lookup('Callee').use();
        this.context.setRollbackOnly();
      }
    }
    @Singleton
    class Callee {
      @Inject(Database) db;
      @Inject(Caller) caller;
      @PostConstruct async init() {
        await this.db.sql`insert into notes values ('callee')`;
      }
      async use() {
        await this.db.sql`insert into notes values ('joined')`;
      }
    }
    expect(await (await scene([Caller, Callee])).notes()).toEqual(['callee']);
  });

  test.each(Object.keys(WORK))('TX-24 a synchronous method cannot own %s', async (name) => {
    const { container, worker, committed } = await scene();
    const pending = [];
    const begin = (instance) => pending.push(WORK[name](instance).catch(() => {}));
    expect(await codeOf(() => worker.synchronous(begin))).toBe('ILLEGAL_STATE');
    await Promise.all(pending);
    await container.settle();
    expect(await committed()).toBe(0);
  });

  test.each(Object.keys(WORK))('ERR-05 %s before a joined system exception dooms the transaction', async (name) => {
    const { worker, committed } = await scene();
    const fail = (instance) => WORK[name](instance).then(() => Promise.reject(boom));
    const error = await failureOf(worker.run(() => failureOf(worker.run(fail))));
    expect([error.code, error.cause, await committed()]).toEqual(['TRANSACTION_ROLLED_BACK', boom, 0]);
  });

  test('ERR-08 a failed timeout retires its instance and is logged; a timeout or a loopback retires none', async () => {
    const retired = [];
    @Stateless({ poolSize: 1 })
    class Pooled {
      @Inject(TimerService) timers;
      async run(work) {
        return work?.(this);
      }
      @AccessTimeout('1s') async patient() {}
      @Timeout async fire() {
        throw boom;
      }
      @PreDestroy destroy() {
        retired.push(this);
      }
    }
    const { container } = await scene([Pooled]);
    const pooled = container.get(Pooled);
    const release = signal();
    const holder = pooled.run((instance) => release.promise.then(() => ({ instance })));
    const refused = codeOf(pooled.patient());
    await container.advance('1s');
    release.resolve();
    const { instance } = await holder;
    expect([await refused, await pooled.run(() => codeOf(pooled.run()))]).toEqual(['ACCESS_TIMEOUT', 'DEADLOCK']);
    expect(retired).toHaveLength(0);

    await pooled.run(({ timers }) => timers.createSingleActionTimer(0, { retry: { attempts: 1 } }));
    await container.settle();
    expect(retired.map((each) => each === instance)).toEqual([true]);
    expect(container.logged('error')).toEqual([expect.stringContaining('boom')]);
  });

  test("ERR-09 a @PreDestroy that fails is rolled back and logged, and the others' rows commit", async () => {
    const closing = (name) => {
      @Singleton({ name })
      class Bean {
        @Inject(Database) db;
        @PreDestroy async destroy() {
          await this.db.sql`insert into notes values (${name})`;
          if (name === 'broken') throw boom;
        }
      }
      return Bean;
    };
    const { container, notes } = await scene(['first', 'broken', 'last'].map(closing));
    await container.stop();
    expect([await notes(), container.logged('error')]).toEqual([['first', 'last'], [expect.stringContaining('boom')]]);
  });

  test('LOCK-13 the transaction begins only once the lock is held, so the wait does not time it out', async () => {
    @Singleton
    class Bean {
      @Inject(Clock) clock;
      @Inject(Database) db;
      async hold() {
        await this.clock.sleep('20s');
      }
      @TransactionTimeout('1s') async write() {
        await WORK.SQL(this);
      }
    }
    const { container, notes } = await scene([Bean]);
    const calls = Promise.all([container.get(Bean).hold(), container.get(Bean).write()]);
    await container.advance('20s');
    await calls;
    expect(await notes()).toEqual(['work']);
  });
});
