import { freshStore, onEnd, STORES } from '@beanery/test-support';
import { Clock } from 'beanery';
import { startTimerService } from 'beanery/timer';
import { describe, expect, test } from 'vitest';
import { coded, deploy, infosOf, START } from './support.ts';

test('a timestamp given as a duration keeps its reading, and logs one warning for each argument', async () => {
  const { container, timers, logged } = await deploy();
  const soon = START + 5000;
  for (const when of [5000, '57 years', new Date(soon), 100 * 365 * 86_400_000]) await timers.createTimer(when, 0);
  expect(logged('warn')).toEqual([]);
  expect((await timers.createSingleActionTimer(soon)).getNextTimeout()).toEqual(new Date(START + soon));
  await timers.createTimer(soon + 1, 0);
  await timers.createIntervalTimer(String(soon), soon);
  container
    .get(Clock)
    .sleep(soon)
    .catch(() => {});
  expect(logged('warn')).toEqual([
    expect.stringMatching(/^`when` for a timer of Owner .* timestamp of 2030-01-07T00:00:05.* 60 years.*new Date/),
    expect.stringMatching(/^`first` .*new Date/),
    expect.stringMatching(/^`interval` .* without Date\.now/),
    expect.stringMatching(/sleep\(\) .* without Date\.now/),
  ]);
});

describe.each(STORES)('on %s', (kind) => {
  test.each(['getTimers', 'getAllTimers', 'getFailedTimers'])('%s refuses a cursor that no page gave', async (list) => {
    const { timers } = await deploy({ store: await freshStore(kind) });
    const timer = await timers.createTimer('1h', 0);
    const handle = timer.getHandle();
    await timer.cancel();
    expect(await timers[list]({ after: handle })).toEqual([]);
    await expect(timers[list]({ after: 'yesterday' })).rejects.toEqual(coded('INVALID_ARGUMENT'));
  });

  test("a handle from another service's generateId is a cursor, also once its timer has gone", async () => {
    const store = await freshStore(kind);
    let made = 0;
    const generateId = () => `mail-${++made}`;
    const other = await startTimerService({ owner: 'mail', store, logger: false, generateId, onTimeout() {} });
    onEnd(() => other.stop({ timeout: 0 }));
    for (const info of [1, 2, 3]) await other.createTimer('100 years', info);
    const { timers } = await deploy({ store });
    const [second] = await timers.getAllTimers({ after: 'mail-1', limit: 1 });
    await second.cancel();
    expect(infosOf(await timers.getAllTimers({ after: 'mail-2' }))).toEqual([3]);
    expect(infosOf(await other.getTimers({ after: 'mail-2' }))).toEqual([3]);
  });
});
