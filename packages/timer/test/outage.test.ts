import { eventually, signal, startPostgres } from '@beanery/test-support';
import { Inject, Singleton, Timeout, TimerService, TransactionAttribute } from 'beanery';
import { expect, test } from 'vitest';
import { start } from './support.ts';

test('a callback that succeeded outside a transaction is not repeated because the store was down at its end', async () => {
  const postgres = await startPostgres();
  const returned = signal();
  let calls = 0;

  @Singleton
  class Owner {
    @Inject(TimerService) timers;

    @Timeout
    @TransactionAttribute('NOT_SUPPORTED')
    async timeout() {
      if (++calls === 1) await postgres.stop();
      returned.resolve();
    }
  }

  const { container } = await start({ real: true, store: postgres.url, components: [Owner] });
  const { timers } = container.get(Owner);
  await timers.createSingleActionTimer(100, { retry: { delay: 1 } });
  await returned.promise;
  await postgres.start();
  await eventually(async () => expect(await timers.getTimers()).toEqual([]));
  expect([calls, await timers.getFailedTimers()]).toEqual([1, []]);
});
