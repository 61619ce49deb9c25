import { existsSync } from 'node:fs';
import { Server } from 'node:http';
import { join } from 'node:path';
import { onEnd, recordingLogger, startPostgres, tempDir } from '@beanery/test-support';
import { Container } from 'beanery';
import { createDashboard } from 'beanery/console';
import { expect, test, vi } from 'vitest';
import { serveDashboard } from '../../src/dashboard/index.ts';
import { ask, deploy, listen, openShop, serve } from './support.ts';

const PAUSE = '?action=pauseQueue&kind=queue&name=mail';
const refusal = (status, code) => ({ status, body: { code } });
const post = (url, headers) => ask(url, { method: 'POST', headers });

async function served(options) {
  const { container } = await openShop();
  const { url, close } = await serveDashboard({ source: { container }, port: 0, ...options });
  onEnd(close);
  return url;
}

async function isPaused(url, headers) {
  const { body } = await ask(`${url}?view=queues`, { headers });
  return body.view.items.find(({ name }) => name === 'mail').paused;
}

test('it listens on loopback, and answers only to loopback names', async () => {
  const url = await served();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  for (const host of ['localhost:9000', 'LOCALHOST', '127.0.0.1', '[::1]:80']) {
    expect((await ask(url, { headers: { host } })).status, host).toBe(200);
  }
  for (const host of ['other.example', 'localhost.example', '127.0.0.1.example:80', 'localhost@other.example']) {
    for (const query of ['', '?view=timers']) {
      expect(await ask(url + query, { headers: { host } }), host).toMatchObject(refusal(403, 'WRONG_HOST'));
    }
  }
});

test('any other address is refused without a token, before anything listens', async () => {
  const listening = vi.spyOn(Server.prototype, 'listen').mockImplementation(() => expect.unreachable());
  onEnd(() => listening.mockRestore());
  const source = { container: new Container() };
  for (const host of ['0.0.0.0', '::', '192.0.2.1', 'ops.example', '127.example']) {
    await expect(serveDashboard({ source, host, port: 0 })).rejects.toThrow('so it needs a token');
    await expect(serveDashboard({ source, host, port: 0, token: '' })).rejects.toThrow('token must be');
  }
  expect(listening).not.toHaveBeenCalled();
});

test("'loopback' refuses what came through a proxy or from another machine", async () => {
  const dashboard = createDashboard({ container: new Container(), authorize: 'loopback' });
  const proxied = await ask(await listen(dashboard), { headers: { 'x-forwarded-for': '192.0.2.1' } });
  expect(proxied).toMatchObject(refusal(403, 'NOT_LOCAL'));
  const seemsRemote = await listen((request, response) => {
    Object.defineProperty(request.socket, 'remoteAddress', { value: '192.0.2.1' });
    return dashboard(request, response);
  });
  expect(await ask(seemsRemote)).toMatchObject(refusal(403, 'NOT_LOCAL'));
});

test('without the token there is no data and no action', async () => {
  const url = await served({ token: 'open-sesame' });
  expect((await ask(url)).status).toBe(401);
  for (const authorization of ['', 'Bearer', 'Bearer open-sesam', 'Basic open-sesame']) {
    expect(await ask(`${url}?view=queues`, { headers: { authorization } })).toMatchObject(refusal(401, 'TOKEN_NEEDED'));
    expect(await post(url + PAUSE, { authorization })).toMatchObject(refusal(401, 'TOKEN_NEEDED'));
  }
  const headers = { authorization: 'Bearer open-sesame', host: 'ops.example' };
  expect(await isPaused(url, headers)).toBe(false);
  await post(url + PAUSE, headers);
  expect(await isPaused(url, headers)).toBe(true);
});

