import { freshStore, signal, STORES } from '@beanery/test-support';
import {
  ApplicationException,
  Clock,
  ComponentContext,
  Inject,
  Singleton,
  Timeout,
  TimerService,
  TransactionAttribute,
  TransactionManagement,
} from 'beanery';
import { describe, expect, test } from 'vitest';
import { at, coded, deploy, infosOf, rolledBack, start } from './support.ts';

describe.each(STORES)('on %s', (kind) => {
  const deployOn = async (options) => deploy({ store: await freshStore(kind), ...options });

  describe.each([true, false])('persistent: %s', (persistent) => {
    test('TIMER-18 a due timer waits for its commit, and only its own transaction sees it before', async () => {
      const { container, timers, seen } = await deployOn();
      const [created, proceed] = [signal(), signal()];
      const transaction = container.transaction(async () => {
        await timers.createSingleActionTimer(0, { info: 'x', key: 'k', persistent });
        created.resolve([infosOf(await timers.getTimers()), (await timers.findTimer('k')).getInfo()]);
        await proceed.promise;
      });
      expect(await created.promise).toEqual([['x'], 'x']);
      await container.advance('1m');
      expect([seen('info'), await timers.getTimers()]).toEqual([[], []]);
      proceed.resolve();
      await transaction;
      await container.settle();
      expect(seen('info')).toEqual(['x']);
    });

    test('TIMER-18 a rollback erases a timer, awaited or not, and restores the one that it replaced', async () => {
      const { container, timers, seen } = await deployOn();
      await timers.createSingleActionTimer('1m', { info: 'old', key: 'k', persistent });
      await rolledBack(container, async () => {
        await timers.createSingleActionTimer(0, { info: 'new', key: 'k', persistent });
        void timers.createSingleActionTimer(0, { info: 'not awaited', persistent });
      });
      await container.advance('1h');
      expect(seen('info')).toEqual(['old']);
    });

    test('TIMER-19 rolling back a cancel restores the timer on its schedule', async () => {
      const { container, timers, seen } = await deployOn();
      const timer = await timers.createIntervalTimer('2m', '3m', { persistent });
      await rolledBack(container, async () => {
        await timer.cancel();
        expect(() => timer.getInfo()).toThrow(coded('NO_SUCH_TIMER'));
        expect(await timers.getTimers()).toEqual([]);
        await expect(timer.cancel()).rejects.toEqual(coded('NO_SUCH_TIMER'));
      });
      await rolledBack(container, async () => expect(await timers.cancelAll()).toBe(1));
      expect(timer.getNextTimeout()).toEqual(at(2));
      await container.advance('9m');
      expect(seen('at')).toEqual([2, 5, 8]);
    });

    describe.each([
      ['cancel', (timers, timer) => timer.cancel()],
      ['cancelAll', (timers) => timers.cancelAll()],
      ["an entity's cancelAll", (timers) => timers.forEntity('e').cancelAll()],
    ])('under an uncommitted %s', (_, cancel) => {
      test('TIMER-19 a timer that falls due fires after the rollback, and never after the commit', async () => {
        const { container, timers, calls } = await deployOn();
        const cancelAndWait = async (timer) => {
          await cancel(timers, timer);
          await container.advance('3m');
        };
        const set = (info) => timers.forEntity('e').createSingleActionTimer('1m', { info, persistent });
        const restored = await set('restored');
        await rolledBack(container, () => cancelAndWait(restored));
        await container.settle();
        const cancelled = await set('cancelled');
        await container.transaction(() => cancelAndWait(cancelled));
        await container.advance('1h');
        expect(calls).toMatchObject([{ info: 'restored', at: 3, attempt: 1 }]);
      });
    });

    test.each([
      ['fires after the rollback', true, [3]],
      ['never fires if that commits', false, []],
    ])(
      'TIMER-19 a timer that is waiting for the lock of the method that cancels it %s',
      async (_, rollBack, expected) => {
        const fired = [];
        @Singleton
        class Holds {
          @Inject(TimerService) timers;
          @Inject(Clock) clock;
          @Inject(ComponentContext) context;
          async pay(timer) {
            await proceed.promise;
            await timer.cancel();
            if (rollBack) this.context.setRollbackOnly();
          }
          @Timeout
          release() {
            fired.push(this.clock.now());
          }
        }
        const proceed = signal();
        const { container, logged } = await start({ store: await freshStore(kind), components: [Holds] });
        const holds = container.get(Holds);
        const paying = holds.pay(await holds.timers.createSingleActionTimer('1m', { persistent }));
        await container.advance('3m');
        expect(fired).toEqual([]);
        proceed.resolve();
        await paying;
        await container.settle();
        expect(fired).toEqual(expected.map(at));
        expect(logged('error')).toEqual([]);
      },
    );
  });

  test('a cancel that is not awaited still belongs to its transaction', async () => {
    const { container, timers, seen } = await deployOn();
    const [kept, dropped] = [await timers.createTimer('1m', 'kept'), await timers.createTimer('1m', 'dropped')];
    const pending = [];
    await rolledBack(container, () => void pending.push(kept.cancel(), timers.cancelAll()));
    await container.transaction(async () => void pending.push(dropped.cancel()));
    await Promise.all(pending);
    await container.advance('1m');
    expect(seen('info')).toEqual(['kept']);
  });

  test.each([
    ['an error', () => Promise.reject(new Error('boom'))],
    ['setRollbackOnly', ({ context }) => context.setRollbackOnly()],
    ['a failed commit', ({ db }) => db.sql`insert into children (parent) values (404)`],
  ])('TIMER-20 after %s the callback is retried, and only the retry leaves a trace', async (_, spoil) => {
    const { container, timers, db, seen, logged } = await deployOn({
      async onTimeout(timer, self) {
        await self.db.sql`insert into parents (id) values (${timer.getAttempt()})`;
        await self.timers.createTimer('1 day', timer.getAttempt());
        if (timer.getAttempt() === 1) await spoil(self);
      },
    });
    await db.sql`create table parents (id integer primary key)`;
    await db.sql`create table children (parent integer references parents deferrable initially deferred)`;
    await timers.createTimer('1m', 'x');
    await container.advance('1h');
    expect(seen('attempt')).toEqual([1, 2]);
    expect(await db.sql`select id from parents`).toEqual([{ id: 2 }]);
    expect(infosOf(await timers.getTimers())).toEqual([2]);
    expect(logged('error')).toEqual([expect.stringMatching(/of Owner failed on attempt 1 of 5/)]);
  });

  test.each([
    ['REQUIRES_NEW', TransactionAttribute('REQUIRES_NEW'), [2]],
    ['NOT_SUPPORTED', TransactionAttribute('NOT_SUPPORTED'), [1, 2]],
    ['bean-managed transactions', TransactionManagement('BEAN'), [1, 2]],
  ])('TIMER-20 a system exception under %s causes a retry', async (_, Transactions, kept) => {
    @Singleton
    @Transactions
    class Flaky {
      @Inject(TimerService) timers;
      @Timeout
      async fire(timer) {
        await this.timers.createTimer('1 day', timer.getAttempt());
        if (timer.getAttempt() === 1) throw new Error('boom');
      }
    }
    const { container } = await start({ store: await freshStore(kind), components: [Flaky] });
    await container.get(Flaky).timers.createTimer(0, 'x');
    await container.advance('1h');
    expect(infosOf(await container.get(Flaky).timers.getTimers())).toEqual(kept);
  });
});

test.each([
  [false, [1]],
  [true, [1, 2, 3, 4, 5]],
])('TIMER-20 an application exception is retried only if it rolls back (rollback: %s)', async (rollback, attempts) => {
  @ApplicationException({ rollback })
  class SoldOut extends Error {}
  const { container, timers, seen, logged } = await deploy({ onTimeout: () => Promise.reject(new SoldOut('no seat')) });
  await timers.createTimer(0, 'x');
  await container.advance('1h');
  expect(seen('attempt')).toEqual(attempts);
  expect([...logged('warn'), ...logged('error')].join()).toContain('no seat');
});

test('a timer that outlives a rolled-back call is refused', async () => {
  const { container, timers } = await deploy();
  const ended = signal();
  let late;
  await rolledBack(container, () => void (late = ended.promise.then(() => timers.createTimer(0, 'late'))));
  ended.resolve();
  await expect(late).rejects.toEqual(coded('TRANSACTION_ENDED'));
});
