import { once } from 'node:events';
import { createServer } from 'node:http';
import { onEnd, signal } from '@beanery/test-support';
import { AccessTimeout, Clock, Inject, Lock, Schedule, Singleton, Timeout, TimerService } from 'beanery';
import { expect, test } from 'vitest';
import { codeOf, started } from './support.ts';

@Singleton
class Guarded {
  async write(work) {
    return work();
  }
  @AccessTimeout(0) async impatient() {
    return 'entered';
  }
  count() {
    return 1;
  }
}

test('LOCK-01 LOCK-03 a timeout and a schedule wait for a reader, and keep readers out', async () => {
  const events = [];
  @Singleton
  class Bean {
    @Inject(TimerService) timers;
    @Inject(Clock) clock;
    @Lock('READ') @AccessTimeout(0) async read(duration) {
      await this.clock.sleep(duration);
    }
    @Timeout @Schedule('10 0 * * *', { timezone: 'UTC' }) async fire() {
      events.push(this.clock.now().getUTCMinutes());
      await this.clock.sleep('1m');
    }
  }
  const container = await started([Bean]);
  const bean = container.get(Bean);
  await bean.timers.createSingleActionTimer('1m');
  for (const reading of ['2m', '8m']) {
    const reader = bean.read(reading);
    await container.advance(reading);
    await reader;
    expect(await codeOf(bean.read(0))).toBe('CONCURRENT_ACCESS');
    await container.advance('1m');
  }
  expect(events).toEqual([2, 11]);
});

test('LOCK-16 a setTimeout and a server that a call has started hold none of its locks', async () => {
  const bean = (await started([Guarded])).get(Guarded);
  const [holding, release, timedOut] = [signal(), signal(), signal()];
  const enter = () => bean.impatient().catch(({ code }) => code);
  const server = await bean.write(() => {
    setTimeout(() => timedOut.resolve(holding.promise.then(enter)));
    return createServer(async (_, response) => response.end(await enter())).listen(0, '127.0.0.1');
  });
  onEnd(() => server.close().closeAllConnections());
  if (!server.listening) await once(server, 'listening');
  const ask = async () => (await fetch(`http://127.0.0.1:${server.address().port}`)).text();

  const holder = bean.write(() => (holding.resolve(), release.promise));
  expect([await timedOut.promise, await ask()]).toEqual(['CONCURRENT_ACCESS', 'CONCURRENT_ACCESS']);
  release.resolve();
  await holder;
  expect(await ask()).toBe('entered');
});

test('LOCK-18 the warning also comes where the first synchronous call is refused', async () => {
  const container = await started([Guarded]);
  const bean = container.get(Guarded);
  const release = signal();
  const holder = bean.write(() => release.promise);
  expect([await codeOf(() => bean.count()), await codeOf(() => bean.count())]).toEqual(
    Array(2).fill('CONCURRENT_ACCESS'),
  );
  expect(container.logged('warn')).toEqual([expect.stringContaining('Guarded.count is synchronous')]);
  release.resolve();
  await holder;
});
