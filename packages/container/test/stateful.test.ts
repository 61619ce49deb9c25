import { freshStore, signal, spawnProgram, STORES } from '@beanery/test-support';
import {
  AccessTimeout,
  ApplicationException,
  Clock,
  ConcurrencyManagement,
  Database,
  Inject,
  Lock,
  PostConstruct,
  PreDestroy,
  Remove,
  Singleton,
  Stateful,
  StatefulTimeout,
} from 'beanery';
import { describe, expect, test } from 'vitest';
import { codeOf, failureOf, problemsOf, started, turn } from './support.ts';

@ApplicationException
class Declined extends Error {}

function cartClass({ idle, maxInstances } = {}) {
  const events = [];
  const Idle = idle === undefined ? () => {} : StatefulTimeout(idle);
  @Stateful({ name: 'Cart', maxInstances })
  @Idle
  class Cart {
    @Inject(Clock) clock;
    items = [];
    @PostConstruct init() {
      events.push('created');
    }
    @PreDestroy destroy() {
      events.push('destroyed');
    }
    async add(item, work) {
      await work?.(this);
      return this.items.push(item);
    }
    @AccessTimeout(0) async impatient() {
      return 'ran';
    }
    @AccessTimeout('1s') async patient() {}
    @AccessTimeout(-1) async endless() {
      return 'ran';
    }
    @Remove async checkOut(error) {
      if (error) throw error;
      return this.items;
    }
    @Remove({ retainIfException: true }) async tryCheckOut(error) {
      throw error;
    }
  }
  return { Cart, events };
}

async function scene(options, containerOptions) {
  const { Cart, events } = cartClass(options);
  const container = await started([Cart], containerOptions);
  return { container, events, cart: container.get(Cart), open: () => container.get(Cart) };
}

test('STATEFUL-01 each lookup or injection is a session of its own, whose fields last', async () => {
  const { Cart } = cartClass();
  @Singleton
  class Shop {
    @Inject(Cart) first;
    @Inject(Cart) second;
  }
  const container = await started([Cart, Shop]);
  const { first, second } = container.get(Shop);
  const sizes = [await first.add('a'), await first.add('b'), await second.add('c'), await container.get(Cart).add('d')];
  expect([sizes, first.items]).toEqual([
    [1, 2, 1, 1],
    ['a', 'b'],
  ]);
});

test('STATEFUL-02 overlapping calls on one session run one after another', async () => {
  const { cart, events } = await scene();
  await Promise.all([cart.add('slow', turn), cart.add('quick')]);
  expect([await cart.checkOut(), events]).toEqual([
    ['slow', 'quick'],
    ['created', 'destroyed'],
  ]);
});

test('STATEFUL-02 @Lock and bean-managed concurrency are invalid', async () => {
  @Stateful
  @ConcurrencyManagement('BEAN')
  class Wrong {
    @Lock('READ') async read() {}
  }
  const problems = await problemsOf([Wrong]);
  expect(problems).toMatch(/Wrong\.read: @Lock has no meaning in a stateful component/);
  expect(problems).toMatch(/Wrong: only a singleton can manage its own concurrency/);
});

test('STATEFUL-03 on a busy session @AccessTimeout refuses, times out or waits', async () => {
  const { container, cart } = await scene();
  const busy = cart.add('a', ({ clock }) => clock.sleep('1 hour'));
  const calls = [codeOf(cart.impatient()), codeOf(cart.patient()), cart.endless()];
  await container.advance('1 hour');
  expect(await Promise.all([...calls, busy])).toEqual(['CONCURRENT_ACCESS', 'ACCESS_TIMEOUT', 'ran', 1]);
});

test('STATEFUL-04 a loopback into a session that is mid-call fails at once', async () => {
  const { cart } = await scene();
  expect(await codeOf(cart.add('a', () => cart.endless()))).toBe('ILLEGAL_LOOPBACK');
});

test('STATEFUL-05 after a @Remove method, @PreDestroy runs and later calls find nothing', async () => {
  const { cart, events } = await scene();
  const [removal, queued] = [cart.checkOut(), codeOf(cart.add('queued'))];
  await removal;
  expect(events).toEqual(['created', 'destroyed']);
  expect([await queued, await codeOf(cart.add('late'))]).toEqual(['NO_SUCH_COMPONENT', 'NO_SUCH_COMPONENT']);
});

test('STATEFUL-06 an application exception from @Remove ends the session, unless it is retained', async () => {
  const { cart } = await scene();
  await failureOf(cart.tryCheckOut(new Declined()));
  expect(await cart.add('a')).toBe(1);
  await failureOf(cart.checkOut(new Declined()));
  expect(await codeOf(cart.add('b'))).toBe('NO_SUCH_COMPONENT');
});

