import assert from 'node:assert/strict';
import { rate } from '../measuring/timing.ts';

const BATCH = 1000;
let total = 0;

class Counter {
  async add(amount: number): Promise<number> {
    return (total += amount);
  }
}

/** Each gives a function that calls `add` under its guard. */
const guards = {
  async singleton() {
    const { Container, Singleton } = await import('beanery');
    @Singleton
    class Locked extends Counter {}
    const container = new Container({ components: [Locked] });
    const counter = await container.start().then(() => container.get(Locked));
    return () => counter.add(1);
  },
  async stateless() {
    const { Container, Stateless } = await import('beanery');
    @Stateless
    class Pooled extends Counter {}
    const container = new Container({ components: [Pooled] });
    const counter = await container.start().then(() => container.get(Pooled));
    return () => counter.add(1);
  },
  async asyncMutex() {
    const mutex = new (await import('async-mutex')).Mutex();
    const add = await guards.bare();
    return () => mutex.runExclusive(add);
  },
  async asyncLock() {
    const lock = new (await import('async-lock')).default();
    const add = await guards.bare();
    return () => lock.acquire('counter', add);
  },
  async genericPool() {
    const { createPool } = await import('generic-pool');
    const pool = createPool({ create: async () => new Counter(), destroy: async () => {} }, { min: 1, max: 64 });
    const add = (counter: Counter) => counter.add(1);
    return () => pool.use(add);
  },
  async bare() {
    const counter = new Counter();
    return () => counter.add(1);
  },
};

export default async function call({ using, ms }: { using: keyof typeof guards; ms: number }) {
  const add: () => Promise<number> = await guards[using]();
  let calls = 0;
  const perSecond = await rate(ms, async () => {
    let last = 0;
    for (let index = 0; index < BATCH; index++) last = await add();
    assert.equal(last, (calls += BATCH), 'a call was lost');
    return BATCH;
  });
  return { perSecond };
}
