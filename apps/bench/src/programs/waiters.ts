import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Container, Singleton } from 'beanery';
import { rate, together } from '../measuring/timing.ts';

@Singleton
class Turnstile {
  private passed = 0;

  async pass(opened?: Promise<void>): Promise<number> {
    await opened;
    return ++this.passed;
  }
}

/** The time for `count` callers to queue up behind a held lock and pass it. */
export default async function waiters({ count, ms }: { count: number; ms: number }) {
  const container = new Container({ components: [Turnstile] });
  const turnstile = await container.start().then(() => container.get(Turnstile));
  let calls = 0;
  const roundsPerSecond = await rate(ms, async () => {
    const holder = turnstile.pass(nextTurn());
    await together(count, () => turnstile.pass());
    assert.equal(await holder, calls + 1, 'a waiter overtook the holder');
    assert.equal(await turnstile.pass(), (calls += count + 2), 'a call was lost');
    return 1;
  });
  await container.stop();
  return { ms: 1000 / roundsPerSecond };
}
