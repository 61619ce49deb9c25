import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test, type TestContext } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { hasRabbit, startPostgres, startRabbit } from '@beanery/test-support/servers';
import { connect } from 'amqplib';

const timeout = 120_000;

/** The service as `npm start` runs it, on a free port. */
async function startService(t: TestContext, env: Record<string, string>) {
  const child = spawn(process.execPath, ['--import', 'tsx', 'src/main.ts'], {
    cwd: new URL('..', import.meta.url),
    env: { PATH: process.env.PATH, HTTP_PORT: '0', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  t.after(() => child.kill('SIGKILL'));
  const exited = once(child, 'exit');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const address = /^Listening on (.+)/.exec((await lines.next()).value)?.[1];
  assert.ok(address, 'The service did not start.');

  const ask = async (method: string, path: string, body?: object) => {
    const headers = { 'x-customer': 'ada', ...(body && { 'content-type': 'application/json' }) };
    const response = await fetch(address + path, { method, headers, body: JSON.stringify(body) });
    const answer = (await response.json()) as Record<string, string>;
    assert.ok(response.ok, answer.error);
    return answer;
  };
  return {
    place: async () => (await ask('POST', '/orders', { sku: 'filter', quantity: 1 })).id,
    pay: (id: string) => ask('POST', `/orders/${id}/payment`),
    reaches: (id: string, states: string[]) =>
      until(t, async () => {
        const { status, invoice, shipment } = await ask('GET', `/orders/${id}`);
        return isDeepStrictEqual([status, invoice, shipment], states);
      }),
    async terminate() {
      child.kill('SIGTERM');
      assert.equal((await lines.next()).value, 'Stopped');
      assert.deepEqual(await exited, [0, null]);
    },
  };
}

async function until(t: TestContext, holds: () => boolean | Promise<boolean>) {
  while (!(await holds())) await setTimeout(20, undefined, { signal: t.signal });
}

test('on SQLite it ends cleanly on SIGTERM, and its orders and deadlines outlast that', { timeout }, async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'orders-'));
  t.after(() => rmSync(folder, { recursive: true, maxRetries: 5 }));
  const BEANERY_STORE = `sqlite:${join(folder, 'orders.db')}`;

  const first = await startService(t, { BEANERY_STORE });
  const toPay = await first.place();
  await first.terminate();

  const second = await startService(t, { BEANERY_STORE, ORDERS_PAYMENT_DEADLINE: '500ms' });
  await second.pay(toPay);
  const toExpire = await second.place();
  await second.terminate();

  const third = await startService(t, { BEANERY_STORE });
  await third.reaches(toPay, ['paid', 'settled', 'shipped']);
  await third.reaches(toExpire, ['expired', 'void', 'released']);
  await third.terminate();
});

const skip = !hasRabbit && !process.env.REQUIRE_ALL_TESTS && 'Install the package rabbitmq-server to run this test.';

test(
  'two copies share PostgreSQL and RabbitMQ, where any program can read the events',
  { timeout, skip },
  async (t) => {
    const [postgres, rabbit] = await Promise.all([startPostgres(), startRabbit()]);
    t.after(() => Promise.all([postgres.close(), rabbit.close()]));
    const env = { BEANERY_STORE: postgres.url, BEANERY_BROKER: rabbit.url };
    const [one, other] = await Promise.all([startService(t, env), startService(t, env)]);

    const connection = await connect(rabbit.url);
    connection.on('error', () => {});
    const channel = await connection.createChannel();
    const { queue } = await channel.assertQueue('', { exclusive: true });
    await channel.bindQueue(queue, 'orders.events', '');
    const events: object[] = [];
    await channel.consume(queue, (message) => message && events.push(JSON.parse(message.content.toString())));

    const expected: object[] = [];
    const ids: string[] = [];
    for (let placed = 0; placed < 10; placed++) {
      const orderId = await one.place();
      await other.pay(orderId);
      ids.push(orderId);
      expected.push({ type: 'placed', orderId, cents: 950 }, { type: 'paid', orderId, cents: 950 });
    }
    await one.terminate();
    for (const id of ids) await other.reaches(id, ['paid', 'settled', 'shipped']);
    await until(t, () => events.length >= expected.length);
    assert.deepEqual(events, expected);
    await connection.close();
    await other.terminate();
  },
);
