import { eventually, freshStore, onEnd, signal, STORES } from '@beanery/test-support';
import { Inject, MessageDriven, Singleton, TimeLimit, Timeout, TimerService } from 'beanery';
import { TestContainer } from 'beanery/testing';
import { describe, expect, test } from 'vitest';
import { deploy, failureOf, table } from './containers.ts';
import { openNode } from './harness.ts';

/** A singleton whose timers wait for its lock while `block` runs. */
function reminders() {
  const fired = [];
  @Singleton({ name: 'Reminders' })
  class Reminders {
    @Inject(TimerService) timers;

    async block(until, ...infos) {
      const timers = [];
      for (const info of infos) timers.push(await this.timers.createSingleActionTimer(0, { info }));
      await until;
      return timers.map((timer) => timer.getHandle());
    }

    @Timeout
    async remind(timer) {
      fired.push(timer.getInfo());
      await Reminders.during?.(timer.getInfo());
    }
  }
  return Object.assign(Reminders, { fired, during: undefined });
}

const statesIn = async ({ db }) =>
  (await db.query(`select state from ${table(db, 'work')}`)).rows.map(({ state }) => state);

/** The error of a server that has no connection to spare. */
async function tooManyConnections() {
  const url = new URL(await freshStore('postgres'));
  const { db } = await openNode(url.href);
  url.username = `limited_${url.pathname.slice(1)}`;
  await db.query(`create role ${url.username} login password '${url.password}' connection limit 0`);
  return failureOf(openNode(url.href));
}

describe.each(STORES)('on %s', (kind) => {
  test.for([false, true])(
    'a handler that ignores its time limit loses its message a lease later (clusteredSingleton: %s)',
    async (clusteredSingleton) => {
      const url = await freshStore(kind);
      const [end, begun] = [signal(), []];
      onEnd(() => end.resolve());
      const mailer = (name, work) => {
        @MessageDriven({ name: 'Mailer', queue: 'mail', concurrency: 1, clusteredSingleton, retry: { delay: 1 } })
        class Mailer {
          @TimeLimit(name === 'sick' ? 20 : 60_000)
          async onMessage({ body, deliveryCount }) {
            begun.push(`${name} ${body} ${deliveryCount}`);
            await work;
          }
        }
        return deploy(url, { components: [Mailer], lease: 1000 });
      };
      const sick = await mailer('sick', end.promise);
      await sick.messaging.sendAll('mail', [1, 2], { group: 'g' });
      await eventually(async () =>
        expect([begun.length, (await statesIn(sick)).toSorted()]).toEqual([1, ['blocked', 'ready']]),
      );
      await mailer('healthy', undefined);
      await eventually(async () => expect(await sick.stored()).toBe(0));
      expect(begun).toEqual(['sick 1 1', 'healthy 1 2', 'healthy 2 1']);
    },
  );

  test('timers that wait a lease for a lock go to another node, with no attempt used', async () => {
    const url = await freshStore(kind);
    const [Stuck, Free, end] = [reminders(), reminders(), signal()];
    onEnd(() => end.resolve());
    Stuck.during = (info) => info === 'hangs' && end.promise;
    const stuck = await deploy(url, { components: [Stuck], lease: 1000 });
    await stuck.container.get(Stuck).block(undefined, 'hangs', 'a', 'b');
    const log = () => stuck.logger.lines.map(({ message }) => message).join();
    await eventually(() => expect(log()).toContain('handed back for other nodes'));
    await eventually(async () => {
      const { rows } = await stuck.db.query(`select state, attempts from ${table(stuck.db, 'work')} order by seq`);
      expect([Stuck.fired, rows.slice(1)]).toEqual([['hangs'], Array(2).fill({ state: 'ready', attempts: 0 })]);
    });
    const free = await deploy(url, { components: [Free], lease: 1000 });
    await eventually(() => expect(Free.fired).toEqual(['a', 'b']));
    await free.container.stop();

    end.resolve();
    await stuck.container.get(Stuck).block(undefined, 'c');
    await eventually(() => expect(Stuck.fired).toEqual(['hangs', 'c']));
  });

  test('a lack of connections uses up no attempt of a message or a timer', async () => {
    const tooMany = await tooManyConnections();
    const calls = { message: [], timer: [] };
    const call = (list, attempt) => {
      if (list.push(attempt) < 4) throw new Error('Query failed', { cause: tooMany });
    };
    @MessageDriven({ queue: 'mail', retry: { attempts: 1 } })
    class Mailer {
      onMessage({ deliveryCount }) {
        call(calls.message, deliveryCount);
      }
    }
    const Reminders = reminders();
    Reminders.during = () => call(calls.timer, 1);
    const options = { components: [Mailer, Reminders], type: TestContainer, defaults: { timerRetry: { attempts: 1 } } };
    const { container, messaging, stored } = await deploy(await freshStore(kind), options);
    await messaging.send('mail', 1);
    await container.get(Reminders).block(undefined, 'x');
    await container.advance('10s');
    expect([calls, await stored()]).toEqual([{ message: [1, 1, 1, 1], timer: [1, 1, 1, 1] }, 0]);
  });

  test('a timer that another node cancels while it waits for its lock does not begin', async () => {
    const url = await freshStore(kind);
    const [Reminders, end] = [reminders(), signal()];
    Reminders.during = (info) => info === 'first' && end.promise;
    const [worker, web] = [await deploy(url, { components: [Reminders] }), await deploy(url)];
    const handles = await worker.container.get(Reminders).block(undefined, 'first', 'cancelled', 'last');
    await eventually(async () => expect(await statesIn(web)).toEqual(Array(3).fill('claimed')));
    await web.runner.required(async (timers) => (await timers.getTimer(handles[1])).cancel());
    // The node trusts what it knows of a claim for a few milliseconds.
    const cancelledAt = performance.now();
    await eventually(() => expect(performance.now() - cancelledAt).toBeGreaterThan(50));
    end.resolve();
    await eventually(async () => expect(await web.stored()).toBe(0));
    expect(Reminders.fired).toEqual(['first', 'last']);
  });
});

test('a full store is not ready, and is not said to answer again until it takes writes', async () => {
  const { container, db, messaging, logger } = await deploy(await freshStore('sqlite'), { lease: 100 });
  await db.sql`pragma max_page_count = 60`;
  await expect(messaging.send('jobs', 'x'.repeat(500_000))).rejects.toThrow('full');
  const beat = async () => (await db.sql`select heartbeat_at from beanery_nodes`)[0].heartbeat_at;
  const before = await beat();
  await eventually(async () => expect(await beat()).toBeGreaterThan(before));
  const allClears = () => logger.lines.filter(({ message }) => message.includes('answers again')).length;
  expect([await container.health(), allClears()]).toMatchObject([{ ready: false, store: 'down' }, 0]);
  await db.sql`pragma max_page_count = 100000`;
  await messaging.send('jobs', 'x');
  expect([await container.health(), allClears()]).toMatchObject([{ ready: true }, 1]);
});
