import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import {
  eventually,
  freePort,
  freshStore,
  hasRabbit,
  signal,
  startProxy,
  startRabbit,
  STORES,
} from '@beanery/test-support';
import { queue } from 'beanery';
import { beforeAll, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { plainClient, texts, unique, untilLength } from './broker-support.ts';
import { coded, fail, listener, nested, range, startNode } from './support.ts';

describe.skipIf(!hasRabbit)('RabbitMQ', () => {
  let broker;
  beforeAll(async () => {
    broker = (await startRabbit()).url;
  });
  const bridged = async (components = [], options = {}) =>
    startNode(options.store ?? (await freshStore(options.kind ?? 'sqlite')), components, {
      broker,
      ...(options.name && { name: options.name }),
    });

  describe.each(STORES)('on %s', (kind) => {
    test('a plain client sends to a component and reads its reply', async () => {
      const name = unique('prices');
      const Pricer = listener({ queue: name }, ({ body }) => ({ cents: body.seats * 1200 }));
      await bridged([Pricer], { kind });
      const client = await plainClient(broker);
      const { queue: replyTo } = await client.channel.assertQueue('', { exclusive: true });
      const replies = await client.collect(replyTo);
      const headers = { region: 'eu', rush: true, size: 2, trail: { hop: 1 }, raw: Buffer.from('é'), none: null };
      client.sendJson(name, { seats: 3 }, { replyTo, correlationId: 'c-1', messageId: 'm-1', headers });
      await untilLength(replies, 1);
      expect(texts(replies)).toEqual(['{"cents":3600}']);
      expect(replies[0].properties).toMatchObject({ correlationId: 'c-1', contentType: 'application/json' });
      const properties = { region: 'eu', rush: true, size: 2, trail: '{"hop":1}', raw: 'é' };
      expect(Pricer.messages).toEqual([
        { id: 'm-1', body: { seats: 3 }, properties, replyTo, correlationId: 'c-1', deliveryCount: 1 },
      ]);
    });

    test('a plain client receives what a component publishes, but never what was rolled back', async () => {
      const name = unique('news');
      const Reader = listener({ topic: name });
      const { container, messaging } = await bridged([Reader], { kind });
      const client = await plainClient(broker);
      const { queue: mine } = await client.channel.assertQueue('', { exclusive: true });
      await client.channel.bindQueue(mine, name, '');
      const received = await client.collect(mine);
      const publish = (body, options = {}) => messaging.publish(name, body, { group: 'g', ...options });
      const undone = () => Promise.all([publish('undone'), messaging.send(mine, 'undone')]).then(() => fail());
      await expect(container.transaction(undone)).rejects.toThrow('broken');
      const id = await publish({ at: new Date(0) }, { properties: { region: 'eu' }, correlationId: 'c', priority: 7 });
      await publish('\ufefftext é');
      await publish(Buffer.from('bytes'));

      await untilLength(Reader.messages, 3);
      await untilLength(received, 3);
      expect(texts(received)).toEqual(['{"at":"1970-01-01T00:00:00.000Z"}', '\ufefftext é', 'bytes']);
      expect(received.map(({ properties }) => properties)).toMatchObject([
        { contentType: 'application/json', messageId: id, correlationId: 'c', priority: 7, deliveryMode: 2 },
        { contentType: 'text/plain' },
        { contentType: 'application/octet-stream' },
      ]);
      expect(received[0].properties.headers).toEqual({ region: 'eu', 'x-beanery-group': 'g' });
      expect(Reader.bodies).toEqual([{ at: '1970-01-01T00:00:00.000Z' }, '\ufefftext é', Buffer.from('bytes')]);
      expect(Reader.messages[0]).toMatchObject({ id, group: 'g', properties: { region: 'eu' } });
    });

    test('the inbox drops duplicates by id, also after the first was handled, and keeps those without one', async () => {
      const name = unique('work');
      const Worker = listener({ queue: name, concurrency: 1 });
      await bridged([Worker], { kind });
      const client = await plainClient(broker);
      const send = (ids) => ids.forEach((id) => client.sendJson(name, id ?? 'none', { messageId: id }));
      send(['a', 'a', 'nul\0']);
      await untilLength(Worker.messages, 2);
      send(['b', 'a', undefined, 'nul\0', undefined, 'c']);
      await eventually(() => expect(Worker.bodies).toEqual(['a', 'nul\0', 'b', 'none', 'none', 'c']));
    });

    test('groups keep their order across the bridge and two nodes, and when the node that takes them in stops', async () => {
      const [name, store] = [unique('steps'), await freshStore(kind)];
      const steps = range(10).map(() => []);
      const handle = ({ group, body, deliveryCount }) => {
        if (body % 7 === 3 && deliveryCount === 1) fail();
        steps[group].push(body);
      };
      const node = () => bridged([listener({ queue: name, retry: { delay: 1 } }, handle)], { store });
      const [first, second] = [await node(), await node()];
      const send = (bodies) => range(10).map((n) => second.messaging.sendAll(name, bodies, { group: String(n) }));
      await Promise.all(send(range(20)));
      await eventually(() => expect(steps.flat().length).toBeGreaterThan(20));
      await first.container.stop();
      await Promise.all(send(range(30).slice(20)));
      await eventually(() => expect(steps.flat()).toHaveLength(300));
      expect(steps).toEqual(range(10).map(() => range(30)));
    });
  });

  test("a reply reaches a client that uses the broker's direct replies", async () => {
    const name = unique('echo');
    await bridged([listener({ queue: name }, ({ body }) => body)]);
    const client = await plainClient(broker);
    const replies = await client.collect('amq.rabbitmq.reply-to');
    client.sendJson(name, 'hello', { replyTo: 'amq.rabbitmq.reply-to' });
    await untilLength(replies, 1);
    expect(texts(replies)).toEqual(['hello']);
  });

  test('a reply for a client that has gone leaves neither a queue nor a stored message behind', async () => {
    const [name, gone] = [unique('echo'), unique('gone')];
    const Echo = listener({ queue: name }, ({ body }) => body);
    const { stored } = await bridged([Echo]);
    const client = await plainClient(broker);
    client.sendJson(name, 1, { replyTo: gone });
    await untilLength(Echo.messages, 1);
    await eventually(async () => expect(await stored()).toBe(0));
    expect(await client.exists(gone)).toBe(false);
  });

  test('MSG-15 request() is answered by a plain server, and by another application with a result or an error', async () => {
    const [plain, other] = [unique('plain'), unique('other')];
    const client = await plainClient(broker);
    await client.channel.assertQueue(plain, { durable: false });
    await client.channel.consume(plain, ({ content, properties: { replyTo, correlationId } }) => {
      client.sendJson(replyTo, JSON.parse(content) + 1, { correlationId });
    });
    const Other = listener({ queue: other, retry: { attempts: 1 } }, ({ body }) => body ?? fail('no body'));
    await bridged([Other]);
    const { container, messaging } = await bridged();
    expect(await messaging.request(plain, 1)).toBe(2);
    expect(await messaging.request(plain, 2, { correlationId: 'mine' })).toBe(3);
    expect(await messaging.request(other, [1])).toEqual([1]);
    await expect(messaging.request(other, undefined)).rejects.toThrow('no body');
    await container.stop();
    expect(await client.exists(Other.messages[0].replyTo)).toBe(false);
  });

  test('Hazard: a reply that crosses the broker before the requester listens still arrives', async () => {
    const name = unique('echo');
    await bridged([listener({ queue: name }, ({ body }) => body)]);
    for (const n of range(5)) expect(await (await bridged()).messaging.request(name, n)).toBe(n);
  });

  test('Hazard: a foreign message that cannot be decoded alone becomes a dead letter, with its bytes', async () => {
    const name = unique('work');
    const Worker = listener({ queue: name, concurrency: 1 });
    const { messaging } = await bridged([Worker]);
    const { channel } = await plainClient(broker);
    const json = { contentType: 'application/json' };
    const bad = [
      [Buffer.from('{"cut":'), json, /JSON/],
      [Buffer.from([0x22, 0xff, 0x22]), json, /not valid/],
      [Buffer.from(JSON.stringify(nested(101))), json, /100 levels/],
      [Buffer.alloc(2 ** 20 + 1), {}, /the limit is 1048576/],
      [gzipSync(Buffer.alloc(2 ** 21)), { contentEncoding: 'gzip' }, /1048576/],
      [Buffer.from('x'), { contentType: 'text/plain; charset=klingon' }, /klingon/],
    ];
    const good = [
      [Buffer.from('\ufeff{"a":1}'), { contentType: 'Application/Vnd.Shop+JSON; charset=UTF-8' }, { a: 1 }],
      [Buffer.from([0xe9]), { contentType: 'text/csv; charset="iso-8859-1"' }, 'é'],
      [Buffer.from('"é"'), { ...json, contentEncoding: 'UTF-8' }, 'é'],
      [gzipSync('[1]'), { ...json, contentEncoding: 'gzip' }, [1]],
      [Buffer.from('{}'), {}, Buffer.from('{}')],
      [Buffer.alloc(0), { contentType: 'text/plain' }, ''],
    ];
    for (const [n, [content, options]] of [...bad, ...good].entries()) {
      channel.sendToQueue(name, content, { ...options, messageId: `m${n}` });
    }
    await eventually(() => expect(Worker.bodies).toEqual(good.map(([, , body]) => body)));
    const dead = await eventually(async () => {
      const letters = await messaging.getDeadLetters(name);
      expect(letters.map(({ error }) => error)).toEqual(bad.map(([, , error]) => expect.stringMatching(error)));
      return letters;
    });
    expect(dead.map(({ body }, n) => body.equals(bad[n][0]))).toEqual(bad.map(() => true));
    expect(await messaging.getDeadLetters(name, { after: 'm3', limit: 1 })).toMatchObject([{ id: 'm4' }]);
    await expect(messaging.redeliver('m0')).resolves.toBeUndefined();
  });

  test('what JSON would garble, or would turn against its schema, is refused at the send', async () => {
    const { messaging } = await bridged();
    for (const value of [new Map(), new Set(), 1n, NaN, Buffer.from('a'), new Date(NaN)]) {
      await expect(messaging.send('q', { value })).rejects.toMatchObject(coded('INVALID_ARGUMENT', /under "value"/));
    }
    for (const body of [nested(101), Buffer.alloc(2 ** 20 + 1), 'é'.repeat(2 ** 20)]) {
      await expect(messaging.send('q', body)).rejects.toMatchObject(coded('INVALID_ARGUMENT', /limit|levels/));
    }
    await expect(messaging.send('q', 1, { properties: { CC: 'a' } })).rejects.toMatchObject(coded('INVALID_ARGUMENT'));
    const dated = queue('q', { schema: z.object({ at: z.date() }) });
    await expect(messaging.send(dated, { at: new Date() })).rejects.toMatchObject(coded('INVALID_BODY'));
  });

  test('a queue or exchange that exists is used as it is, and one that is missing is there after start()', async () => {
    const [odd, fresh, routed] = [unique('odd'), unique('fresh'), unique('routed')];
    const client = await plainClient(broker);
    await client.channel.assertQueue(odd, { durable: true, arguments: { 'x-queue-type': 'quorum' } });
    await client.channel.assertExchange(routed, 'topic', { durable: false });
    const [Odd, Routed] = [listener({ queue: odd }), listener({ topic: routed, selector: { wanted: true } })];
    const { messaging } = await bridged([Odd, Routed, listener({ queue: fresh, deliveryActive: false })]);
    await client.channel.checkQueue(fresh);
    await client.channel.assertQueue(fresh);
    await messaging.send(odd, 1);
    for (const wanted of [false, true]) {
      const options = { contentType: 'text/plain', headers: { wanted } };
      client.channel.publish(routed, 'any.key', Buffer.from(String(wanted)), options);
    }
    await eventually(() => expect([Odd.bodies, Routed.bodies]).toEqual([[1], ['true']]));
  });

  test('sends to many new queues and topics at once all arrive', async () => {
    const names = range(220).map(() => unique('many'));
    const { messaging, stored, logged } = await bridged();
    await Promise.all(names.flatMap((name, n) => [messaging.publish(name, n), n < 20 && messaging.send(name, n)]));
    await eventually(async () => expect(await stored()).toBe(0));
    const client = await plainClient(broker);
    for (const name of names.slice(0, 20)) expect(await client.depth(name)).toBe(1);
    expect(logged('warn')).toEqual([]);
  });

  test('a queue or exchange that is deleted is declared again, and the send is not lost', async () => {
    const [out, into, news] = [unique('out'), unique('into'), unique('news')];
    const Worker = listener({ queue: into });
    const { messaging, stored } = await bridged([Worker]);
    const client = await plainClient(broker);
    const sendAll = async (body) => {
      await Promise.all([messaging.send(out, body), messaging.send(into, body), messaging.publish(news, body)]);
      await untilLength(Worker.messages, body);
      await eventually(async () => expect(await stored()).toBe(0));
    };
    await sendAll(1);
    for (const name of [out, into]) await client.channel.deleteQueue(name);
    await client.channel.deleteExchange(news);
    await sendAll(2);
    expect(await client.depth(out)).toBe(1);
    await client.channel.checkExchange(news);
  });

  test('a message that the broker refuses waits in the outbox and holds back no other', async () => {
    const [full, open] = [unique('full'), unique('open')];
    const client = await plainClient(broker);
    await client.channel.assertQueue(full, { maxLength: 1, overflow: 'reject-publish' });
    const Worker = listener({ queue: open });
    const { messaging, logged } = await bridged([Worker]);
    await messaging.sendAll(full, [1, 2, 3], { group: 'g' });
    await messaging.publish('amq.not-allowed', 1);
    await messaging.send(open, 'flows', { group: 'g' });
    await untilLength(Worker.messages, 1);
    await eventually(() => expect(logged('warn')).toEqual([expect.stringContaining('The broker refused')]));
    const received = await client.collect(full);
    await eventually(() => expect(texts(received)).toEqual(['1', '2', '3']));
  });

  test('the inbox takes in a bounded backlog, and nothing while delivery is off', async () => {
    const [name, release] = [unique('flood'), signal()];
    const Worker = listener({ queue: name, deliveryActive: false, concurrency: 50 }, () => release.promise);
    const { messaging, stored } = await bridged([Worker]);
    const client = await plainClient(broker);
    for (const n of range(6000)) client.sendJson(name, n);
    await client.channel.waitForConfirms();
    expect(await client.depth(name)).toBe(6000);
    await messaging.startDelivery(Worker);
    // 200 more are prefetched, and not acknowledged.
    await eventually(async () => expect([await stored(), await client.depth(name)]).toEqual([5000, 800]));
    release.resolve();
    await eventually(() => expect(new Set(Worker.bodies).size).toBe(6000));
  });

  test('a full inbox fetches nothing that it would have to hand back, until it has room', async () => {
    const [name, other, release, store] = [unique('full'), unique('other'), signal(), await freshStore('sqlite')];
    await (await startNode(store)).messaging.sendAll(name, range(4900));
    const client = await plainClient(broker);
    await client.channel.assertQueue(name);
    client.sendJson(name, 'last');
    await client.channel.waitForConfirms();
    const [Worker, Other] = [
      listener({ queue: name }, () => release.promise),
      listener({ queue: other }, () => 'here'),
    ];
    const { messaging } = await bridged([Worker, Other], { store });
    expect(await messaging.request(other, 'there?')).toBe('here');
    expect(await client.channel.checkQueue(name)).toMatchObject({ messageCount: 1, consumerCount: 0 });
    release.resolve();
    await eventually(() => expect(Worker.bodies).toContain('last'));
  });

  test('a delay is served before the broker, and a time to live goes with the message', async () => {
    const name = unique('later');
    const client = await plainClient(broker);
    await client.channel.assertQueue(name);
    const { messaging } = await bridged();
    const sentAt = Date.now();
    await messaging.send(name, 'expires first', { delay: 200, timeToLive: 100 });
    await messaging.send(name, 'delayed', { delay: 300, timeToLive: '1 hour' });
    const received = await client.collect(name);
    await untilLength(received, 1);
    expect(Date.now() - sentAt).toBeGreaterThanOrEqual(300);
    expect(texts(received)).toEqual(['delayed']);
    expect(Number(received[0].properties.expiration)).toBeLessThanOrEqual(3_600_000 - 300);
  });

  test('MSG-14 priority and dedupeKey cross the broker, and apply to what waits in the inbox', async () => {
    const name = unique('work');
    const release = signal();
    const Worker = listener({ queue: name, concurrency: 1 }, () => release.promise);
    const { stored } = await bridged([Worker]);
    const client = await plainClient(broker);
    const headers = { 'x-beanery-dedupe-key': 'k' };
    client.sendJson(name, 'first');
    await untilLength(Worker.messages, 1);
    client.sendJson(name, 'low', { priority: 3, headers });
    client.sendJson(name, 'twin', { headers });
    client.sendJson(name, 'usual');
    client.sendJson(name, 'high', { priority: 200 });
    await eventually(async () => expect(await stored()).toBe(4));
    release.resolve();
    await eventually(async () => expect(await stored()).toBe(0));
    expect(Worker.bodies).toEqual(['first', 'high', 'usual', 'low']);
  });

  test('MSG-04 a durable subscription collects on the broker until it is removed; a non-durable one goes at stop', async () => {
    const [name, store] = [unique('news'), await freshStore('sqlite')];
    const subscribers = [listener({ topic: name, name: 'Audit' }), listener({ topic: name, durable: false })];
    const first = await bridged(subscribers, { store, name: 'shop' });
    await first.messaging.publish(name, 'both');
    await eventually(() => expect(subscribers.map(({ bodies }) => bodies)).toEqual([['both'], ['both']]));
    await first.container.stop();

    const { messaging } = await bridged([], { store, name: 'shop' });
    const client = await plainClient(broker);
    await messaging.publish(name, 'backlog');
    await eventually(async () => expect(await client.depth(`shop/${name}/Audit`)).toBe(1));
    expect(await messaging.removeSubscription(name, 'Audit')).toBe(true);
    await eventually(async () => expect(await client.exists(`shop/${name}/Audit`)).toBe(false));
    // With no queue bound to it any more, the exchange counts as unused.
    await client.channel.deleteExchange(name, { ifUnused: true });
  });

  test('stop() passes on what was just sent', async () => {
    const name = unique('parting');
    const { container, messaging } = await bridged();
    await messaging.sendAll(name, range(300));
    await messaging.sendAll(name, range(3), { group: 'g' });
    await container.stop();
    expect(await (await plainClient(broker)).depth(name)).toBe(303);
  });

  test('a password that is not ASCII reaches the broker as UTF-8', async () => {
    const proxy = await startProxy(broker);
    const url = Object.assign(new URL(proxy.url), { password: 'café/100%' });
    const sent = proxy.cutAfter(Buffer.from('\0beanery\0café/100%').toString('latin1'));
    await expect(startNode('sqlite::memory:', [], { broker: url.href })).rejects.toThrow('cannot be used');
    await sent;
  });

  test('TLS parameters on a URL without TLS get a warning', async () => {
    const { logged } = await startNode('sqlite::memory:', [], {
      broker: `${broker}?cacertfile=ca.pem&password=s3cret`,
    });
    expect(logged('warn')).toEqual([
      expect.stringContaining('sets cacertfile, password, but amqp:// is not encrypted'),
    ]);
  });

  test('a broker that refuses or is absent fails the start, and no error shows the password', async () => {
    const [wrong, absent] = [new URL(broker), new URL(broker)];
    wrong.password = 'wr0ng-s3cret';
    absent.port = String(await freePort());
    for (const [url, components, why] of [
      [wrong, [], /ACCESS.REFUSED/],
      [absent, [], /ECONNREFUSED/],
      [new URL(broker), [listener({ topic: 'amq.reserved' })], /did not set up/],
    ]) {
      const error = await startNode('sqlite::memory:', components, { broker: url.href }).catch((thrown) => thrown);
      expect([error, error.cause]).toContainEqual(expect.objectContaining(coded('BROKER_UNAVAILABLE', why)));
      expect(inspect(error, { depth: 9 })).not.toContain(url.password);
    }
  });
});
