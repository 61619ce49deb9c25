import { eventually, freshStore, signal, STORES } from '@beanery/test-support';
import { ComponentContext, Inject, MessageDriven } from 'beanery';
import { describe, expect, test } from 'vitest';
import { deploy, listener, startNode } from './support.ts';

describe.each(STORES)('on %s', (kind) => {
  test("MSG-03 MSG-05 replicas share a subscription by their component's name, and each takes a part", async () => {
    const store = await freshStore(kind);
    const release = signal();
    const replicas = [1, 2].map(() =>
      listener({ topic: 'news', name: 'Reader', concurrency: 1 }, () => release.promise),
    );
    const nodes = await Promise.all(replicas.map((type) => startNode(store, [type])));
    for (const body of ['a', 'b']) await nodes[0].messaging.publish('news', body);
    await eventually(() => expect(replicas.map(({ bodies }) => bodies.length)).toEqual([1, 1]));
    release.resolve();
    await eventually(async () => expect(await nodes[0].stored()).toBe(0));
    expect(replicas.flatMap(({ bodies }) => bodies).toSorted()).toEqual(['a', 'b']);
  });

  test('MSG-15 the result of a delivery that rolls back is not sent', async () => {
    @MessageDriven({ queue: 'questions' })
    class Hesitant {
      @Inject(ComponentContext) context;
      async onMessage({ deliveryCount }) {
        if (deliveryCount === 1) this.context.setRollbackOnly();
        return `answer ${deliveryCount}`;
      }
    }
    const Answers = listener({ queue: 'answers' });
    const { messaging, advance } = await deploy(kind, [Hesitant, Answers]);
    await messaging.send('questions', 1, { replyTo: 'answers' });
    await advance('1 minute');
    expect(Answers.bodies).toEqual(['answer 2']);
  });
});
