import { freshStore, signal, STORES } from '@beanery/test-support';
import {
  ApplicationException,
  Asynchronous,
  ComponentContext,
  Database,
  Inject,
  Lock,
  MessageDriven,
  Messaging,
  PostConstruct,
  PreDestroy,
  Singleton,
  Stateful,
  Stateless,
  Timeout,
  TimerService,
  TransactionAttribute,
  TransactionAttributeType,
  TransactionManagement,
  TransactionTimeout,
} from 'beanery';
import { describe, expect, test } from 'vitest';
import { codeOf, failureOf, problemsOf, started, turn } from './support.ts';

@Stateless
class Tx {
  @Inject(ComponentContext) context;
  async required(work) {
    return work(this.context);
  }
  @TransactionAttribute(TransactionAttributeType.REQUIRES_NEW) async requiresNew(work) {
    return work(this.context);
  }
  @TransactionAttribute('MANDATORY') async mandatory(work) {
    return work(this.context);
  }
  @TransactionAttribute('SUPPORTS') async supports(work) {
    return work(this.context);
  }
  @TransactionAttribute('NOT_SUPPORTED') async notSupported(work) {
    return work(this.context);
  }
  @TransactionAttribute('NEVER') async never(work) {
    return work(this.context);
  }
  @TransactionTimeout('10s') async short(work) {
    return work(this.context);
  }
  @TransactionTimeout('1 hour') async long(work) {
    return work(this.context);
  }
  @TransactionTimeout(-1) async unlimited(work) {
    return work(this.context);
  }
  synchronous(work) {
    work(this.context);
  }
}

@Stateless
@TransactionManagement('BEAN')
class Manual {
  @Inject(ComponentContext) context;
  async run(work) {
    return work(this.context.getUserTransaction(), this.context);
  }
}

@ApplicationException
class Expected extends Error {}
@ApplicationException({ rollback: true })
class Refused extends Error {}

const boom = new Error('boom');
const throwing = (error, before) => async (context) => {
  await before?.(context);
  throw error;
};

function hasTransaction(context) {
  try {
    context.getRollbackOnly();
    return true;
  } catch {
    return false;
  }
}