test('actions and data are refused to other origins, and an action is never a GET', async () => {
  const url = await served();
  const foreign = [
    { origin: 'http://other.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
  ];
  for (const headers of foreign) {
    expect(await post(url + PAUSE, headers)).toMatchObject(refusal(403, 'WRONG_ORIGIN'));
    expect(await ask(`${url}?view=queues`, { headers })).toMatchObject(refusal(403, 'WRONG_ORIGIN'));
  }
  expect(await ask(url + PAUSE)).toMatchObject({ status: 405, headers: { allow: 'POST' } });
  expect(await isPaused(url)).toBe(false);
  await post(url + PAUSE, { origin: new URL(url).origin });
  expect(await isPaused(url)).toBe(true);
});

test('read-only mode refuses actions', async () => {
  const url = await served({ readOnly: true });
  expect(await post(url + PAUSE)).toMatchObject(refusal(403, 'READ_ONLY'));
  expect(await isPaused(url)).toBe(false);
});

test('a function decides for each request, and only true allows all', async () => {
  const logger = recordingLogger();
  const { container } = await openShop({ logger });
  const answers = { admin: true, guest: 'read-only', truthy: 'yes', stranger: false };
  const authorize = async ({ headers }) =>
    headers.user ? answers[headers.user] : Promise.reject(new Error('no session'));
  const url = await serve({ container, authorize });
  for (const user of ['truthy', 'stranger', 'unknown']) {
    expect(await ask(url, { headers: { user } })).toMatchObject(refusal(403, 'FORBIDDEN'));
  }
  expect(await post(url + PAUSE, { user: 'guest' })).toMatchObject(refusal(403, 'READ_ONLY'));
  expect(await isPaused(url, { user: 'guest' })).toBe(false);
  expect((await post(url + PAUSE, { user: 'admin' })).status).toBe(200);

  const broken = await ask(url);
  expect(broken).toMatchObject(refusal(500, 'INTERNAL'));
  expect(broken.body.message).not.toContain('no session');
  expect(logger.lines.at(-1)).toMatchObject({ level: 'error', message: expect.stringContaining('no session') });
});

test('a handler needs a choice of authorisation and one source', () => {
  const container = new Container();
  const authorize = 'everyone';
  const cases = [
    [{ container }, '`authorize` must say who'],
    [{ container, authorize: true }, '`authorize` must say who'],
    [{ container, authorize: 'hunter2' }, /^(?!.*hunter2).*must say who/],
    [{ container, authorize: { token: undefined } }, 'token must be'],
    [{ container, authorize, readonly: true }, 'Did you mean "readOnly"?'],
    [{ container, authorize, readOnly: 'no' }, 'readOnly must be true or false'],
    [{ container, store: 'sqlite:x', authorize }, 'needs either'],
    [{ authorize }, 'needs either'],
    [undefined, 'needs either'],
    [container, 'takes options'],
  ];
  for (const [options, message] of cases) expect(() => createDashboard(options)).toThrow(message);
});

test('a bad request gets a coded answer', async () => {
  const url = await served();
  const views = [
    'constructor',
    'timers&state=odd',
    'timers&range=year',
    'timers&after=%00',
    'queues&after=-1',
    'deadLetters&name=mail',
  ];
  for (const query of [...views.map((view) => `view=${view}`), 'asset=../package.json']) {
    expect(await ask(`${url}?${query}`), query).toMatchObject(refusal(400, 'INVALID_ARGUMENT'));
  }
  for (const action of ['toString', 'purge', 'cancelTimer', 'pauseQueue&kind=timer&name=Orders']) {
    expect(await post(`${url}?action=${action}`), action).toMatchObject(refusal(400, 'INVALID_ARGUMENT'));
  }
  expect(await post(`${url}?action=runTimer&id=none`)).toMatchObject(refusal(404, 'NO_SUCH_TIMER'));
  expect(await post(`${url}?action=purge&id=none`)).toMatchObject(refusal(404, 'NO_SUCH_MESSAGE'));
});

test('the page may load only from its own origin, and the script keeps the licences of its libraries', async () => {
  const url = await served();
  const policy = (await ask(url)).headers['content-security-policy'];
  expect(policy).toMatch(/^default-src 'none'; .*frame-ancestors 'none'/);
  expect(policy).not.toMatch(/unsafe|\*|https?:|data:/);
  const { body } = await ask(`${url}?asset=script`);
  expect(body.match(/Permission is hereby granted/g)).toHaveLength(3);
});

test('a port in use is named, and close() frees it', async () => {
  const source = { container: new Container() };
  const first = await serveDashboard({ source, port: 0 });
  const port = Number(new URL(first.url).port);
  await expect(serveDashboard({ source, port })).rejects.toThrow(`port ${port} of "127.0.0.1": it is in use`);
  await first.close();
  await (await serveDashboard({ source, port })).close();
});

test('a handler may be mounted before its container starts', async () => {
  const container = new Container({ store: 'sqlite::memory:' });
  onEnd(() => container.stop());
  const url = await serve({ container });
  for (const view of ['overview', 'components']) {
    expect(await ask(`${url}?view=${view}`)).toMatchObject(refusal(409, 'ILLEGAL_STATE'));
  }
  await container.start();
  expect((await ask(`${url}?view=overview`)).body.view.health.ready).toBe(true);
});

test('a missing store is not created, and is found once it exists', async () => {
  const path = join(tempDir(), 'store.db');
  const store = `sqlite:${path}`;
  await expect(serveDashboard({ source: { store }, port: 0 })).rejects.toThrow(path);
  const url = await serve({ store });
  expect((await ask(`${url}?view=timers`)).status).toBe(503);
  expect(existsSync(path)).toBe(false);
  await openShop({ store });
  expect((await ask(`${url}?view=timers`)).body.view.components).toEqual(['Reports']);
});

test('an outage of PostgreSQL is reported and got over, and its password is never sent', async () => {
  const server = await startPostgres({ fsync: false });
  const address = new URL(server.url);
  address.password ||= 'hunter2';
  await deploy({ store: address.href });
  const url = `${await serve({ store: address.href })}?view=overview`;
  const before = await ask(url);
  await server.stop();
  const during = await ask(url);
  await server.start();
  expect([before, during, await ask(url)]).toMatchObject([
    { status: 200 },
    refusal(503, 'STORE_UNAVAILABLE'),
    { status: 200 },
  ]);
  expect(JSON.stringify([before.body, during.body])).not.toContain(`:${address.password}@`);
});
