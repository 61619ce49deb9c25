import { signal } from '@beanery/test-support';
import { Lock, Singleton, Stateless } from 'beanery';
import { describe, expect, test } from 'vitest';
import { codeOf, failureOf, started, turn } from './support.ts';

class Methods {
  @Lock('READ') async read(work) {
    return work?.();
  }
  async write(work) {
    return work?.();
  }
}

@Singleton
class Stock extends Methods {}

@Singleton
class Ledger extends Methods {}

@Stateless({ poolSize: 2 })
class Pool {
  async run(work) {
    return work?.();
  }
}

async function scene() {
  const container = await started([Stock, Ledger, Pool]);
  return {
    stock: container.get(Stock),
    ledger: container.get(Ledger),
    pool: container.get(Pool),
    // Only a call that has a caller can close a cycle, so only such a call is checked.
    withCaller: (work) => container.transaction(work),
  };
}

/** Holds `work` back until `go()`, which then gives it time to reach its wait. */
function step(work) {
  const { promise, resolve } = signal();
  return Object.assign(() => promise.then(work), { go: () => (resolve(), turn()) });
}

describe.each([
  ['first', (stuck, free) => [stuck, free]],
  ['last', (stuck, free) => [free, stuck]],
])('LOCK-17 where the %s of two holders waits for the caller', (_, inOrder) => {
  test('a lock is a deadlock, which names that holder', async () => {
    const { stock, ledger } = await scene();
    const [stuck, free, closing] = [step(() => ledger.write()), step(), step(() => stock.write())];
    const refused = failureOf(ledger.write(closing));
    const readers = inOrder(stuck, free).map((work) => stock.read(work));
    for (const each of [stuck, closing, free]) await each.go();
    expect((await refused).message.split('\n')).toEqual([
      'These calls would wait for one another for ever:',
      '  Stock.write waits for the lock of Stock, held by Stock.read',
      '  Ledger.write waits for the lock of Ledger, held by Ledger.write',
      'Call these components in one order everywhere, or make one of the calls @Asynchronous.',
    ]);
    await Promise.all(readers);
  });

  test('a pool is none', async () => {
    const { ledger, pool } = await scene();
    const [stuck, free, asking] = [step(() => ledger.write()), step(), step(() => pool.run(() => 'served'))];
    const calls = Promise.all([ledger.write(asking), ...inOrder(stuck, free).map((work) => pool.run(work))]);
    for (const each of [stuck, asking, free]) await each.go();
    expect((await calls)[0]).toBe('served');
  });
});

test('LOCK-17 calls that wait for one another through a pool are stuck only once its last holder joins them', async () => {
  const { ledger, pool, withCaller } = await scene();
  const [first, last] = [step(() => ledger.write()), step(() => failureOf(ledger.write()))];
  const asking = step(() => pool.run(() => 'served'));
  const calls = [ledger.write(asking), pool.run(first), pool.run(last)];
  for (const each of [first, asking]) await each.go();
  calls.push(withCaller(() => ledger.write(() => 'bystander')));
  await last.go();
  expect(await Promise.all(calls)).toMatchObject([
    'served',
    undefined,
    { code: 'DEADLOCK', message: expect.stringMatching(/held by Ledger\.write\n.*held by Pool\.run\n/) },
    'bystander',
  ]);
});

test('LOCK-17 a writer may wait for two readers that wait for each other, while a pool can still free them', async () => {
  const { stock, ledger, pool, withCaller } = await scene();
  const [needsPool, needsLedger, free] = [step(() => pool.run()), step(() => ledger.write()), step()];
  const others = [stock.read(() => ledger.write(needsPool)), stock.read(() => pool.run(needsLedger)), pool.run(free)];
  for (const each of [needsPool, needsLedger]) await each.go();
  const calls = Promise.all([withCaller(() => stock.write(() => 'served')), ...others]);
  await free.go();
  expect((await calls)[0]).toBe('served');
});

test('LOCK-17 a cycle is found through a holder whose earlier wait is harmless', async () => {
  const { stock, ledger, pool } = await scene();
  const [free, closing] = [step(), step(() => stock.write())];
  const refused = codeOf(ledger.write(closing));
  const others = [pool.run(free), pool.run(free), stock.write(() => Promise.all([pool.run(), ledger.write()]))];
  await closing.go();
  expect(await refused).toBe('DEADLOCK');
  await free.go();
  await Promise.all(others);
});
