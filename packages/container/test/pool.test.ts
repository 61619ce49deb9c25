import { signal } from '@beanery/test-support';
import {
  AccessTimeout,
  ApplicationException,
  ComponentContext,
  Inject,
  MessageDriven,
  Messaging,
  PostConstruct,
  PreDestroy,
  Stateless,
  Timeout,
  TimerService,
  TransactionAttribute,
} from 'beanery';
import { expect, test } from 'vitest';
import { codeOf, failureOf, started, turn } from './support.ts';

async function pool({ poolSize, slowInit = false } = {}) {
  const events = [];
  let made = 0;
  @Stateless({ poolSize })
  class Worker {
    @Inject(ComponentContext) context;
    @Inject(TimerService) timers;
    id = ++made;
    calls = 0;
    @PostConstruct init() {
      events.push(`+${this.id}`);
      return slowInit ? turn() : undefined;
    }
    @PreDestroy destroy() {
      events.push(`-${this.id}`);
    }
    async run(work) {
      this.calls++;
      await work?.(this);
      return this.id;
    }
    quick(work) {
      work?.();
      return this.id;
    }
    @AccessTimeout('1s') async patient() {}
    @AccessTimeout(0) async impatient() {}
    @TransactionAttribute('MANDATORY') async mandatory() {}
    @Timeout async fire() {
      events.push(`timer on ${this.id}`);
    }
  }
  const container = await started([Worker]);
  return { container, worker: container.get(Worker), events };
}

const fail = () => {
  throw new Error('broken');
};

test('POOL-01 overlapping calls and timeouts get different instances', async () => {
  const { container, worker, events } = await pool();
  await worker.run(({ timers }) => timers.createSingleActionTimer('1s'));
  const release = signal();
  const calls = [worker.run(() => release.promise), worker.run(() => release.promise)];
  await container.advance('1s');
  release.resolve();
  expect(await Promise.all(calls)).toEqual([1, 2]);
  expect(events.at(-1)).toBe('timer on 3');
});

test('POOL-02 an idle instance serves the next call, in a transaction too, with its fields as they were', async () => {
  const { container, worker } = await pool();
  let calls;
  await container.transaction(async () => {
    await worker.run();
    await worker.run();
  });
  await worker.run((instance) => (calls = instance.calls));
  expect(calls).toBe(3);
});

test('POOL-03 each instance gets @PostConstruct once before use and @PreDestroy once', async () => {
  const { container, worker, events } = await pool({ slowInit: true });
  await Promise.all([1, 2, 3].map(() => worker.run(({ id }) => expect(events).toContain(`+${id}`))));
  await container.stop();
  expect(events.toSorted()).toEqual(['+1', '+2', '+3', '-1', '-2', '-3'].toSorted());
});

test('POOL-04 a call through its own reference reaches another instance', async () => {
  const { worker } = await pool();
  let inner;
  const outer = await worker.run(async ({ context }) => (inner = await context.getBusinessObject().run()));
  expect([outer, inner]).toEqual([1, 2]);
});

test('POOL-04 with a pool of one, that call is a deadlock', async () => {
  const { worker } = await pool({ poolSize: 1 });
  expect(await codeOf(worker.run(() => worker.run()))).toBe('DEADLOCK');
});

test('POOL-05 a reference works on after an instance is retired', async () => {
  const { worker, events } = await pool({ poolSize: 1 });
  const [failing, next] = [failureOf(worker.run(() => turn().then(fail))), worker.run()];
  await failing;
  expect(await next).toBe(2);
  expect(events).toEqual(['+1', '-1', '+2']);
});

test('POOL-06 one instance is ready at start; at the maximum callers wait in order, under @AccessTimeout', async () => {
  const { container, worker, events } = await pool({ poolSize: 2 });
  expect(events).toEqual(['+1']);
  const release = signal();
  const order = [];
  const calls = [1, 2].map(() => worker.run(() => release.promise));
  calls.push(...[3, 4, 5].map((place) => worker.run(() => order.push(place))));
  expect(await codeOf(worker.impatient())).toBe('CONCURRENT_ACCESS');
  expect(await codeOf(() => worker.quick())).toBe('CONCURRENT_ACCESS');
  const patient = codeOf(worker.patient());
  await container.advance('1s');
  expect([await patient, order]).toEqual(['ACCESS_TIMEOUT', []]);
  release.resolve();
  await Promise.all(calls);
  expect([order, events]).toEqual([
    [3, 4, 5],
    ['+1', '+2'],
  ]);
});

test('a synchronous call grows the pool where that needs no waiting', async () => {
  const { worker } = await pool();
  let inner;
  expect([worker.quick(() => (inner = worker.quick())), inner]).toEqual([1, 2]);
});

test('a synchronous call that cannot wait for a new instance leaves it to the next one', async () => {
  const { worker } = await pool({ poolSize: 2, slowInit: true });
  const release = signal();
  const holder = worker.run(() => release.promise);
  expect(await codeOf(() => worker.quick())).toBe('CONCURRENT_ACCESS');
  await turn();
  await turn();
  expect(worker.quick()).toBe(2);
  release.resolve();
  await holder;
});

test('a synchronous method is served again after the only instance was retired', async () => {
  const { worker } = await pool({ slowInit: true });
  await failureOf(worker.run(fail));
  expect(worker.quick()).toBe(2);
});

test('a failed @PostConstruct fails the call that needed the instance, and frees its place', async () => {
  let made = 0;
  @Stateless({ poolSize: 2 })
  class Flaky {
    @PostConstruct init() {
      if (++made === 2) fail();
    }
    async run(work) {
      return work?.();
    }
  }
  const flaky = (await started([Flaky])).get(Flaky);
  expect((await flaky.run(() => failureOf(flaky.run()))).message).toBe('broken');
  expect(await flaky.run(() => flaky.run(() => 'served'))).toBe('served');
});

test("a stateless component's fields cannot be used through its reference", async () => {
  const { worker } = await pool();
  expect(await codeOf(() => worker.calls)).toBe('ILLEGAL_STATE');
  expect(worker.unknown).toBeUndefined();
});

test('ERR-08 a system exception retires the instance; an application exception or a refusal does not', async () => {
  @ApplicationException({ rollback: true })
  class SoldOut extends Error {}
  const { worker, events } = await pool();
  await failureOf(worker.run(() => Promise.reject(new SoldOut())));
  expect(await codeOf(worker.mandatory())).toBe('TRANSACTION_REQUIRED');
  expect(events).toEqual(['+1']);
  await failureOf(() => worker.quick(fail));
  expect(events).toEqual(['+1', '-1']);
});

test("ERR-08 a listener's system exception retires its instance and is logged", async () => {
  const events = [];
  @MessageDriven({ queue: 'work', retry: { attempts: 1 } })
  class Listener {
    onMessage() {
      fail();
    }
    @PreDestroy destroy() {
      events.push('retired');
    }
  }
  const container = await started([Listener]);
  await container.get(Messaging).send('work', 1);
  await container.settle();
  expect(events).toEqual(['retired']);
  expect([...container.logged('warn'), ...container.logged('error')].join()).toMatch(/broken/);
});
