import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { Singleton, Timeout, type Timer } from 'beanery';
import { TestContainer } from 'beanery/testing';
import { ReportQueue, Say } from '../src/report-queue.ts';

async function askForTwoReports(t: TestContext, Queue: typeof ReportQueue) {
  const lines: string[] = [];
  const say = (line: string) => lines.push(`${container.now().toISOString().slice(14, 19)} ${line}`);
  const container: TestContainer = new TestContainer({
    now: '2030-01-01T00:00:00Z',
    components: [Queue],
    providers: [{ provide: Say, useValue: say }],
    // A second short of two minutes, so that a report does not end at the very instant of a check.
    config: { reports: { takes: '119s' } },
  });
  t.after(() => container.stop());
  await container.start();
  await container.get(Queue).ask('sales');
  await container.get(Queue).ask('stock');
  await container.advance('5 minutes');
  return lines;
}

test('the check keeps running during a report, and starts no second one', async (t) => {
  const lines = await askForTwoReports(t, ReportQueue);
  assert.equal(lines.filter((line) => line.includes('check')).length, 60);
  assert.deepEqual(
    lines.filter((line) => /starting|finished/.test(line)),
    ['00:05 check: starting sales', '02:04 finished sales', '02:05 check: starting stock', '04:04 finished stock'],
  );
});

test('under the default WRITE lock, no check runs during a report', async (t) => {
  @Singleton
  class Blocking extends ReportQueue {
    @Timeout
    override async report(timer: Timer<string>) {
      await super.report(timer);
    }
  }
  const lines = await askForTwoReports(t, Blocking);
  assert.deepEqual(lines.slice(0, 2), ['00:05 check: starting sales', '02:04 finished sales']);
});
