import { chromiumPath, eventually, onEnd } from '@beanery/test-support';
import { createDashboard } from 'beanery/console';
import express from 'express';
import fastify from 'fastify';
import { describe, expect, test } from 'vitest';
import { button, visit } from './browser.ts';
import { ask, listen, openShop } from './support.ts';

/** Each mounts the handler at /admin/ops, and gives the origin. */
const MOUNTS = {
  'node:http': (dashboard) =>
    listen((request, response) =>
      request.url.startsWith('/admin/ops') ? dashboard(request, response) : response.writeHead(404).end(),
    ),

  'Express, which strips the prefix and reads the body': (dashboard) =>
    listen(express().use(express.json()).use('/admin', express.Router().use('/ops', dashboard))),

  'Fastify, which keeps the prefix and reads the body': (dashboard) => {
    const app = fastify({ forceCloseConnections: true, routerOptions: { ignoreTrailingSlash: true } });
    app.all('/admin/ops', (request, reply) => dashboard(request.raw, reply.hijack().raw));
    onEnd(() => app.close());
    return app.listen({ host: '127.0.0.1', port: 0 });
  },
};

describe.each(Object.keys(MOUNTS))('in %s', (framework) => {
  async function mounted() {
    const shop = await openShop();
    return {
      shop,
      origin: await MOUNTS[framework](createDashboard({ container: shop.container, authorize: 'loopback' })),
    };
  }

  test.skipIf(!chromiumPath).each(['/admin/ops', '/admin/ops/'])('the page at %s loads and acts', async (path) => {
    const { shop, origin } = await mounted();
    const page = await visit(origin + path);
    await page.getByRole('link', { name: 'Timers', exact: true }).click();
    await button(page, 'Run now').click();
    await eventually(() => expect(shop.events).toEqual(['nightly']));
    expect(await page.locator('#app').evaluate((app) => getComputedStyle(app).display)).toBe('flex');
  });

  test('an action that comes with a body is answered', async () => {
    const { shop, origin } = await mounted();
    const id = await shop.orders.remind('1h', { key: 'k' });
    const options = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"a":1}' };
    expect((await ask(`${origin}/admin/ops?action=runTimer&id=${id}`, options)).status).toBe(200);
    await eventually(() => expect(shop.events).toEqual(['timer k']));
  });
});
