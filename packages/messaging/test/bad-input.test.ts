import { BeaneryError, Container, InvalidBodyError, queue, topic } from 'beanery';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { coded, deploy, listener, nested, slowSchema } from './support.ts';

const cycle = { self: undefined };
cycle.self = cycle;

test.each([
  ['an empty name', (m) => m.send('', 1), /queue's name must be a string that is not empty/],
  ['no name', (m) => m.publish(undefined, 1), /topic's name must be a string/],
  ['a long name', (m) => m.send('é'.repeat(128), 1), /256 bytes; the limit is 255/],
  ['a name with a line break', (m) => m.send('wo\nrk', 1), /"wo\\nrk".*control/],
  ['a name with a space after it', (m) => m.send('work ', 1), /outer spaces/],
  ['a topic for send', (m) => m.send(topic('work'), 1), /is a topic, but a queue is needed/],
  ['a queue for publish', (m) => m.publish(queue('work'), 1), /is a queue, but a topic is needed/],
  ['a function in the body', (m) => m.send('work', { run() {} }), /, at \.run, is a function/],
  ['a cycle', (m) => m.send('work', cycle), /circular/],
  ['101 levels', (m) => m.send('work', nested(101)), /100 levels/],
  ['more than 1 MiB', (m) => m.send('work', 'x'.repeat(2 ** 20)), /1 MiB/],
  ['one bad body of many', (m) => m.sendAll('work', [1, Symbol(), 3]), /index 1/],
  ['a string for bodies', (m) => m.sendAll('work', 'abc'), /iterable of bodies/],
  ['one dedupeKey for many', (m) => m.sendAll('work', [1, 2], { dedupeKey: 'k' }), /every body but the first/],
  ['options that are no object', (m) => m.send('work', 1, 5000), /must be an object/],
  ['a misspelt option', (m) => m.send('work', 1, { dely: 1 }), /Did you mean "delay"/],
  ['a timeout for send', (m) => m.send('work', 1, { timeout: 1 }), /no option "timeout"/],
  ['a negative delay', (m) => m.send('work', 1, { delay: -1 }), /delay must not be negative/],
  ['an invalid date', (m) => m.send('work', 1, { delay: new Date(NaN) }), /invalid date/],
  ['a bad time to live', (m) => m.send('work', 1, { timeToLive: 'soon' }), /timeToLive is "soon"/],
  ['priority 10', (m) => m.send('work', 1, { priority: 10 }), /from 0 to 9/],
  ['a numeric group', (m) => m.send('work', 1, { group: 7 }), /group must be a string/],
  ['a NUL in a key', (m) => m.send('work', 1, { dedupeKey: 'a\0' }), /NUL/],
  ['properties in a Map', (m) => m.send('work', 1, { properties: new Map() }), /plain object/],
  ['a nested property', (m) => m.send('work', 1, { properties: { a: {} } }), /property "a" must be a string/],
  ['a NaN property', (m) => m.send('work', 1, { properties: { a: NaN } }), /finite number/],
  ['a reserved property', (m) => m.send('work', 1, { properties: { 'x-beanery-group': 'g' } }), /reserved/],
  ['huge properties', (m) => m.send('work', 1, { properties: { a: 'x'.repeat(20_000) } }), /16384 bytes/],
  ['replyTo for request', (m) => m.request('work', 1, { replyTo: 'a' }), /neither replyTo/],
  ['a bad timeout', (m) => m.request('work', 1, { timeout: 'never' }), /timeout is "never"/],
  ['a bad body for request', (m) => m.request('work', () => {}), /is a function/],
  ['an unknown listener', (m) => m.stopDelivery('Wroker'), /Did you mean "Worker"/],
  ['no listener', (m) => m.stopDelivery(undefined), /neither a deployed/],
  ['an empty page', (m) => m.getDeadLetters('work', { limit: 0 }), /limit must be/],
  ['a numeric id', (m) => m.redeliver(7), /id must be a string/],
])('%s is refused by a rejection, and nothing is sent', async (_, misuse, message) => {
  const Worker = listener({ name: 'Worker', queue: 'work' });
  const { messaging, settle } = await deploy('sqlite', [Worker], { store: 'sqlite::memory:' });
  const error = await misuse(messaging).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(BeaneryError);
  expect(error).toMatchObject(coded('INVALID_ARGUMENT', message));
  await messaging.send('work', nested(100));
  await settle();
  expect(Worker.bodies).toEqual([nested(100)]);
});

test('a body that fails its schema is refused at the send, with where and why', async () => {
  const schema = z.object({ items: z.array(z.object({ price: z.number() })) });
  const Worker = listener({ queue: 'work' });
  const { messaging, settle } = await deploy('sqlite', [Worker]);
  const error = await messaging.publish(topic('t', { schema }), { items: [{ price: 'low' }] }).catch((e) => e);
  expect(error).toBeInstanceOf(InvalidBodyError);
  expect(error).toMatchObject(coded('INVALID_BODY', /topic "t" does not fit its schema: items\.0\.price: /));
  expect(error.issues).toMatchObject([{ path: 'items.0.price' }]);
  await expect(messaging.sendAll(queue('work', { schema: slowSchema() }), [1, 'two', 'three'])).rejects.toMatchObject(
    coded('INVALID_BODY', /index 1.*not a number/),
  );
  await settle();
  expect(Worker.bodies).toEqual([]);
});

test('a schema that transforms is applied once, on arrival', async () => {
  const work = queue('work', { schema: z.string().transform((text) => text.length) });
  const Worker = listener({ queue: work });
  const { messaging, settle } = await deploy('sqlite', [Worker]);
  await messaging.send(work, 'four');
  await settle();
  expect(Worker.bodies).toEqual([4]);
});

test('a handle refuses a bad name, option or schema where it is made', () => {
  expect(() => queue('')).toThrow(/not empty/);
  expect(() => topic('news', { shema: z.string() })).toThrow(/Did you mean "schema"/);
  expect(() => queue('work', { schema: { type: 'object' } })).toThrow(/no Standard Schema/);
});

test.each([
  ['MSG-16 a selector on a queue', { queue: 'q', selector: { a: 1 } }, /`selector` is for topics/],
  ['MSG-16 a selector in SQL', { topic: 't', selector: "a = 'b'" }, /plain object/],
  ['MSG-16 a selector with an operator', { topic: 't', selector: { a: { gt: 1 } } }, /value for "a"/],
  ['MSG-16 a selector with an empty list', { topic: 't', selector: { a: [] } }, /nothing could match/],
  ['no source', {}, /either `queue` or `topic`/],
  ['two sources', { queue: 'q', topic: 't' }, /cannot have both/],
  ['a topic as the queue', { queue: topic('t') }, /is a topic/],
  ['a reply address as the queue', { queue: 'beanery.reply.x' }, /reserved/],
  ['no concurrency', { queue: 'q', concurrency: 0 }, /concurrency must be/],
  ['no attempts', { queue: 'q', retry: { attempts: 0 } }, /attempts must be/],
  ['a flag as text', { queue: 'q', deliveryActive: 'false' }, /true or false/],
  ['a non-durable singleton', { topic: 't', durable: false, clusteredSingleton: true }, /clusteredSingleton/],
])('%s is invalid', async (_, options, message) => {
  const container = new Container({ store: 'sqlite::memory:', components: [listener(options)] });
  await expect(container.start()).rejects.toMatchObject(coded('DEPLOYMENT_FAILED', message));
});

test.each(['http://user:s3cret@host', 'user:s3cret@host', 'amqp://user:12/s3cret@host', 'amqp://user:s3cret#@host'])(
  'the broker URL %s is refused without showing its password',
  async (broker) => {
    const error = await (async () => new Container({ store: 'sqlite::memory:', broker }).start())().catch((e) => e);
    expect(error).toBeInstanceOf(BeaneryError);
    expect(error.message).toContain('amqp://user:password@host');
    expect(error.stack).not.toContain('s3cret');
  },
);
