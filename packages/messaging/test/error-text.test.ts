import { runInNewContext } from 'node:vm';
import { freshStore, STORES } from '@beanery/test-support';
import { Inject, queue, Singleton, Timeout, TimerService } from 'beanery';
import { describe, expect, test } from 'vitest';
import { deploy, listener, range, startNode } from './support.ts';

const withCode = (message, code, cause = undefined) => Object.assign(new Error(message, { cause }), { code });
const refuse = () => {
  throw new Error('not readable');
};
const endless = () => ({
  message: 'again',
  get cause() {
    return endless();
  },
});

function circular() {
  const first = new Error('first');
  first.cause = new Error('second', { cause: first });
  return first;
}

/** What is thrown, and the text that is kept of it. */
const THROWN = {
  'a bare error': [new Error('no paper\nin tray 2'), 'no paper\nin tray 2'],
  text: ['no paper', 'no paper'],
  'a code': [withCode('no paper', 'E_PAPER'), 'no paper (code E_PAPER)'],
  'a code that the message gives': [withCode('read ECONNRESET', 'ECONNRESET'), 'read ECONNRESET'],
  causes: [
    new Error('no mail', { cause: new TypeError('fetch failed', { cause: withCode('closed', 14, 'by peer') }) }),
    'no mail\nCaused by: TypeError: fetch failed\nCaused by: closed (code 14)\nCaused by: by peer',
  ],
  'an object like an error': [{ message: 'declined', code: 402, card: '4242' }, 'declined (code 402)'],
  'any other object': [{ status: 503, apiKey: 'hunter2' }, "{ status: 503, apiKey: '***' }"],
  "another realm's error": [
    runInNewContext(`Object.assign(new Error('outer', { cause: new RangeError('inner') }), { code: 'E_FAR' })`),
    'outer (code E_FAR)\nCaused by: RangeError: inner',
  ],
  'an AggregateError as the cause': [
    new Error('no mail', { cause: new AggregateError([withCode('a', 'E_A', new Error('deep')), 'b'], 'all failed') }),
    'no mail\nCaused by: AggregateError: all failed\n- a (code E_A)\n  Caused by: deep\n- b',
  ],
  'an AggregateError with no message': [
    new Error('no mail', { cause: new AggregateError([new Error('a'), new Error('b')]) }),
    'no mail\nCaused by: AggregateError: a; b',
  ],
  'a cause behind a method': [
    Object.create({ cause: () => withCode('root', 'E_ROOT') }, { message: { value: 'wrapped' } }),
    'wrapped\nCaused by: root (code E_ROOT)',
  ],
  'an array of errors': [[withCode('a', 'E_A', 'deep'), new Error('b')], 'a; b\n- a (code E_A)\n  Caused by: deep'],
  'a circle of causes': [circular(), 'first\nCaused by: second'],
  'a long chain': [
    range(20_000).reduce((cause) => ({ message: 'wrapped', cause }), withCode('root', 'E_ROOT')),
    expect.stringMatching(/^wrapped\n[^]{0,200}\(19992 more causes\)[^]{0,100}root \(code E_ROOT\)$/),
  ],
  'a chain with no end': [endless(), expect.stringMatching(/^again\n[^]{0,400}$/)],
  'getters that throw': [
    Object.defineProperties(new Error('still told'), { code: { get: refuse }, cause: { get: refuse } }),
    'still told',
  ],
  'a huge message': [
    withCode('x'.repeat(5_000_000), 'E_BIG', new Error('the reason')),
    expect.stringMatching(/^x{3800,7950} \(code E_BIG\)\nCaused by: the reason$/),
  ],
  passwords: [
    new Error('no redis://:hunter2@cache:6379/0,amqp://me:hunter2@x/y@broker or https://api/v1?id=1&password=hunter2', {
      cause: 'mongodb+srv://me:a#hunter2@db/shop?app=a@b',
    }),
    'no redis://:***@cache:6379/0,amqp://me:***@broker or https://api/v1?id=1&password=***\n' +
      'Caused by: mongodb+srv://me:***@db/shop?app=a@b',
  ],
  'passwords that look like a port or hold a delimiter': [
    ['2024;', '7,', '12)', '1#', '1/', '1?', 'a<', 'a>', 'a"'].map((it) => `amqp://me:${it}hunter2@mq`).join(' '),
    Array(9).fill('amqp://me:***@mq').join(' '),
  ],
  'tokens, keys and an encoded password': [
    'https://hunter2@git/a https://api/v1?api_key=hunter2&to=amqp%3A%2F%2Fme%3Ahunter2%40mq',
    'https://***@git/a https://api/v1?api_key=***&to=amqp%3A%2F%2Fme%3A***%40mq',
  ],
  'web addresses after an encoded password': [
    'amqp%3A%2F%2Fme%3Ahunter2%40mq https://hunter2@git/a https://npm:8080/@shop/cart',
    'amqp%3A%2F%2Fme%3A***%40mq https://***@git/a https://npm:8080/@shop/cart',
  ],
  'a password in a field that is cut short': [
    { url: `postgres://me:hunter2${'x'.repeat(600)}@db` },
    expect.stringContaining('postgres://me:***'),
  ],
  'a field with a quote that is never closed': [
    { stderr: `Unexpected token: \`${'\n at x'.repeat(80)}` },
    expect.stringContaining('Unexpected token'),
  ],
  'a port before an address': Array(2).fill('{"url":"amqp://mq:5672","by":"a@b"} postgres://db:5432/x?user=a@b'),
  'URLs with no password': Array(2).fill(
    'https://npm:443/@scope/a http://[::1]:80/@me ssh://git@host:22 file:///C:/@a',
  ),
};

