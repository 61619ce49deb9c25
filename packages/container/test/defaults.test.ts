import { signal } from '@beanery/test-support';
import { Clock, Inject, PreDestroy, Singleton, Stateful, Stateless, Timeout, TimerService } from 'beanery';
import { expect, test } from 'vitest';
import { started, turn } from './support.ts';

test.each([
  ['30 s', {}, 30_000],
  ['defaults.accessTimeout', { accessTimeout: '2m' }, 120_000],
])('LOCK-09 with no @AccessTimeout, a caller waits for just %s', async (_, defaults, millis) => {
  const release = signal();
  @Singleton
  class Busy {
    async hold() {
      await release.promise;
    }
  }
  const container = await started([Busy], { defaults });
  let code;
  const busy = container.get(Busy);
  const calls = [busy.hold(), busy.hold().catch((error) => (code = error.code))];
  await container.advance(millis - 1);
  expect(code).toBeUndefined();
  await container.advance(1);
  expect(code).toBe('ACCESS_TIMEOUT');
  release.resolve();
  await Promise.all(calls);
});

test("POOL-06 defaults.poolSize bounds a pool, and a component's own size beats it", async () => {
  const release = signal();
  const inside = { Usual: 0, Own: 0 };
  const define = (options) => {
    @Stateless(options)
    class Pooled {
      async hold() {
        inside[options.name]++;
        await release.promise;
      }
    }
    return Pooled;
  };
  const types = [define({ name: 'Usual' }), define({ name: 'Own', poolSize: 3 })];
  const container = await started(types, { defaults: { poolSize: 2 } });
  const calls = types.flatMap((type) => Array.from({ length: 5 }, () => container.get(type).hold()));
  await turn();
  expect(inside).toEqual({ Usual: 2, Own: 3 });
  release.resolve();
  await Promise.all(calls);
});

test('STATEFUL-08 defaults.statefulTimeout ends an idle session', async () => {
  let destroyed = false;
  @Stateful
  class Session {
    async use() {}
    @PreDestroy destroy() {
      destroyed = true;
    }
  }
  const container = await started([Session], { defaults: { statefulTimeout: '1h' } });
  await container.get(Session).use();
  await container.advance(3_599_999);
  expect(destroyed).toBe(false);
  await container.advance(1);
  expect(destroyed).toBe(true);
});

test("TIMER-25 by default the wait between a timer's attempts stops doubling at an hour", async () => {
  const tries = [];
  @Singleton
  class Failing {
    @Inject(TimerService) timers;
    @Inject(Clock) clock;
    @Timeout fire() {
      tries.push(this.clock.now().getTime());
      throw new Error('again');
    }
  }
  const container = await started([Failing]);
  await container.get(Failing).timers.createSingleActionTimer(0, { retry: { attempts: 16 } });
  await container.advance('1 day');
  expect(tries).toHaveLength(16);
  expect(tries[15] - tries[14]).toBeGreaterThanOrEqual(0.8 * 3_600_000);
  expect(tries[15] - tries[14]).toBeLessThanOrEqual(3_600_000);
});
