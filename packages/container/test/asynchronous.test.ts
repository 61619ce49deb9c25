import { signal } from '@beanery/test-support';
import {
  Asynchronous,
  cancel,
  Clock,
  ComponentContext,
  Database,
  Inject,
  MessageDriven,
  Messaging,
  Singleton,
  Stateless,
  TimeLimit,
} from 'beanery';
import { expect, test } from 'vitest';
import { codeOf, failureOf, problemsOf, started, turn } from './support.ts';

@Stateless
class Jobs {
  @Inject(ComponentContext) context;
  @Asynchronous async run(work) {
    return work(this.context);
  }
  @Asynchronous({ executor: 'narrow' }) async narrow(work) {
    return work(this.context);
  }
}

async function scene(components = []) {
  const container = await started([Jobs, ...components], { executors: { narrow: { concurrency: 2, queue: 1 } } });
  return { container, jobs: container.get(Jobs) };
}

const aborted = (context) =>
  new Promise((resolve) => context.signal.addEventListener('abort', () => resolve(context.signal.reason.code)));

test('ASYNC-01 the caller goes on before the method is dispatched', async () => {
  const { jobs } = await scene();
  const events = [];
  const call = jobs.run(() => events.push('method'));
  events.push('caller');
  await call;
  expect(events).toEqual(['caller', 'method']);
});

test("ASYNC-01 an asynchronous call holds none of its caller's locks", async () => {
  const events = [];
  @Singleton
  class Bean {
    @Inject(ComponentContext) context;
    async begin() {
      this.call = this.context.getBusinessObject().later();
      for (let turns = 0; turns < 5; turns++) await turn();
      events.push('caller ended');
    }
    @Asynchronous async later() {
      events.push('later');
    }
  }
  const bean = (await scene([Bean])).container.get(Bean);
  await bean.begin();
  await bean.call;
  expect(events).toEqual(['caller ended', 'later']);
});

test('ASYNC-02 on a class it covers only the methods that the class declares', async () => {
  class Base {
    inherited() {
      return 'now';
    }
  }
  @Singleton
  @Asynchronous
  class Derived extends Base {
    declared() {
      return 'later';
    }
  }
  const bean = (await scene([Derived])).container.get(Derived);
  const declared = bean.declared();
  expect([bean.inherited(), declared instanceof Promise, await declared]).toEqual(['now', true, 'later']);
});

test('ASYNC-03 the caller gets a promise of the result, or of the error itself', async () => {
  const { container, jobs } = await scene();
  const error = new Error('no');
  expect([await jobs.run(() => 7), await failureOf(jobs.run(() => Promise.reject(error)))]).toEqual([7, error]);
  await container.settle();
  expect(container.logged('error')).toEqual([]);
});

test('ASYNC-04 a failure that nobody awaits is logged, and is no unhandled rejection', async () => {
  const { container, jobs } = await scene();
  jobs.run(() => Promise.reject(new Error('unheard')));
  await container.settle();
  expect(container.logged('error')).toEqual([expect.stringMatching(/Jobs\.run failed[^]*unheard/)]);
});

test('ASYNC-05 an executor bounds what runs and what waits, and refuses the rest', async () => {
  const { jobs } = await scene();
  const release = signal();
  const running = [];
  const calls = [1, 2, 3, 4].map((index) => jobs.narrow(() => (running.push(index), release.promise)));
  expect(await codeOf(calls.pop())).toBe('EXECUTOR_FULL');
  expect(await jobs.run(() => 'another executor')).toBe('another executor');
  expect(running).toEqual([1, 2]);
  release.resolve();
  await Promise.all(calls);
  await jobs.narrow(() => running.push(5));
  expect(running).toEqual([1, 2, 3, 5]);
});

test('ASYNC-05 an executor that is not defined is a wiring fault', async () => {
  expect(await problemsOf([Jobs], { executors: { narow: {} } })).toMatch(
    /Jobs\.narrow: there is no executor "narrow"\. Did you mean "narow"/,
  );
});

test('ASYNC-07 cancel() succeeds only before dispatch', async () => {
  const { container, jobs } = await scene();
  const ran = [];
  const waiting = jobs.run(() => ran.push('cancelled'));
  expect([cancel(waiting), cancel(waiting), await codeOf(waiting)]).toEqual([true, false, 'CANCELLED']);

  const [began, release] = [signal(), signal()];
  const running = jobs.run((context) => (began.resolve(), release.promise.then(() => context.signal.aborted)));
  await began.promise;
  expect(cancel(running)).toBe(false);
  release.resolve();
  expect([await running, cancel(running), cancel(Promise.resolve())]).toEqual([false, false, false]);
  await container.settle();
  expect(ran).toEqual([]);
});

test('ASYNC-08 cancel with interrupt aborts the signal of the running call and of those beneath it', async () => {
  const began = signal();
  @Singleton
  class Inner {
    @Inject(ComponentContext) context;
    async wait() {
      began.resolve();
      return aborted(this.context);
    }
  }
  const { container, jobs } = await scene([Inner]);
  const call = jobs.run(() => container.get(Inner).wait());
  await began.promise;
  expect([cancel(call, { interrupt: true }), await call]).toEqual([false, 'CANCELLED']);
});

test('ASYNC-08 @TimeLimit aborts, rejects and rolls back, and the lock is held until the method settles', async () => {
  const [abort, release] = [signal(), signal()];
  @Singleton
  class Limited {
    @Inject(ComponentContext) context;
    @Inject(Database) db;
    @TimeLimit('5s') async slow() {
      await this.db.sql`insert into notes values ('lost')`;
      abort.resolve({ code: aborted(this.context) });
      await release.promise;
    }
    @TimeLimit('5s') async notes() {
      return this.db.sql`select * from notes`;
    }
  }
  const { container } = await scene([Limited]);
  await container.get(Database).sql`create table notes (note text)`;
  const call = codeOf(container.get(Limited).slow());
  const { code } = await abort.promise;
  let notes;
  const next = container
    .get(Limited)
    .notes()
    .then((rows) => (notes = rows));
  await container.advance('20s');
  expect([await call, await code, notes]).toEqual(['TIME_LIMIT', 'TIME_LIMIT', undefined]);
  release.resolve();
  expect(await next).toEqual([]);
});

test("ASYNC-08 a joined call that passes its @TimeLimit dooms its caller's transaction", async () => {
  @Stateless
  class Limited {
    @Inject(Clock) clock;
    @TimeLimit('1s') async slow() {
      await this.clock.sleep('1 hour');
    }
  }
  const { container } = await scene([Limited]);
  const outer = failureOf(
    container.transaction(() =>
      container
        .get(Limited)
        .slow()
        .catch(() => {}),
    ),
  );
  await container.advance('1s');
  expect([(await outer).code, (await outer).cause.code]).toEqual(['TRANSACTION_ROLLED_BACK', 'TIME_LIMIT']);
});

test('ASYNC-08 a listener that passes its @TimeLimit is not acknowledged, even if it then returns', async () => {
  const counts = [];
  @MessageDriven({ queue: 'work' })
  class Listener {
    @Inject(Clock) clock;
    @TimeLimit('1s') async onMessage({ deliveryCount }) {
      counts.push(deliveryCount);
      if (deliveryCount === 1) await this.clock.sleep('1 hour').catch(() => {});
    }
  }
  const { container } = await scene([Listener]);
  await container.get(Messaging).send('work', 1);
  await container.advance('1 minute');
  expect(counts).toEqual([1, 2]);
});