describe.each(STORES)('%s', (kind) => {
  test('a dead letter and a failed timer keep the message, the code and the causes', async () => {
    const names = Object.keys(THROWN);
    const raise = (name) => Promise.reject(THROWN[name][0]);

    @Singleton
    class Refunds {
      @Inject(TimerService) timers;

      async plan(info) {
        await this.timers.createSingleActionTimer(0, { info, retry: { attempts: 1 } });
      }

      async errors() {
        return (await this.timers.getFailedTimers()).map((timer) => [timer.getInfo(), timer.getError()]);
      }

      @Timeout
      refund(timer) {
        return raise(timer.getInfo());
      }
    }

    const Mail = listener({ queue: 'mail', retry: { attempts: 1 } }, ({ body }) => raise(body));
    const { container, messaging, settle, logged } = await deploy(kind, [Mail, Refunds]);
    await messaging.sendAll('mail', names);
    for (const name of names) await container.get(Refunds).plan(name);
    await settle();

    const expected = Object.fromEntries(names.map((name) => [name, THROWN[name][1]]));
    const letters = await messaging.getDeadLetters('mail');
    expect(Object.fromEntries(letters.map(({ body, error }) => [body, error]))).toEqual(expected);
    expect(Object.fromEntries(await container.get(Refunds).errors())).toEqual(expected);
    expect(logged('error')).toHaveLength(2 * names.length);
    expect(logged().join()).not.toContain('hunter2');
    expect(logged().filter((entry) => entry.length > 20_000)).toEqual([]);
  });

  test('a requester gets the very error, or on another node a copy with its causes', async () => {
    const thrown = withCode('no postgres://me:hunter2@db', 'E_DB', new AggregateError([withCode('a', 1)], 'all'));
    const store = await freshStore(kind);
    const Stock = listener({ queue: 'stock', retry: { attempts: 1 } }, () => Promise.reject(thrown));
    const [server, client] = [await startNode(store, [Stock]), await startNode(store)];
    await expect(server.messaging.request('stock', 1)).rejects.toBe(thrown);
    await expect(client.messaging.request('stock', 1)).rejects.toMatchObject({
      message: 'no postgres://me:***@db',
      code: 'E_DB',
      cause: { name: 'AggregateError', message: 'all', errors: [{ message: 'a', code: 1 }] },
    });
  });
});

test('a long value that is refused shows no password', async () => {
  const { messaging } = await deploy('sqlite', []);
  const delay = `postgres://me:hunter2${'x'.repeat(100)}@db`;
  await expect(messaging.send('mail', 1, { delay })).rejects.toThrow('"postgres://me:***@db"');
  const validate = (body) => ({ issues: [{ message: `${'x'.repeat(100)} ${body}` }] });
  const checked = queue('mail', { schema: { '~standard': { version: 1, vendor: 'test', validate } } });
  await expect(messaging.send(checked, delay)).rejects.toThrow('postgres://me:***@db');
});

test('the log has each stack, with the code and with a message that was set later', async () => {
  const cause = new RangeError('early');
  expect(cause.stack).toContain('early');
  cause.message = 'late \u001b[31m';
  const Mail = listener({ queue: 'mail' }, () => Promise.reject(withCode('no mail', 'E_MAIL', cause)));
  const { messaging, settle, logged } = await deploy('sqlite', [Mail]);
  await messaging.send('mail', 1);
  await settle();
  expect(logged('warn')).toEqual([
    expect.stringMatching(
      /\nError: no mail \(code E_MAIL\)\n +at [^]+\nCaused by: RangeError: late \\u001b[^]+\n +at /,
    ),
  ]);
});
