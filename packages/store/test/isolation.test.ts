import { eventually, freshStore, signal, STORES } from '@beanery/test-support';
import { Inject, MessageDriven, Messaging } from 'beanery';
import { describe, expect, test } from 'vitest';
import { deploy, table } from './containers.ts';
import { openNode, TIMERS } from './harness.ts';

const DONE = { type: 'done' };
const valuesOf = (held) => held.map(({ value }) => value);

describe.each(STORES)('work that was in two crashes, on %s', (kind) => {
  async function open(options, url?) {
    url ??= await freshStore(kind);
    const node = await openNode(url, options);
    const work = table(node.db, 'work');
    return {
      ...node,
      url,
      send: (id, fields?) => node.store.write([node.add(id, { id, ...fields })]),
      async suspect(id, fields?) {
        await node.store.write([node.add(id, { id, dueAt: 8e15, ...fields })]);
        await node.db.query(
          `update ${work} set state = 'suspect', attempts = 2, crashes = 2, due_at = 0 where id = $1`,
          [id],
        );
      },
      alone: async () => (await node.db.query(`select id from ${work} where alone > 0`)).rows.map(({ id }) => id),
    };
  }

  test('waits for the handlers of every lane, and holds every lane back while it runs', async () => {
    const { store, hold, send, suspect, alone } = await open({});
    const [mail, timers] = [hold({ concurrency: 5 }), hold({ lane: TIMERS, concurrency: 5 })];
    await send('slow neighbour', { lane: TIMERS });
    await store.rest();
    await suspect('suspect');
    await store.rest();
    await send('later', { lane: TIMERS });
    expect([await store.rest(), await alone()]).toEqual([1, []]);

    await timers[0].end(DONE);
    await eventually(() => expect(valuesOf(mail)).toEqual(['suspect']));
    expect([await store.rest(), await alone()]).toEqual([1, ['suspect']]);
    await mail[0].end(DONE);
    await eventually(() => expect(valuesOf(timers)).toEqual(['slow neighbour', 'later']));
  });

  test('stops one node only, so that the other keeps the queue flowing', async () => {
    const first = await open({});
    const second = await open({}, first.url);
    for (const id of ['a', 'b']) await first.suspect(id);
    const isolated = first.hold({ concurrency: 5 });
    await first.store.rest();
    const flowing = second.collect({ concurrency: 5 });
    await second.send('fresh');
    await eventually(() => expect(flowing).toEqual(['fresh']));
    expect(valuesOf(isolated)).toEqual(['a']);
  });

  test('is not blamed for what happens once it has outlasted its patience and others run beside it', async () => {
    const { hold, send, suspect, alone } = await open({ lease: 200 });
    await suspect('slow');
    await send('next');
    const held = hold({ concurrency: 2 });
    await eventually(() => expect(valuesOf(held)).toEqual(['slow', 'next']));
    expect(await alone()).toEqual([]);
  });

  test("lets its own request through, but neither the queue's backlog nor another caller's request", async () => {
    const [asking, ask, seen] = [signal(), signal(), []];
    @MessageDriven({ queue: 'mail' })
    class Asker {
      @Inject(Messaging) messaging;
      async onMessage() {
        asking.resolve();
        await ask.promise;
        seen.push(await this.messaging.request('questions', 'own'));
      }
    }
    @MessageDriven({ queue: 'questions' })
    class Answerer {
      onMessage({ body }) {
        return (seen.push(body), 'answer');
      }
    }
    const { url, suspect } = await open({});
    await suspect('suspect');
    const { messaging } = await deploy(url, { components: [Asker, Answerer] });
    await asking.promise;
    const outside = messaging.request('questions', 'outside');
    await messaging.send('questions', 'backlog');
    ask.resolve();
    await outside;
    await eventually(() => expect(seen).toEqual(['own', 'answer', 'outside', 'backlog']));
  });

  test("needs no isolation in the store's own lanes", async () => {
    const { store, hold, suspect } = await open({});
    for (const id of ['a', 'b']) await suspect(id);
    hold({ auxiliary: true, concurrency: 5 });
    expect(await store.rest()).toBe(2);
  });
});
