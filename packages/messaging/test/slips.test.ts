import { STORES } from '@beanery/test-support';
import { Clock } from 'beanery';
import { expect, test } from 'vitest';
import { coded, deploy, fail, listener, range } from './support.ts';

test('a timestamp given as a duration keeps its reading, and logs one warning for each option', async () => {
  const Worker = listener({ queue: 'work' });
  const { container, messaging, advance, logged } = await deploy('sqlite', [Worker]);
  const soon = container.get(Clock).now().getTime() + 5000;
  await messaging.send('work', 'plain', { delay: new Date(soon), timeToLive: 100 * 365 * 86_400_000 });
  expect(logged('warn')).toEqual([]);
  for (const _ of range(2)) await messaging.send('work', 'late', { delay: soon, timeToLive: soon });
  const reply = messaging.request('work', 'asked', { timeout: soon });
  await advance('1h');
  await reply;
  expect(Worker.bodies).toEqual(['asked', 'plain']);
  expect(logged('warn')).toEqual([
    expect.stringMatching(/`delay` is \d+, which looks like the timestamp .* years\. .*new Date/),
    expect.stringMatching(/`timeToLive` .* without Date\.now/),
    expect.stringMatching(/`timeout` .* without Date\.now/),
  ]);
});

test.each(STORES)('on %s, dead letters follow an id that has gone, and refuse one that no page gave', async (kind) => {
  const Worker = listener({ queue: 'work', retry: { attempts: 1 } }, ({ deliveryCount }) => fail(`${deliveryCount}`));
  const { messaging, settle } = await deploy(kind, [Worker]);
  const ids = await messaging.sendAll('work', range(130));
  await settle();
  await messaging.stopDelivery(Worker);
  await messaging.redeliver(ids[0]);
  const page = await messaging.getDeadLetters('work', { after: ids[0], limit: 120 });
  expect(page.map(({ id }) => id)).toEqual(ids.slice(1, 121));
  for (const after of ['yesterday', '100', ids[1].slice(0, -1), ids[1].toUpperCase()]) {
    await expect(messaging.getDeadLetters('work', { after })).rejects.toMatchObject(
      coded('INVALID_ARGUMENT', /no page/),
    );
  }
});
