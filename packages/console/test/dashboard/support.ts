import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { freshStore, onEnd, signal } from '@beanery/test-support';
import { Messaging } from 'beanery';
import { createDashboard } from 'beanery/console';
import { TestContainer } from 'beanery/testing';
import { defineShop } from './shop.ts';

export async function deploy(options) {
  const container = new TestContainer({ logger: false, now: '2030-01-01T00:00:00Z', ...options });
  onEnd(() => container.stop({ timeout: 0 }));
  await container.start();
  return container;
}

export async function openShop(options = {}) {
  const shop = defineShop();
  const store = options.store ?? (await freshStore('sqlite'));
  const container = await deploy({ name: 'shop', components: shop.components, ...options, store });
  return Object.assign(shop, {
    store,
    container,
    orders: container.get(shop.Orders),
    messaging: container.get(Messaging),
  });
}

/** Holds Inventory's lock and fills the pool of Payments, with one call waiting for each. */
export function contend({ container, Inventory, Payments }) {
  const { promise: until, resolve } = signal();
  const calls = [
    container.get(Inventory).restock(until),
    container.get(Inventory).available(),
    ...[1, 2, 3].map(() => container.get(Payments).charge(until)),
  ];
  return {
    container,
    release() {
      resolve();
      return Promise.all(calls);
    },
  };
}

/** The origin of a server on a free loopback port. */
export async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  onEnd(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

export function serve(options) {
  const dashboard = createDashboard({ authorize: 'loopback', ...options });
  onEnd(dashboard.close);
  return listen(dashboard);
}

/** Unlike fetch, it sends whatever Host header it is given. */
export async function ask(url, { body, ...options } = {}) {
  const [response] = await once(request(url, { agent: false, ...options }).end(body), 'response');
  const { statusCode: status, headers } = response;
  const content = await text(response);
  const isJson = content !== '' && headers['content-type']?.startsWith('application/json');
  return { status, headers, body: isJson ? JSON.parse(content) : content };
}
