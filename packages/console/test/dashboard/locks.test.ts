import { signal } from '@beanery/test-support';
import { Lock, Singleton, Stateless } from 'beanery';
import { expect, test } from 'vitest';
import { ask, deploy, serve } from './support.ts';

@Singleton
class Stock {
  async restock(work) {
    await work?.();
  }
  async adjust() {}
  @Lock('READ') async count() {}
}

@Stateless({ poolSize: 1 })
class Payments {
  async charge(work) {
    await work?.();
  }
}

test('the waiters of a lock and a pool are listed in the order of their turn, re-entries first', async () => {
  const container = await deploy({ components: [Stock, Payments] });
  const [stock, payments] = [container.get(Stock), container.get(Payments)];
  const url = `${await serve({ container })}/?view=locks`;
  const waiters = async () =>
    (await ask(url)).body.view.items.map((item) => item.waiters.map((each) => `${each.method} ${each.waitedFor}`));
  const [reenter, release] = [signal(), signal()];
  const hold = () => release.promise;
  const calls = [
    stock.restock(() => reenter.promise.then(() => Promise.all([stock.restock(hold), stock.adjust()]))),
    stock.count(),
    payments.charge(hold),
    payments.charge(),
  ];
  await container.advance('1s');
  calls.push(stock.restock());
  expect(await waiters()).toEqual([['Stock.count 1000', 'Stock.restock 0'], ['Payments.charge 1000']]);
  reenter.resolve();
  expect((await waiters())[0]).toEqual(['Stock.adjust 0', 'Stock.count 1000', 'Stock.restock 0']);
  release.resolve();
  await Promise.all(calls);
  expect(await waiters()).toEqual([[], []]);
});