test('STATEFUL-07 any other error leaves the session and its state in place', async () => {
  const { cart, events } = await scene();
  await cart.add('a');
  await failureOf(cart.add('b', () => Promise.reject(new Error('broken'))));
  await failureOf(cart.checkOut(new Error('broken')));
  expect([await cart.add('c'), events]).toEqual([2, ['created']]);
});

test.each([
  ['10 minutes', 600_000],
  [undefined, 1_800_000],
])('STATEFUL-08 a session idle for its timeout (%s) is removed', async (idle, millis) => {
  const { container, cart, events } = await scene({ idle });
  await cart.add('a');
  await container.advance(millis - 1);
  expect(events).toEqual(['created']);
  await container.advance(1);
  expect([events, await codeOf(cart.add('b'))]).toEqual([['created', 'destroyed'], 'NO_SUCH_COMPONENT']);
});

test('STATEFUL-08 a timeout of 0 ends the session as soon as it is idle, and -1 never does', async () => {
  const brief = await scene({ idle: 0 });
  expect(await Promise.all([brief.cart.add('a'), brief.cart.add('b')])).toEqual([1, 2]);
  expect(await codeOf(brief.cart.add('c'))).toBe('NO_SUCH_COMPONENT');

  const lasting = await scene({ idle: -1 });
  await lasting.cart.add('a');
  await lasting.container.advance('10 years');
  expect(await lasting.cart.add('b')).toBe(2);
  await lasting.container.stop();
  expect(lasting.events).toEqual(['created', 'destroyed']);
});

test('STATEFUL-09 each call restarts the idle period, which does not run during a call or a transaction', async () => {
  const { container, cart, events } = await scene({ idle: '10 minutes' });
  for (const item of [1, 2, 3]) await cart.add(item).then(() => container.advance('9 minutes'));
  await cart.add(4, () => container.advance('1 hour'));
  await container.transaction(() => cart.add(5).then(() => container.advance('1 hour')));
  await container.advance('9 minutes');
  expect(events).toEqual(['created']);
  await container.advance('1 minute');
  expect(events).toEqual(['created', 'destroyed']);
});

describe.each(STORES)('maxInstances on %s', (kind) => {
  test('a slot is taken at the first call, shared by all nodes, and waited for under @AccessTimeout', async () => {
    const store = await freshStore(kind);
    const [here, there] = [await scene({ maxInstances: 2 }, { store }), await scene({ maxInstances: 2 }, { store })];
    const unused = [here.open(), here.open(), here.open()];
    await Promise.all([here.cart.add('a'), there.cart.add('b')]);
    expect(await codeOf(unused[0].impatient())).toBe('CONCURRENT_ACCESS');

    let timedOut;
    const patient = codeOf(unused[1].patient()).then((code) => (timedOut = code));
    while (!timedOut) await here.container.advance('1s');
    expect(await patient).toBe('ACCESS_TIMEOUT');

    const waiting = unused[0].endless();
    await there.cart.checkOut();
    expect(await waiting).toBe('ran');
  });

  test('a slot is freed on removal, in a transaction that has written too, and on timeout', async () => {
    const { container, cart, open } = await scene(
      { maxInstances: 1, idle: '1 minute' },
      { store: await freshStore(kind) },
    );
    await cart.add('a');
    await container.transaction(() =>
      container.get(Database).sql`create table orders (id integer)`.then(() => cart.checkOut()),
    );
    expect(await open().impatient()).toBe('ran');
    await container.advance('1 minute');
    expect(await open().impatient()).toBe('ran');
  });

  test('a slot is freed when its process dies', async () => {
    const store = await freshStore(kind);
    const program = spawnProgram(new URL('programs/holds-a-session.ts', import.meta.url), { args: [store] });
    await program.waitForLine(/holding/);
    const { cart } = await scene({ maxInstances: 1 }, { store });
    expect(await codeOf(cart.impatient())).toBe('CONCURRENT_ACCESS');
    program.kill('SIGKILL');
    expect(await cart.endless()).toBe('ran');
  });
});

test('a failed @PostConstruct gives its slot back, and the session can try again', async () => {
  const fail = signal();
  let tries = 0;
  @Stateful({ maxInstances: 1 })
  class Flaky {
    @PostConstruct init() {
      return ++tries === 1 ? fail.promise : undefined;
    }
    @AccessTimeout(0) async use() {
      return tries;
    }
  }
  const flaky = (await started([Flaky])).get(Flaky);
  fail.promise.catch(() => {});
  fail.reject(new Error('not yet'));
  expect((await failureOf(flaky.use())).message).toBe('not yet');
  expect(await flaky.use()).toBe(2);
});
