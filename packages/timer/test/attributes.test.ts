import { Inject, Singleton, Timeout, TimerService, TransactionAttribute, TransactionManagement } from 'beanery';
import { expect, test } from 'vitest';
import { infosOf, start } from './support.ts';

async function deployWith(Transactions, onTimeout) {
  @Singleton
  @Transactions
  class Owner {
    @Inject(TimerService) timers;
    @Timeout async fire(timer) {
      await onTimeout(timer, this.timers);
    }
  }
  const started = await start({ components: [Owner] });
  return { ...started, timers: started.container.get(Owner).timers };
}

test('TIMER-20 a REQUIRES_NEW callback has a transaction, whose rollback causes a retry', async () => {
  const { container, timers } = await deployWith(TransactionAttribute('REQUIRES_NEW'), async (timer, own) => {
    await own.createTimer('1 day', timer.getAttempt());
    if (timer.getAttempt() === 1) throw new Error('boom');
  });
  await timers.createTimer(0, 'x');
  await container.advance('1h');
  expect(infosOf(await timers.getTimers())).toEqual([2]);
});

test.each([
  ['NOT_SUPPORTED', 'returns', TransactionAttribute('NOT_SUPPORTED')],
  ['NOT_SUPPORTED', 'throws', TransactionAttribute('NOT_SUPPORTED')],
  ['bean-managed', 'returns', TransactionManagement('BEAN')],
  ['bean-managed', 'throws', TransactionManagement('BEAN')],
])('TIMER-16 a %s callback that cancels its timer and %s is its last', async (_, ending, Transactions) => {
  let calls = 0;
  const { container, timers } = await deployWith(Transactions, async (timer) => {
    calls++;
    await timer.cancel();
    if (ending === 'throws') throw new Error('boom');
  });
  await timers.createIntervalTimer('1m', '1m');
  await container.advance('1h');
  expect([calls, await timers.getTimers(), await timers.getFailedTimers()]).toEqual([1, [], []]);
});

test('TIMER-19 TIMER-20 a callback that cancels its timer and then rolls back is retried, and the timer lives on', async () => {
  const attempts = [];
  const { container, timers } = await deployWith(TransactionAttribute('REQUIRED'), async (timer) => {
    if (attempts.push(timer.getAttempt()) > 1) return;
    await timer.cancel();
    throw new Error('boom');
  });
  await timers.createIntervalTimer('1m', '1m');
  await container.advance('2m');
  expect(attempts).toEqual([1, 2, 1]);
});
