import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { TestContainer } from 'beanery/testing';
import { OnRing, TimerSession } from '../src/timer-session.ts';

test('the timer rings once after 30 seconds, across a restart', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'timer-session-'));
  const onRing = t.mock.fn();
  const options = {
    store: `sqlite:${join(folder, 'store.db')}`,
    components: [TimerSession],
    providers: [{ provide: OnRing, useValue: onRing }],
  };
  const before = new TestContainer({ ...options, now: '2030-01-01T12:00:00Z' });
  const after = new TestContainer({ ...options, now: '2030-01-01T12:00:20Z' });
  t.after(async () => {
    await Promise.all([before.stop(), after.stop()]);
    rmSync(folder, { recursive: true });
  });

  await before.start();
  await before.get(TimerSession).set();
  await before.stop();

  await after.start();
  await after.advance('9 seconds');
  assert.equal(onRing.mock.callCount(), 0);
  await after.advance('1 second');
  assert.equal(onRing.mock.callCount(), 1);
  assert.equal(await after.get(TimerSession).pending(), undefined);
});
