import { freshStore, signal, STORES } from '@beanery/test-support';
import {
  ApplicationException,
  ComponentContext,
  Database,
  Inject,
  MessageDriven,
  Messaging,
  Stateless,
  Timeout,
  TimerService,
  TransactionAttribute,
  TransactionManagement,
  TransactionTimeout,
} from 'beanery';
import { describe, expect, test } from 'vitest';
import { codeOf, failureOf, started } from './support.ts';

@Stateless
class Tx {
  @Inject(ComponentContext) context;
  @Inject(TimerService) timers;
  async required(work) {
    return work(this);
  }
  @TransactionAttribute('MANDATORY') async mandatory() {}
  @TransactionAttribute('NEVER') async never(work) {
    return work(this);
  }
  synchronous(work) {
    work();
  }
  @Timeout async fire() {}
}

@Stateless
@TransactionManagement('BEAN')
class Manual {
  @Inject(ComponentContext) context;
  @TransactionTimeout('10s') async run(work) {
    return work(this.context.getUserTransaction());
  }
}

@ApplicationException
class Expected extends Error {}

const boom = new Error('boom');

describe.each(STORES)('on %s', (kind) => {
  async function scene() {
    const received = [];
    @MessageDriven({ topic: 'news' })
    class Subscriber {
      async onMessage({ body }) {
        received.push(body);
      }
    }
    const container = await started([Tx, Manual, Subscriber], { store: await freshStore(kind) });
    const [db, tx] = [container.get(Database), container.get(Tx)];
    await db.sql`create table notes (note text)`;
    return {
      container,
      db,
      tx,
      manual: container.get(Manual),
      messaging: container.get(Messaging),
      write: (note) => db.sql`insert into notes values (${note})`,
      notes: async () => (await db.sql`select note from notes order by note`).map(({ note }) => note),
      received: () => container.settle().then(() => received),
      /** Runs `late` as work that has outlived a call whose transaction ended by `end`. */
      async outliving(end, late) {
        const go = signal();
        let result;
        await Promise.allSettled([tx.required((bean) => ((result = go.promise.then(() => late(bean))), end()))]);
        go.resolve();
        return result;
      },
    };
  }
  const commit = () => {};
  const rollBack = () => Promise.reject(boom);

  test('TX-19 after the commit, late SQL stands alone and a late REQUIRED call has a transaction of its own', async () => {
    const { tx, write, notes, outliving } = await scene();
    await outliving(commit, async () => {
      await write('alone');
      await tx.required(() => write('own'));
      expect(await failureOf(tx.required(() => write('lost').then(rollBack)))).toBe(boom);
      expect(await codeOf(tx.mandatory())).toBe('TRANSACTION_REQUIRED');
    });
    expect(await notes()).toEqual(['alone', 'own']);
  });

  test('TX-19 work that begins during the commit is an outsider already', async () => {
    const { tx, write, notes } = await scene();
    let late;
    await tx.required(() => void (late = write('first').then(() => write('second'))));
    await late;
    expect(await notes()).toEqual(['first', 'second']);
  });

  test('TX-19 after a rollback, late work can see that, adds no callback, and may call a NEVER method', async () => {
    const { tx, write, notes, outliving } = await scene();
    const seen = await outliving(rollBack, async ({ context }) => {
      await tx.never(() => write('with none'));
      return [context.getRollbackOnly(), await codeOf(() => context.afterCompletion(() => {}))];
    });
    expect([seen, await notes()]).toEqual([[true, 'TRANSACTION_ENDED'], ['with none']]);
  });

  test("ERR-05 a doomed transaction is rollback-only, and its owner's application exception stands", async () => {
    const { tx, write, notes } = await scene();
    const expected = new Expected();
    let marked;
    const owner = tx.required(async ({ context }) => {
      await failureOf(tx.required(() => write('lost').then(rollBack)));
      marked = context.getRollbackOnly();
      throw expected;
    });
    expect(await failureOf(owner)).toBe(expected);
    expect([marked, await notes()]).toEqual([true, []]);
  });

  test('TX-18 commit() of a bean-managed transaction that has timed out says so', async () => {
    const { container, manual, write, notes } = await scene();
    const [written, go, told] = [signal(), signal(), signal()];
    const call = codeOf(
      manual.run(async (user) => {
        await user.begin();
        await write('lost');
        written.resolve();
        await go.promise;
        told.resolve(codeOf(user.commit()));
      }),
    );
    await written.promise;
    await container.advance('10s');
    go.resolve();
    expect([await call, await told.promise, await notes()]).toEqual(['TRANSACTION_TIMEOUT', 'TRANSACTION_TIMEOUT', []]);
  });

  test('TX-11 a commit() that comes while rollback() is under way commits nothing', async () => {
    const { manual, messaging, received } = await scene();
    const code = await manual.run(async (user) => {
      await user.begin();
      await messaging.publish('news', 'lost');
      return (await Promise.all([user.rollback(), codeOf(user.commit())]))[1];
    });
    expect([code, await received()]).toEqual(['TRANSACTION_ROLLED_BACK', []]);
  });

  test('TX-11 a rollback() that comes while commit() is under way undoes nothing', async () => {
    const { manual, write, notes } = await scene();
    await manual.run(async (user) => {
      await user.begin();
      await write('kept');
      await Promise.all([user.commit(), user.rollback()]);
    });
    expect(await notes()).toEqual(['kept']);
  });

  test('TX-24 a synchronous method cannot own a publish, which joins only after a wait', async () => {
    const { tx, messaging, received } = await scene();
    let publishing;
    const publish = () => (publishing = codeOf(messaging.publish('news', 'lost')));
    expect(await codeOf(() => tx.synchronous(publish))).toBe('ILLEGAL_STATE');
    expect([await publishing, await received()]).toEqual(['TRANSACTION_ENDED', []]);
  });

  test('TX-08 a failed commit takes a non-persistent timer with it, though that was created first', async () => {
    const { db, tx } = await scene();
    await db.sql`create table parents (id integer primary key)`;
    await db.sql`create table children (parent integer references parents deferrable initially deferred)`;
    const failing = tx.required(async ({ timers }) => {
      await timers.createSingleActionTimer('1 day', { persistent: false });
      await db.sql`insert into children values (1)`;
    });
    expect(await codeOf(failing)).toBe('TRANSACTION_ROLLED_BACK');
    expect(await tx.required(({ timers }) => timers.getTimers())).toEqual([]);
  });
});
