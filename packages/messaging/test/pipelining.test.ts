import { eventually, freshStore, STORES } from '@beanery/test-support';
import { ComponentContext, Inject, MessageDriven } from 'beanery';
import { describe, expect, test } from 'vitest';
import { listener, range, startNode } from './support.ts';

describe.each(STORES)('on %s', (kind) => {
  test('MSG-01 handlers whose acknowledgements share a commit still keep to their concurrency', async () => {
    let [running, most] = [0, 0];
    const Quick = listener({ queue: 'jobs', concurrency: 3 }, async () => {
      most = Math.max(most, ++running);
      await new Promise(setImmediate);
      running--;
    });
    // In real time, since only there does a node claim ahead.
    const node = await startNode(await freshStore(kind), [Quick]);
    await node.messaging.sendAll('jobs', range(300));
    await eventually(async () => expect(await node.stored()).toBe(0));
    expect([most, Quick.bodies.toSorted((a, b) => a - b)]).toEqual([3, range(300)]);
  });

  test('MSG-01 an instance takes no other message before its afterCompletion callback has run', async () => {
    const seen = [];
    @MessageDriven({ queue: 'jobs', concurrency: 2 })
    class Remembering {
      @Inject(ComponentContext) context;
      async onMessage({ body }) {
        this.current = body;
        this.context.afterCompletion(() => seen.push(this.current));
      }
    }
    const node = await startNode(await freshStore(kind), [Remembering]);
    await node.messaging.sendAll('jobs', range(200));
    await eventually(() => expect(seen).toHaveLength(200));
    expect(seen.toSorted((a, b) => a - b)).toEqual(range(200));
  });
});
