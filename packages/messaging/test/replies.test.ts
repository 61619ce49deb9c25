import { eventually, freshStore, signal, STORES } from '@beanery/test-support';
import { ApplicationException, Inject, Messaging, OnDeployed, Singleton } from 'beanery';
import { describe, expect, test } from 'vitest';
import { coded, deploy, fail, listener, range, startNode } from './support.ts';

@ApplicationException()
class OutOfStock extends Error {
  name = 'OutOfStock';
  code = 'OUT_OF_STOCK';
}

describe.each(STORES)('replies on %s', (kind) => {
  test("MSG-15 the listener's result goes to replyTo at commit, with the correlation id or else the message's", async () => {
    const Doubler = listener({ queue: 'double' }, ({ body, deliveryCount }) => (deliveryCount > 1 ? body * 2 : fail()));
    const Answers = listener({ queue: 'answers' });
    const { messaging, advance } = await deploy(kind, [Doubler, Answers]);
    await messaging.send('double', 1, { replyTo: 'answers', correlationId: 'mine' });
    const id = await messaging.send('double', 2, { replyTo: 'answers' });
    await advance('1 minute');
    expect(Answers.messages.toSorted((a, b) => a.body - b.body)).toMatchObject([
      { body: 2, correlationId: 'mine' },
      { body: 4, correlationId: id },
    ]);
  });

  test('MSG-15 each request gets its own reply across nodes, even with one correlation id', async () => {
    const store = await freshStore(kind);
    const Doubler = listener({ queue: 'double' }, ({ body }) => (body === 0 ? undefined : new Date(body * 2)));
    await startNode(store, [Doubler]);
    const askers = [await startNode(store), await startNode(store)];
    const asked = range(40).map((n) => askers[n % 2].messaging.request('double', n, { correlationId: 'same' }));
    expect(await Promise.all(asked)).toEqual(range(40).map((n) => (n === 0 ? undefined : new Date(n * 2))));
    expect(new Set(Doubler.messages.map(({ correlationId }) => correlationId))).toEqual(new Set(['same']));
  });

  test("MSG-15 request() rejects with the listener's final error: itself on the same node, a copy on another", async () => {
    const store = await freshStore(kind);
    const refusal = new OutOfStock('none left');
    const Stock = listener({ queue: 'stock', retry: { attempts: 2, delay: 1 } }, ({ body, deliveryCount }) => {
      throw body === 'refuse' ? refusal : new RangeError(`attempt ${deliveryCount}`);
    });
    const [here, there] = [await startNode(store, [Stock]), await startNode(store)];
    await expect(here.messaging.request('stock', 'refuse')).rejects.toBe(refusal);
    const copy = { name: 'OutOfStock', code: 'OUT_OF_STOCK', message: 'none left' };
    await expect(there.messaging.request('stock', 'refuse')).rejects.toMatchObject(copy);
    const last = { name: 'RangeError', message: 'attempt 2' };
    await expect(there.messaging.request('stock', 'crash')).rejects.toMatchObject(last);
    expect(await there.messaging.getDeadLetters('stock')).toMatchObject([{ body: 'crash' }]);
  });

  test('MSG-15 a request times out after 30 s, and the late reply is cleaned up', async () => {
    const Slow = listener({ queue: 'slow', deliveryActive: false }, () => 'late');
    const { messaging, stored, advance, settle } = await deploy(kind, [Slow]);
    const errors = [];
    for (const options of [undefined, { timeout: '1s' }]) {
      messaging.request('slow', 1, options).catch((error) => errors.push(error));
    }
    await advance(29_999);
    expect(errors).toMatchObject([coded('REQUEST_TIMEOUT', /"slow" within 1 s/)]);
    await advance(1);
    expect(errors[1]).toMatchObject(coded('REQUEST_TIMEOUT', /within 30 s/));
    await messaging.startDelivery(Slow);
    await settle();
    expect(Slow.bodies).toEqual([1, 1]);
    expect(await stored()).toBe(0);
  });

  test('MSG-11 request() sends at once, whatever becomes of the transaction', async () => {
    const { container, messaging } = await deploy(kind, [listener({ queue: 'echo' }, ({ body }) => body)]);
    const asking = container.transaction(async () => fail(await messaging.request('echo', 'answered')));
    await expect(asking).rejects.toThrow('answered');
  });

  test('Hazard: the reply is ready before the requester listens, and still arrives', async () => {
    const store = await freshStore(kind);
    const { messaging } = await startNode(store, [listener({ queue: 'echo' }, ({ body }) => body)]);
    const [first, second] = [messaging.request('echo', 1), messaging.request('echo', 2)];
    expect(await messaging.request('echo', 3)).toBe(3);
    expect([await second, await first]).toEqual([2, 1]);
  });

  test('a result that cannot be stored fails the request at once', async () => {
    const Odd = listener({ queue: 'odd' }, () => ({ callback() {} }));
    const { messaging } = await deploy(kind, [Odd]);
    await expect(messaging.request('odd', 1)).rejects.toMatchObject(coded('INVALID_ARGUMENT', /The reply/));
    expect(Odd.messages).toHaveLength(1);
  });

  test('a handler that is being drained still gets its reply, and what waits at the end is rejected', async () => {
    const store = await freshStore(kind);
    await startNode(store, [listener({ queue: 'echo' }, ({ body }) => body)]);
    const stopping = signal();
    const replies = [];
    const Asker = listener({ queue: 'ask' }, async () => {
      await stopping.promise;
      replies.push(await messaging.request('echo', 'while stopping'));
    });
    const { container, messaging } = await startNode(store, [Asker]);
    await messaging.send('ask', 1);
    await eventually(() => expect(Asker.bodies).toEqual([1]));
    const stopped = container.stop();
    const unanswered = messaging.request('nobody', 1, { timeout: -1 }).catch((error) => error);
    stopping.resolve();
    await stopped;
    expect(replies).toEqual(['while stopping']);
    expect(await unanswered).toMatchObject(coded('ILLEGAL_STATE', /stopped/));
    await expect(messaging.send('ask', 2)).rejects.toMatchObject(coded('ILLEGAL_STATE'));
  });
});

test('START-01 request() during deployment fails with ILLEGAL_STATE', async () => {
  let refusal;
  @Singleton
  class Eager {
    @Inject(Messaging) messaging;

    @OnDeployed
    async ask() {
      await this.messaging.request('echo', 1).catch((error) => (refusal = error));
    }
  }
  await deploy('sqlite', [Eager]);
  expect(refusal).toMatchObject(coded('ILLEGAL_STATE', /during deployment/));
});

test("TX-20 request() under SQLite's write lock fails promptly with DEADLOCK", async () => {
  const { container, messaging, db } = await deploy('sqlite', [listener({ queue: 'echo' })]);
  const asking = container.transaction(async () => {
    await db.sql`create table held (n integer)`;
    await messaging.request('echo', 1);
  });
  await expect(asking).rejects.toMatchObject(coded('DEADLOCK'));
});
