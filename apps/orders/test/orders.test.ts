import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { TestContainer } from 'beanery/testing';
import { createServer } from '../src/http.ts';

async function openShop(t: TestContext) {
  const container = new TestContainer({
    scan: new URL('../src/components/', import.meta.url),
    config: { orders: { paymentDeadline: '15 minutes' }, prices: { espresso: 1200 } },
  });
  t.after(() => container.stop());
  await container.start();
  const server = createServer(container);
  const ask = async (customer: string, method: 'GET' | 'POST', url: string, payload?: object) => {
    const response = await server.inject({ method, url, payload, headers: { 'x-customer': customer } });
    return { code: response.statusCode, ...response.json() };
  };
  return {
    container,
    ask,
    place: (customer: string) => ask(customer, 'POST', '/orders', { sku: 'espresso', quantity: 2 }),
    async states(customer: string, id: string) {
      await container.settle();
      const { status, invoice, shipment } = await ask(customer, 'GET', `/orders/${id}`);
      return [status, invoice, shipment];
    },
  };
}

test('an order is priced, billed and reserved, and once paid it ships and never expires', async (t) => {
  const { container, ask, place, states } = await openShop(t);
  const { code, id, cents } = await place('ada');
  assert.deepEqual([code, cents], [201, 2400]);
  assert.deepEqual(await states('ada', id), ['placed', 'open', 'reserved']);
  assert.equal((await ask('ada', 'POST', `/orders/${id}/payment`)).code, 200);
  await container.advance('1 day');
  assert.deepEqual(await states('ada', id), ['paid', 'settled', 'shipped']);
});

test('an unpaid order expires at its deadline, and can no longer be paid', async (t) => {
  const { container, ask, place, states } = await openShop(t);
  const { id } = await place('ada');
  await container.advance('14 minutes');
  assert.deepEqual(await states('ada', id), ['placed', 'open', 'reserved']);
  await container.advance('1 minute');
  assert.deepEqual(await states('ada', id), ['expired', 'void', 'released']);
  assert.equal((await ask('ada', 'POST', `/orders/${id}/payment`)).code, 409);
});

test('interleaved requests each keep their own caller', async (t) => {
  const { ask, place } = await openShop(t);
  const customers = Array.from({ length: 100 }, (_, n) => `customer${n}`);
  const orders = await Promise.all(customers.map(place));
  assert.deepEqual(
    orders.map(({ customer }) => customer),
    customers,
  );
  assert.equal((await ask('customer1', 'POST', `/orders/${orders[0].id}/payment`)).code, 404);
});

test('an unknown caller, a bad order and an unknown product are refused', async (t) => {
  const { ask, place } = await openShop(t);
  assert.equal((await place('')).code, 401);
  assert.equal((await ask('ada', 'POST', '/orders', { sku: 'espresso', quantity: 0 })).code, 400);
  assert.equal((await ask('ada', 'POST', '/orders', { sku: 'constructor', quantity: 1 })).code, 422);
});
