import { STORES } from '@beanery/test-support';
import { describe, expect, test } from 'vitest';
import { deploy, listener, range } from './support.ts';

describe.each(STORES)('on %s', (kind) => {
  test('MSG-01 handlers whose acknowledgements share a commit still keep to their concurrency', async () => {
    let [running, most] = [0, 0];
    const Quick = listener({ queue: 'jobs', concurrency: 3 }, async () => {
      most = Math.max(most, ++running);
      await new Promise(setImmediate);
      running--;
    });
    const node = await deploy(kind, [Quick]);
    await node.messaging.sendAll('jobs', range(300));
    await node.settle();
    expect([most, Quick.bodies.toSorted((a, b) => a - b), await node.stored()]).toEqual([3, range(300), 0]);
  });
});