describe.each(STORES)('on %s', (kind) => {
  async function scene(components = [], options = {}) {
    const container = await started([Tx, Manual, ...components], { store: await freshStore(kind), ...options });
    const db = container.get(Database);
    await db.sql`create table notes (note text)`;
    return {
      container,
      db,
      tx: container.get(Tx),
      manual: container.get(Manual),
      write: (note) => db.sql`insert into notes values (${note})`,
      notes: async () => (await db.sql`select note from notes order by note`).map(({ note }) => note),
    };
  }

  test("TX-01 the default is REQUIRED; a method's attribute beats its class's, which covers only that class", async () => {
    @TransactionAttribute('NOT_SUPPORTED')
    class Base {
      @Inject(ComponentContext) context;
      async inherited() {
        return hasTransaction(this.context);
      }
      @TransactionAttribute('REQUIRED') async annotated() {
        return hasTransaction(this.context);
      }
      async overridden() {}
    }
    @Singleton
    class Derived extends Base {
      async overridden() {
        return hasTransaction(this.context);
      }
    }
    const bean = (await scene([Derived])).container.get(Derived);
    expect([await bean.inherited(), await bean.annotated(), await bean.overridden()]).toEqual([false, true, true]);
  });

  test('TX-01 the container-wide default can turn transactions off', async () => {
    const { tx, write, notes } = await scene([], { defaults: { transaction: 'SUPPORTS' } });
    await failureOf(tx.required(throwing(boom, () => write('kept'))));
    await failureOf(tx.requiresNew(throwing(boom, () => write('lost'))));
    expect(await notes()).toEqual(['kept']);
  });

  test("TX-02 REQUIRED joins its caller's transaction without ending it, or begins one", async () => {
    const { tx, write, notes } = await scene();
    await tx.required(() => write('own'));
    await failureOf(tx.required(throwing(boom, () => tx.required(() => write('joined')))));
    expect(await notes()).toEqual(['own']);
  });

  test('TX-02 rows, timers and messages commit together, and vanish together', async () => {
    const seen = [];
    @Singleton
    class Orders {
      @Inject(TimerService) timers;
      @Inject(Messaging) messaging;
      async place(name, then) {
        await this.timers.createSingleActionTimer(0, { info: name });
        await this.messaging.send('orders', name);
        await then();
      }
      @Timeout async remind(timer) {
        seen.push(`timer ${timer.getInfo()}`);
      }
    }
    @MessageDriven({ queue: 'orders' })
    class Listener {
      async onMessage({ body }) {
        seen.push(`message ${body}`);
      }
    }
    const { container, write, notes } = await scene([Orders, Listener]);
    await failureOf(
      container.get(Orders).place(
        'lost',
        throwing(boom, () => write('lost')),
      ),
    );
    await container.get(Orders).place('kept', () => write('kept'));
    await container.settle();
    expect([await notes(), seen.toSorted()]).toEqual([['kept'], ['message kept', 'timer kept']]);
  });

  test("TX-03 REQUIRES_NEW sets its caller's transaction aside, and that one resumes", async () => {
    const { tx, write, notes } = await scene();
    await failureOf(
      tx.required(throwing(boom, () => tx.requiresNew(() => write('inner')).then(() => write('outer, lost')))),
    );
    await tx.required(async () => {
      await failureOf(tx.requiresNew(throwing(boom, () => write('inner, lost'))));
      await write('outer');
    });
    expect([await notes(), await tx.requiresNew(hasTransaction)]).toEqual([['inner', 'outer'], true]);
  });

  test('TX-04 MANDATORY joins, and does not run without a transaction', async () => {
    const { container, tx, write, notes } = await scene();
    expect(await codeOf(tx.mandatory(() => write('alone')))).toBe('TRANSACTION_REQUIRED');
    await failureOf(container.transaction(throwing(boom, () => tx.mandatory(() => write('lost')))));
    await container.transaction(() => tx.mandatory(() => write('joined')));
    expect(await notes()).toEqual(['joined']);
  });

  test('TX-05 SUPPORTS joins a transaction, or runs with none', async () => {
    const { tx, write, notes } = await scene();
    await failureOf(tx.supports(throwing(boom, () => write('alone'))));
    await failureOf(tx.required(throwing(boom, () => tx.supports(() => write('joined')))));
    expect(await notes()).toEqual(['alone']);
  });

  test("TX-06 NOT_SUPPORTED hides its caller's transaction from the method and its callees", async () => {
    const { tx, write, notes } = await scene();
    const work = async () => {
      await tx.notSupported(() => tx.supports(() => write('hidden')));
      await write('resumed, lost');
    };
    await failureOf(tx.required(throwing(boom, work)));
    expect([await notes(), await tx.notSupported(hasTransaction)]).toEqual([['hidden'], false]);
  });

  test('TX-07 NEVER does not run in a transaction', async () => {
    const { tx, write, notes } = await scene();
    expect(await tx.required(() => codeOf(tx.never(() => write('no'))))).toBe('ILLEGAL_STATE');
    expect([await notes(), await tx.never(hasTransaction)]).toEqual([[], false]);
  });

  test('TX-08 a failed commit rejects the call, with its cause', async () => {
    const { db, tx } = await scene();
    await db.sql`create table parents (id integer primary key)`;
    await db.sql`create table children (parent integer references parents deferrable initially deferred)`;
    let committed;
    const error = await failureOf(
      tx.required(async (context) => {
        context.afterCompletion((outcome) => (committed = outcome));
        await db.sql`insert into children values (1)`;
      }),
    );
    expect([error.code, committed]).toEqual(['TRANSACTION_ROLLED_BACK', false]);
    expect(error.cause.message).toMatch(/foreign key/i);
  });

  test('TX-09 after setRollbackOnly() nothing commits, and the result or application exception stands', async () => {
    const { tx, write, notes } = await scene();
    const mark = async (context) => {
      await write('lost');
      const before = context.getRollbackOnly();
      await tx.required((inner) => inner.setRollbackOnly());
      return [before, context.getRollbackOnly()];
    };
    expect(await tx.required(mark)).toEqual([false, true]);
    const expected = new Expected();
    expect(await failureOf(tx.required(throwing(expected, mark)))).toBe(expected);
    expect(await notes()).toEqual([]);
  });

  test('TX-10 the rollback methods need a container-managed transaction, getUserTransaction() a bean-managed one', async () => {
    const { tx, manual } = await scene();
    for (const method of ['setRollbackOnly', 'getRollbackOnly']) {
      expect(await codeOf(tx.never((context) => context[method]()))).toBe('ILLEGAL_STATE');
      expect(await codeOf(manual.run((user, context) => user.begin().then(() => context[method]())))).toBe(
        'ILLEGAL_STATE',
      );
    }
    expect(await codeOf(tx.required((context) => context.getUserTransaction()))).toBe('ILLEGAL_STATE');
  });

  test("TX-11 a bean-managed method never sees its caller's transaction, and runs its own in turn", async () => {
    const { tx, manual, write, notes } = await scene();
    const work = async (user) => {
      await write('with none');
      await user.begin();
      expect(await codeOf(user.begin())).toBe('ILLEGAL_STATE');
      await tx.mandatory(() => write('committed'));
      await user.commit();
      await user.begin();
      await write('rolled back');
      await user.rollback();
      expect(await codeOf(user.commit())).toBe('ILLEGAL_STATE');
    };
    expect(await failureOf(tx.required(throwing(boom, () => manual.run(work))))).toBe(boom);
    expect(await notes()).toEqual(['committed', 'with none']);
  });

  test('TX-11 commit() of a transaction that a callee marked for rollback says so', async () => {
    const { tx, manual } = await scene();
    const work = async (user) => {
      await user.begin();
      await tx.required((context) => context.setRollbackOnly());
      return codeOf(user.commit());
    };
    expect(await manual.run(work)).toBe('TRANSACTION_ROLLED_BACK');
  });

  test('TX-12 a transaction left open is logged and rolled back, and the caller is told', async () => {
    const { container, manual, write, notes } = await scene();
    expect(await codeOf(manual.run((user) => user.begin().then(() => write('lost'))))).toBe('ILLEGAL_STATE');
    expect([await notes(), container.logged('error')]).toEqual([[], [expect.stringMatching(/Manual\.run left/)]]);
  });

  test("TX-15 lifecycle callbacks never join a caller's transaction", async () => {
    const seen = {};
    const noting = (name, Kind, attribute) => {
      const Attribute = attribute ? TransactionAttribute(attribute) : () => {};
      @Kind({ name })
      class Bean {
        @Inject(ComponentContext) context;
        @PostConstruct @Attribute init() {
          seen[name] = [hasTransaction(this.context)];
          if (hasTransaction(this.context)) this.context.setRollbackOnly();
        }
        @PreDestroy @Attribute destroy() {
          seen[name].push(hasTransaction(this.context));
        }
        async use() {}
      }
      return Bean;
    };
    const { container, tx } = await scene([
      noting('singleton', Singleton),
      noting('without', Singleton, 'NOT_SUPPORTED'),
      noting('stateless', Stateless, 'REQUIRES_NEW'),
      noting('stateful', Stateful),
      noting('statefulNew', Stateful, 'REQUIRES_NEW'),
    ]);
    const marked = await tx.required(async (context) => {
      for (const name of ['stateful', 'statefulNew']) await container.get(name).use();
      return context.getRollbackOnly();
    });
    await container.stop();
    const [yes, no] = [
      [true, true],
      [false, false],
    ];
    expect([marked, seen]).toEqual([
      false,
      { singleton: yes, without: no, stateless: no, stateful: no, statefulNew: yes },
    ]);
  });

  test('TX-17 afterCompletion callbacks run once, outside the transaction; one that throws changes nothing', async () => {
    const { container, tx, write, notes } = await scene();
    const work = (context) => {
      context.afterCompletion(throwing(boom));
      context.afterCompletion((committed) => write(`${committed} ${hasTransaction(context)}`));
      return 'result';
    };
    expect(await tx.required(work)).toBe('result');
    await failureOf(tx.required(throwing(boom, work)));
    expect(await notes()).toEqual(['false false', 'true false']);
    expect(container.logged('error')).toHaveLength(2);
  });

  test('TX-18 @TransactionTimeout counts from the start; at it, all is freed, the signal aborts and the caller is told', async () => {
    const { container, tx, write, notes } = await scene();
    const [go, written] = [signal(), signal()];
    const call = codeOf(
      tx.short(async (context) => {
        await go.promise;
        await write('lost');
        written.resolve(context.signal);
        await new Promise(() => {});
      }),
    );
    await container.advance('9s');
    go.resolve();
    const aborting = await written.promise;
    expect(aborting.aborted).toBe(false);
    await container.advance('1s');
    expect([await call, aborting.reason.code]).toEqual(['TRANSACTION_TIMEOUT', 'TRANSACTION_TIMEOUT']);
    await write('next');
    expect(await notes()).toEqual(['next']);
  });

  test('TX-18 the default counts from the first SQL statement; a longer limit, none, or a joined one outlasts it', async () => {
    const { container, tx, write, notes } = await scene();
    const wait = (duration) => container.advance(duration);
    await tx.required(() =>
      wait('1 day')
        .then(() => write('late start'))
        .then(() => wait('299s')),
    );
    await tx.long(() => write('long').then(() => wait('59 minutes')));
    await tx.unlimited(() => write('unlimited').then(() => wait('1 day')));
    await tx.required(() => tx.short(() => write('joined').then(() => wait('1 minute'))));
    expect(await codeOf(tx.required(() => write('lost').then(() => wait('5 minutes'))))).toBe('TRANSACTION_TIMEOUT');
    expect(await notes()).toEqual(['joined', 'late start', 'long', 'unlimited']);
  });

  test('TX-19 work that outlives its call joins while the transaction is open, and is an outsider once it has committed', async () => {
    const { tx, write, notes } = await scene();
    const go = signal();
    let late;
    const spawn = () => void (late = turn().then(() => write('joined, lost')));
    await failureOf(tx.required(throwing(boom, () => tx.required(spawn).then(() => late))));
    await tx.required(() => void (late = go.promise.then(() => tx.never(() => write('outsider')))));
    go.resolve();
    await late;
    expect(await notes()).toEqual(['outsider']);
  });

  test('TX-19 after a rollback, late work is refused unless it starts afresh', async () => {
    const { container, tx, write, notes } = await scene();
    const go = signal();
    const afterwards = async () => {
      const refused = [write('a'), tx.required(() => write('b')), container.get(Messaging).send('q', 1)];
      const codes = await Promise.all(refused.map(codeOf));
      await tx.requiresNew(() => write('new'));
      await container.transaction(() => write('block'));
      return codes;
    };
    let late;
    await failureOf(tx.required(throwing(boom, () => void (late = go.promise.then(afterwards)))));
    go.resolve();
    expect(await late).toEqual(Array(3).fill('TRANSACTION_ENDED'));
    expect(await notes()).toEqual(['block', 'new']);
  });

  test('TX-24 a synchronous method cannot own transactional work, but can join it', async () => {
    const received = [];
    @MessageDriven({ queue: 'work' })
    class Listener {
      onMessage({ body }) {
        received.push(body);
      }
    }
    const { container, tx } = await scene([Listener]);
    const send = (body) => () => void container.get(Messaging).send('work', body);
    expect(() => tx.synchronous(send('owned'))).toThrow(expect.objectContaining({ code: 'ILLEGAL_STATE' }));
    expect(() => tx.synchronous(send('owned'))).toThrow(/Make the method async/);
    await tx.required(() => tx.synchronous(send('joined')));
    await container.settle();
    expect(received).toEqual(['joined']);
  });

  test('LOCK-13 the lock is released only after the commit, so the next holder sees it', async () => {
    @Singleton
    class Seats {
      @Inject(Database) db;
      @Lock('WRITE') async take() {
        const taken = await this.db.sql`select * from notes`;
        if (taken.length === 0) await this.db.sql`insert into notes values ('seat')`;
        return taken.length === 0;
      }
    }
    const { container } = await scene([Seats]);
    const results = await Promise.all(Array.from({ length: 20 }, () => container.get(Seats).take()));
    expect(results.filter(Boolean)).toHaveLength(1);
  });

  test('ERR-01 whatever is thrown reaches the caller as the very object', async () => {
    const { tx, write } = await scene();
    for (const thrown of [boom, new Expected(), new Refused(), 'text', undefined, { code: 1 }]) {
      expect(await failureOf(tx.required(() => tx.requiresNew(throwing(thrown, () => write('x')))))).toBe(thrown);
    }
  });

  test('ERR-02 the nearest marked class decides, and inherited: false stops at that class', async () => {
    class Heir extends Expected {}
    @ApplicationException({ rollback: true })
    class Remarked extends Heir {}
    @ApplicationException({ inherited: false })
    class Only extends Remarked {}
    class Unmarked extends Only {}
    const { tx, write, notes } = await scene();
    for (const [name, Type] of Object.entries({ Heir, Remarked, Only, Unmarked })) {
      await failureOf(tx.required(throwing(new Type(), () => write(name))));
    }
    expect(await notes()).toEqual(['Heir', 'Only']);
  });

  test('ERR-03 an application exception lets the transaction commit, and keeps the instance', async () => {
    const { tx, write, notes } = await scene();
    const before = await tx.required((context) => context);
    await failureOf(tx.required(throwing(new Expected(), () => write('owner'))));
    expect(await tx.required((context) => context)).toBe(before);
    await tx.required(() => failureOf(tx.required(throwing(new Expected(), () => write('joined')))));
    expect(await notes()).toEqual(['joined', 'owner']);
  });

  test('ERR-04 with rollback it rolls back its own transaction, and marks a joined one', async () => {
    const { tx, write, notes } = await scene();
    await failureOf(tx.required(throwing(new Refused(), () => write('owner'))));
    const marked = await tx.required(async (context) => {
      await write('caller');
      await failureOf(tx.required(throwing(new Refused())));
      return context.getRollbackOnly();
    });
    expect([marked, await notes()]).toEqual([true, []]);
  });

  test('ERR-05 a joined system exception dooms the transaction only if that call did transactional work', async () => {
    const { tx, write, notes } = await scene();
    await tx.required(() => Promise.all([failureOf(tx.required(throwing(boom, turn))), write('harmless')]));
    const doomed = await failureOf(
      tx.required(async () => {
        await failureOf(tx.required(throwing(boom, () => tx.required(() => write('half done')))));
        await failureOf(tx.required(throwing(new Error('second'), () => write('more'))));
      }),
    );
    expect([doomed.code, doomed.cause, await notes()]).toEqual(['TRANSACTION_ROLLED_BACK', boom, ['harmless']]);
  });

  test('ERR-06 a system exception rolls back a transaction that the container began', async () => {
    const { container, tx, write, notes } = await scene();
    await failureOf(tx.required(throwing(boom, () => write('method'))));
    await failureOf(container.transaction(throwing(boom, () => write('block'))));
    expect(await notes()).toEqual([]);
  });

  test('ERR-07 a system exception under bean management rolls back what was left open', async () => {
    const { manual, write, notes } = await scene();
    expect(await failureOf(manual.run(throwing(boom, (user) => user.begin().then(() => write('lost')))))).toBe(boom);
    await write('next');
    expect(await notes()).toEqual(['next']);
  });

  test("ASYNC-06 an asynchronous call has its own transaction, which survives its caller's rollback", async () => {
    @Stateless
    class Later {
      @Asynchronous async run(work) {
        await work();
      }
    }
    const { container, tx, write, notes } = await scene([Later]);
    let call;
    await failureOf(tx.required(throwing(boom, () => void (call = container.get(Later).run(() => write('kept'))))));
    await call;
    await failureOf(container.get(Later).run(throwing(boom, () => write('lost'))));
    expect(await notes()).toEqual(['kept']);
  });

  test('a lazy thenable that a method returns runs in its transaction', async () => {
    @Stateless
    class Builder {
      @Inject(ComponentContext) context;
      query() {
        // oxlint-disable-next-line unicorn/no-thenable -- as query builders are
        return { then: (resolve) => resolve(hasTransaction(this.context)) };
      }
    }
    expect(await (await scene([Builder])).container.get(Builder).query()).toBe(true);
  });

  test("a call into another container does not join this one's transaction", async () => {
    const [here, there] = [await scene(), await scene()];
    await failureOf(here.tx.required(throwing(boom, () => there.tx.required(() => there.write('kept')))));
    expect(await there.notes()).toEqual(['kept']);
  });
});

test('TX-14 listeners, timeouts and asynchronous methods allow only the attributes that need no caller', async () => {
  @MessageDriven({ queue: 'work' })
  class Listener {
    @TransactionAttribute('REQUIRES_NEW') onMessage() {}
  }
  @Singleton
  class Owner {
    @Timeout @TransactionAttribute('MANDATORY') fire() {}
    @Asynchronous @TransactionAttribute('SUPPORTS') async later() {}
    @Asynchronous @TransactionAttribute('REQUIRES_NEW') async fine() {}
    @PostConstruct @TransactionAttribute('NEVER') init() {}
  }
  const problems = await problemsOf([Listener, Owner]);
  expect(problems).toMatch(/^4 problems/);
  expect(problems).toMatch(/Listener\.onMessage: .*cannot be REQUIRES_NEW\. Make it REQUIRED or NOT_SUPPORTED/);
  for (const name of ['fire', 'later', 'init']) expect(problems).toContain(`Owner.${name}: `);
});
