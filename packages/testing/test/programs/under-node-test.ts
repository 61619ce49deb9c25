import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Schedule, Singleton } from 'beanery';
import { TestContainer } from 'beanery/testing';

@Singleton
class Reports {
  count = 0;
  @Schedule('0 2 * * *', { timezone: 'UTC' }) async nightly() {
    this.count++;
  }
}

await test('a month passes', async () => {
  const container = new TestContainer({ components: [Reports], now: '2030-01-01T00:00:00Z' });
  await container.start();
  await container.advance('30 days');
  assert.equal(container.get(Reports).count, 30);
  await container.stop();
});
