import { seededRandom, signal } from '@beanery/test-support';
import { AccessTimeout, Clock, Inject, Lock, Singleton, Stateless } from 'beanery';
import { describe, expect, test } from 'vitest';
import { failureOf, started } from './support.ts';

/** Each method waits as many milliseconds as its name says. */
class Methods {
  @Inject(Clock) clock;
  @AccessTimeout(100) async wait100(work) {
    await work(this.clock);
  }
  @AccessTimeout(300) async wait300(work) {
    await work(this.clock);
  }
  @AccessTimeout(700) async wait700(work) {
    await work(this.clock);
  }
  @AccessTimeout(-1) async waitInfinity(work) {
    await work(this.clock);
  }
}

@Singleton
class Locked extends Methods {
  @Lock('READ') @AccessTimeout(300) async read(work) {
    await work(this.clock);
  }
}

@Stateless({ poolSize: 1 })
class Pooled extends Methods {}

/** `outcomes` says, for each named call, when it entered or was refused. */
async function scene(type) {
  const container = await started([type]);
  const bean = container.get(type);
  const start = container.now().getTime();
  const elapsed = () => container.now().getTime() - start;
  const outcomes = {};
  const call = (name, method, stay = 0) =>
    bean[method](async (clock) => {
      outcomes[name] = `entered at ${elapsed()}`;
      if (stay) await clock.sleep(stay);
    }).catch(({ code }) => (outcomes[name] = `${code} at ${elapsed()}`));
  return { container, bean, call, outcomes };
}

describe.each([
  ['LOCK-09 at a lock', Locked],
  ['POOL-06 at a pool', Pooled],
])('%s', (_, type) => {
  test('each waiter is refused at its own timeout, wherever it stands in the queue', async () => {
    const { container, call, outcomes } = await scene(type);
    call('holder', 'wait100', 1000);
    call('first', 'wait700');
    call('endless', 'waitInfinity');
    call('middle', 'wait100');
    call('twin', 'wait100');
    call('last', 'wait300');
    await container.advance(350);
    call('latecomer', 'wait100');
    call('outlasts', 'wait700');
    await container.advance('1 hour');
    expect(outcomes).toEqual({
      holder: 'entered at 0',
      middle: 'ACCESS_TIMEOUT at 100',
      twin: 'ACCESS_TIMEOUT at 100',
      last: 'ACCESS_TIMEOUT at 300',
      latecomer: 'ACCESS_TIMEOUT at 450',
      first: 'ACCESS_TIMEOUT at 700',
      endless: 'entered at 1000',
      outlasts: 'entered at 1000',
    });
  });

  test('the timeout of a waiter that has entered touches neither it nor those behind it', async () => {
    const { container, call, outcomes } = await scene(type);
    call('holder', 'wait100', 50);
    call('served', 'wait100', 500);
    call('refused', 'wait300');
    call('patient', 'wait700');
    await container.advance('1 hour');
    expect(outcomes).toEqual({
      holder: 'entered at 0',
      served: 'entered at 50',
      refused: 'ACCESS_TIMEOUT at 300',
      patient: 'entered at 550',
    });
  });

  test('a queue that has emptied, by timeout or by entry, times its next waiters afresh', async () => {
    const { container, call, outcomes } = await scene(type);
    call('holder', 'wait100', 200);
    call('a', 'wait100');
    await container.advance(150);
    call('b', 'wait300', 2000);
    await container.advance(100);
    call('c', 'wait700');
    await container.advance(750);
    call('d', 'wait100');
    await container.advance('1 hour');
    expect(outcomes).toEqual({
      holder: 'entered at 0',
      a: 'ACCESS_TIMEOUT at 100',
      b: 'entered at 200',
      c: 'ACCESS_TIMEOUT at 950',
      d: 'ACCESS_TIMEOUT at 1100',
    });
  });

  test('each refusal names its own method and timeout', async () => {
    const { container, bean, call } = await scene(type);
    call('holder', 'waitInfinity', 1000);
    const refusals = Promise.all([700, 100, 300].map((limit) => failureOf(bean[`wait${limit}`]())));
    await container.advance(1000);
    expect((await refusals).map(({ message }) => message)).toEqual(
      [700, 100, 300].map((limit) => expect.stringContaining(`${type.name}.wait${limit} waited ${limit} ms for`)),
    );
  });

  test('of 200 random callers, each enters or is refused just when one queue would have it', async () => {
    const { container, call, outcomes } = await scene(type);
    const random = seededRandom(5);
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    const expected = {};
    let [now, freeAt] = [0, 0];
    for (let caller = 0; caller < 200; caller++) {
      const limit = pick(100, 100, 300, 300, 700, 700, Infinity);
      const enters = Math.max(now, freeAt);
      // Callers come at even instants and holders leave at odd ones, so that no timeout ties with a release.
      const stay = pick(20, 60, 180) + (enters % 2 === 0 ? 1 : 0);
      const served = enters < now + limit;
      expected[caller] = served ? `entered at ${enters}` : `ACCESS_TIMEOUT at ${now + limit}`;
      if (served) freeAt = enters + stay;
      call(caller, `wait${limit}`, stay);
      const gap = caller % 50 === 49 ? 3000 : pick(0, 0, 10, 50, 120);
      if (gap > 0) await container.advance(gap);
      now += gap;
    }
    await container.advance('1 hour');
    expect(outcomes).toEqual(expected);
    expect(new Set(Object.values(outcomes).map((outcome) => outcome.split(' ')[0])).size).toBe(2);
  });
});

test('LOCK-09 readers enter as the last writer before them is refused, and their own timeouts lapse', async () => {
  const { container, call, outcomes } = await scene(Locked);
  call('holder', 'read', 1000);
  call('writer', 'wait100');
  call('reader', 'read', 500);
  call('slow writer', 'wait700');
  call('early reader', 'read');
  await container.advance(500);
  call('late reader', 'read', 500);
  await container.advance('1 hour');
  expect(outcomes).toEqual({
    holder: 'entered at 0',
    writer: 'ACCESS_TIMEOUT at 100',
    reader: 'entered at 100',
    'early reader': 'ACCESS_TIMEOUT at 300',
    'slow writer': 'ACCESS_TIMEOUT at 700',
    'late reader': 'entered at 700',
  });
});

test('LOCK-09 LOCK-16 re-entries keep their timeouts when their caller ends and they queue as outsiders', async () => {
  const { container, bean, call, outcomes } = await scene(Locked);
  const end = signal();
  const outer = bean.wait100(() => {
    call('running', 'wait100', 2000);
    call('refused inside', 'wait100');
    call('long', 'wait700');
    call('short', 'wait300');
    call('endless', 'waitInfinity');
    return end.promise;
  });
  await container.advance(150);
  call('outsider', 'wait700');
  end.resolve();
  await outer;
  await container.advance('1 hour');
  expect(outcomes).toEqual({
    running: 'entered at 0',
    'refused inside': 'ACCESS_TIMEOUT at 100',
    short: 'ACCESS_TIMEOUT at 300',
    long: 'ACCESS_TIMEOUT at 700',
    outsider: 'ACCESS_TIMEOUT at 850',
    endless: 'entered at 2000',
  });
});
