import { eventually, freshStore, hasRabbit, startProxy, startRabbit, STORES } from '@beanery/test-support';
import { queue, topic } from 'beanery';
import { beforeAll, describe, expect, test } from 'vitest';
import { plainClient, texts, unique, untilLength } from './broker-support.ts';
import { fail, listener, range, startNode } from './support.ts';

const MAX_MESSAGE_SIZE = 20_000;
const TOO_LARGE = 'x'.repeat(MAX_MESSAGE_SIZE + 1);
const FRAME = 8192;
/** The length, class and method of a basic.ack frame. */
const CONFIRM = '\0\0\0\x0d\0\x3c\0\x50';

describe.skipIf(!hasRabbit)('messages that RabbitMQ cannot be sent', () => {
  let url;
  beforeAll(async () => {
    ({ url } = await startRabbit({ config: { max_message_size: MAX_MESSAGE_SIZE } }));
  });

  const padded = (bytes) => ({ properties: { pad: 'x'.repeat(bytes) } });
  const lostConnections = (logged) => logged('warn').filter((line) => line.includes('lost the connection')).length;

  describe.each(STORES)('on %s', (kind) => {
    test.each([
      ['headers far over a frame', 'bad', padded(10_000), /must fit one frame of 8192/, 0],
      ['headers just over a frame', 'bad', padded(FRAME - 40), /sent alone 3 times.*frame_too_large/, 2],
      ["a body over the broker's limit", TOO_LARGE, {}, /rejects it.*larger than configured max size/, 0],
      ['a reply address that the broker rejects', 'bad', { replyTo: 'amq.rabbitmq.reply-to' }, /rejects it.*reply/, 0],
    ])('one with %s alone becomes a dead letter, and the rest arrive', async (_, body, options, reason, losses) => {
      const name = unique('work');
      const Worker = listener({ queue: name });
      const broker = `${url}?frameMax=${FRAME}`;
      const { container, messaging, logged, stored } = await startNode(await freshStore(kind), [Worker], { broker });
      const id = await container.transaction(async () => {
        await messaging.sendAll(name, range(40).slice(0, 20));
        const bad = await messaging.send(name, body, { ...options, group: 'g' });
        await messaging.send(name, 40, { group: 'g' });
        await messaging.sendAll(name, range(40).slice(20));
        return bad;
      });
      await untilLength(Worker.messages, 41);
      await eventually(async () => expect(await stored()).toBe(1));
      expect(Worker.bodies.toSorted((a, b) => a - b)).toEqual(range(41));
      const letter = { id, body, group: 'g', error: expect.stringMatching(reason) };
      expect(await messaging.getDeadLetters(name)).toMatchObject([letter]);
      expect(logged('error')).toEqual([expect.stringMatching(reason)]);
      expect(lostConnections(logged)).toBe(losses);
    });
  });

  test('such a dead letter is sent when it is redelivered after the cause has gone', async () => {
    const [name, store] = [unique('work'), await freshStore('sqlite')];
    const narrow = await startNode(store, [], { broker: `${url}?frameMax=${FRAME}` });
    const id = await narrow.messaging.send(name, 'late', padded(10_000));
    await eventually(async () => expect(await narrow.messaging.getDeadLetters(name)).toHaveLength(1));
    await narrow.container.stop();
    const Worker = listener({ queue: name });
    const { messaging } = await startNode(store, [Worker], { broker: url });
    await messaging.redeliver(id);
    await eventually(() => expect(Worker.messages).toMatchObject([{ id, body: 'late' }]));
  });

  test("such dead letters are listed by destination, in pages with the listener's own", async () => {
    const [name, other] = [unique('work'), unique('other')];
    const Worker = listener({ queue: name, retry: { attempts: 1 } }, () => fail());
    const { messaging, logged } = await startNode('sqlite::memory:', [Worker], { broker: `${url}?frameMax=${FRAME}` });
    await messaging.sendAll(other, range(120), padded(10_000));
    const sent = [];
    for (const n of range(4)) sent.push(await messaging.send(name, n, n % 2 ? padded(10_000) : {}));
    const published = await messaging.publish(name, TOO_LARGE);
    await eventually(() => expect(logged('error')).toHaveLength(125));
    const ids = async (destination, page) => (await messaging.getDeadLetters(destination, page)).map(({ id }) => id);
    await eventually(async () => expect(await ids(name)).toEqual([...sent, published]));
    expect(await ids(queue(name), { limit: 2 })).toEqual(sent.slice(0, 2));
    expect(await ids(queue(name), { after: sent[1] })).toEqual(sent.slice(2));
    expect(await ids(topic(name))).toEqual([published]);
    expect(await ids(name, { subscription: 'any' })).toEqual([]);
  });

  test('a message that the network drops each time is given up, and one that it drops for a while is not', async () => {
    const [name, proxy] = [unique('work'), await startProxy(url)];
    const { messaging, stored } = await startNode('sqlite::memory:', [], { broker: proxy.url });
    const sendThroughCuts = async (body, cuts) => {
      const cutting = proxy.cutAfter(body, cuts);
      await messaging.send(name, body);
      await cutting;
    };
    await sendThroughCuts('unlucky', 4);
    await eventually(async () => expect(await stored()).toBe(0));
    await sendThroughCuts('cursed', 5);
    await eventually(async () => expect(await messaging.getDeadLetters(name)).toMatchObject([{ body: 'cursed' }]));
  });

  test('an outage of every connection is never blamed on the message that was under way', async () => {
    const [name, proxy] = [unique('work'), await startProxy(url)];
    const { messaging, stored } = await startNode('sqlite::memory:', [], { broker: proxy.url });
    const outages = (async () => {
      for (const _ of range(6)) await proxy.delayAnswer(CONFIRM).then(() => proxy.cut());
    })();
    await messaging.send(name, 'innocent');
    await outages;
    await eventually(async () => expect(await stored()).toBe(0));
  });

  test('without a connection to spare, a rejected message is still found, and the rest arrive', async () => {
    const [name, proxy] = [unique('work'), await startProxy(url)];
    const { messaging, stored } = await startNode('sqlite::memory:', [], { broker: proxy.url });
    const refused = proxy.cutAfter('(isolated)');
    await messaging.sendAll(name, [TOO_LARGE, 'good']);
    await refused;
    await eventually(async () => expect(await messaging.getDeadLetters(name)).toHaveLength(1));
    await eventually(async () => expect(await stored()).toBe(1));
    const received = await (await plainClient(url)).collect(name);
    await eventually(() => expect(texts(received)).toEqual(['good']));
  });
});
