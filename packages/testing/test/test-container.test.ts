import { readFile } from 'node:fs/promises';
import { onEnd, signal, spawnProgram } from '@beanery/test-support';
import {
  Clock,
  Inject,
  MessageDriven,
  Messaging,
  Schedule,
  Singleton,
  Stateless,
  Timeout,
  TimerService,
  token,
} from 'beanery';
import { TestContainer } from 'beanery/testing';
import { expect, test } from 'vitest';

async function started(options) {
  const container = new TestContainer({ now: '2030-01-01T00:00:00Z', logger: false, ...options });
  onEnd(() => container.stop({ timeout: 0 }));
  await container.start();
  return container;
}

function owner(callback) {
  @Stateless
  class Owner {
    @Inject(TimerService) timers;
    @Inject(Clock) clock;
    async set(delay, config) {
      await this.timers.createSingleActionTimer(delay, config);
    }
    @Timeout async fire(timer) {
      await callback(timer, this);
    }
  }
  return Owner;
}

test('one clock moves timers, schedules, delayed messages and retries, each at its own instant', async () => {
  const events = [];
  const note = (what) => events.push(`${container.now().toISOString().slice(11, 16)} ${what}`);
  const Owner = owner((timer) => note(timer.getInfo()));
  @MessageDriven({ queue: 'work', retry: { delay: '1 minute' } })
  class Listener {
    async onMessage({ deliveryCount }) {
      if (deliveryCount > 1) return events.push('retry');
      note('message');
      throw new Error('once');
    }
    @Schedule('0 2 * * *', { timezone: 'UTC' }) nightly() {
      note('schedule');
    }
  }
  const container = await started({ components: [Owner, Listener] });
  await container.get(Owner).set('3 hours', { info: 'stored' });
  await container.get(Owner).set('30 minutes', { info: 'in memory', persistent: false });
  await container.get(Messaging).send('work', 1, { delay: '1 hour' });
  await container.advance('5 hours');
  expect(events).toEqual(['00:30 in memory', '01:00 message', 'retry', '02:00 schedule', '03:00 stored']);
  expect(container.now()).toEqual(new Date('2030-01-01T05:00:00Z'));
});

test('advance waits for a callback that does real I/O, and for the timers that it sets', async () => {
  let fired = 0;
  const Owner = owner(async (_timer, { timers }) => {
    await readFile(new URL(import.meta.url));
    if (++fired < 5) await timers.createSingleActionTimer('1 day');
  });
  const container = await started({ components: [Owner], patience: '1 minute' });
  await container.get(Owner).set('1 day');
  await container.advance('3 days');
  expect(fired).toBe(3);
});

test('advance goes on past a callback that waits for the test, and settle waits for it', async () => {
  const release = signal();
  const done = [];
  const Owner = owner(async (timer) => {
    if (timer.getInfo() === 'blocked') await release.promise;
    done.push(timer.getInfo());
  });
  const container = await started({ components: [Owner], patience: 20 });
  await container.get(Owner).set('1s', { info: 'blocked' });
  await container.get(Owner).set('2s', { info: 'next' });
  await container.advance('2s');
  expect(done).toEqual(['next']);
  setImmediate(release.resolve);
  await container.settle();
  expect(done).toEqual(['next', 'blocked']);
});

test('a callback that sleeps on the clock is at rest, and does not hold up the stop', async () => {
  const woken = [];
  const Owner = owner((timer, { clock }) =>
    clock.sleep(timer.getInfo()).then(() => woken.push(clock.now().toISOString())),
  );
  const container = await started({ components: [Owner] });
  await container.get(Owner).set(0, { info: '2 minutes' });
  await container.get(Owner).set(0, { info: '1 year' });
  await container.settle();
  await container.advance('1 hour');
  await container.stop({ timeout: '1 hour' });
  expect(woken).toEqual(['2030-01-01T00:02:00.000Z']);
});

test('advances that overlap add up', async () => {
  const container = await started({});
  await Promise.all([container.advance('1 hour'), container.advance('2 hours')]);
  expect(container.now()).toEqual(new Date('2030-01-01T03:00:00Z'));
});

test('overrides replace components, providers and services, and what is replaced is not deployed', async () => {
  const PORT = token('port');
  @Singleton({ inject: ['not deployed in the test'] })
  class Mailer {}
  @Singleton
  class Shop {
    @Inject(Mailer) mailer;
    @Inject('Mailer') byName;
    @Inject(PORT) port;
    @Inject(PORT, { name: 'admin' }) adminPort;
    @Inject(Messaging) messaging;
  }
  const container = await started({
    components: [Shop, Mailer],
    providers: [
      { provide: PORT, useValue: 80 },
      { provide: PORT, name: 'admin', useValue: 81 },
    ],
    overrides: [
      { provide: Mailer, useValue: 'fake' },
      { provide: PORT, useFactory: () => 0 },
      { provide: Messaging, useValue: 'mute' },
    ],
  });
  expect({ ...container.get(Shop) }).toEqual({
    mailer: 'fake',
    byName: 'fake',
    port: 0,
    adminPort: 81,
    messaging: 'mute',
  });
});

test('wrong use is refused with a code', async () => {
  expect(() => new TestContainer({ now: 'tomorrow' })).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
  await expect(new TestContainer().advance('1s')).rejects.toMatchObject({ code: 'ILLEGAL_STATE' });
  await expect((await started({})).advance(-1)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});

test('it works under node:test', async () => {
  const program = spawnProgram(new URL('programs/under-node-test.ts', import.meta.url));
  expect((await program.exited).code).toBe(0);
  expect(program.lines.join('\n')).toMatch(/pass 1/);
});
