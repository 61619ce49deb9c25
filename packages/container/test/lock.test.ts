import { seededRandom, signal } from '@beanery/test-support';
import {
  AccessTimeout,
  AroundInvoke,
  Clock,
  ComponentContext,
  ConcurrencyManagement,
  Inject,
  Lock,
  LockType,
  MessageDriven,
  Messaging,
  PostConstruct,
  Singleton,
  Stateless,
  Timeout,
  TimerService,
} from 'beanery';
import { expect, test } from 'vitest';
import { codeOf, containerOf, failureOf, problemsOf, started, turn } from './support.ts';

/** Runs whatever a test gives it under each kind of lock. */
@Singleton
class Guarded {
  @Lock(LockType.READ) async read(work) {
    return work?.();
  }
  async write(work) {
    return work?.();
  }
  @AccessTimeout('2s') async patient(work) {
    return work?.();
  }
  @AccessTimeout(0) async impatient(work) {
    return work?.();
  }
  @AccessTimeout(-1) async endless(work) {
    return work?.();
  }
}

/** Calls that note when they enter, and stay inside until they are let go. */
async function scene(components = [Guarded]) {
  const container = await started(components);
  const inside = [];
  const stay = (name) => async () => {
    inside.push(name);
    await (exits[name] ??= signal()).promise;
    inside.splice(inside.indexOf(name), 1);
  };
  const exits = {};
  const leave = async (name) => {
    (exits[name] ??= signal()).resolve();
    await turn();
  };
  return { container, bean: container.get(components[0]), inside, stay, leave };
}

test('LOCK-01 with no annotation, business and timeout methods take the WRITE lock', async () => {
  const fired = [];
  @Singleton
  class Plain {
    @Inject(TimerService) timers;
    async run(work) {
      await work(this);
    }
    @Timeout async fire() {
      fired.push('timer');
    }
  }
  const { container, bean, inside, stay, leave } = await scene([Plain]);
  await bean.run(({ timers }) => timers.createSingleActionTimer('1s'));
  const calls = [bean.run(stay('a')), bean.run(stay('b'))];
  await container.advance('2s');
  expect([inside, fired]).toEqual([['a'], []]);
  await leave('a');
  await leave('b');
  await Promise.all(calls);
  await container.settle();
  expect(fired).toEqual(['timer']);
});

test('LOCK-02 any number of READ calls overlap', async () => {
  const { bean, inside, stay } = await scene();
  for (let reader = 0; reader < 200; reader++) bean.read(stay(reader));
  expect(inside).toHaveLength(200);
});

test('LOCK-03 a WRITE call waits for holders, and newcomers wait for it', async () => {
  const { bean, inside, stay, leave } = await scene();
  const calls = [bean.read(stay('r1')), bean.read(stay('r2')), bean.write(stay('w')), bean.read(stay('r3'))];
  await leave('r1');
  expect(inside).toEqual(['r2']);
  await leave('r2');
  expect(inside).toEqual(['w']);
  await leave('w');
  expect(inside).toEqual(['r3']);
  await leave('r3');
  await Promise.all(calls);
});

test('LOCK-03 interceptors run inside the lock', async () => {
  const events = [];
  @Singleton
  class Bean {
    @AroundInvoke async around(context) {
      events.push('before');
      await turn();
      await context.proceed();
      await turn();
      events.push('after');
    }
    async run() {}
  }
  const bean = (await started([Bean])).get(Bean);
  await Promise.all([bean.run(), bean.run()]);
  expect(events).toEqual(['before', 'after', 'before', 'after']);
});

test("LOCK-04 a method's @Lock and @AccessTimeout beat its class's", async () => {
  @Singleton
  @Lock('READ')
  @AccessTimeout(0)
  class Bean {
    async read(work) {
      await work();
    }
    @Lock('WRITE') async refused() {}
    @Lock('WRITE') @AccessTimeout(-1) async waits() {
      return 'ran';
    }
  }
  const { bean, inside, stay, leave } = await scene([Bean]);
  const readers = [bean.read(stay('a')), bean.read(stay('b'))];
  expect(inside).toEqual(['a', 'b']);
  expect(await codeOf(bean.refused())).toBe('CONCURRENT_ACCESS');
  const waiting = bean.waits();
  await Promise.all([leave('a'), leave('b'), ...readers]);
  expect(await waiting).toBe('ran');
});

test('LOCK-05 a class-level @Lock covers only the methods that its class declares', async () => {
  @Lock('READ')
  class Base {
    async inherited(work) {
      await work();
    }
    async overridden() {}
  }
  @Singleton
  class Derived extends Base {
    async overridden(work) {
      await work();
    }
  }
  const { bean, inside, stay, leave } = await scene([Derived]);
  const calls = [bean.inherited(stay('a')), bean.inherited(stay('b')), bean.overridden(stay('c'))];
  expect(inside).toEqual(['a', 'b']);
  await Promise.all([leave('a'), leave('b'), leave('c'), ...calls]);
});

test('LOCK-06 a WRITE holder re-enters READ and WRITE, and still holds WRITE afterwards', async () => {
  const { bean, inside, stay, leave } = await scene();
  const outer = bean.write(async () => {
    await bean.read(() => bean.impatient(() => bean.read()));
    await stay('outer')();
  });
  const outsider = bean.read(stay('outsider'));
  await turn();
  expect(inside).toEqual(['outer']);
  await Promise.all([leave('outer'), leave('outsider'), outer, outsider]);
});

test('LOCK-07 a READ holder re-enters READ though a writer is queued', async () => {
  const { bean } = await scene();
  const queued = signal();
  const reader = bean.read(() => queued.promise.then(() => bean.read(() => 'inner')));
  const writer = bean.write(() => 'writer');
  queued.resolve();
  expect(await Promise.all([reader, writer])).toEqual(['inner', 'writer']);
});

test('LOCK-08 a chain that holds only READ cannot re-enter WRITE, directly or through another bean', async () => {
  @Stateless
  class Relay {
    async pass(work) {
      return work();
    }
  }
  const { container, bean } = await scene([Guarded, Relay]);
  const error = await failureOf(bean.read(() => bean.write()));
  expect([error.code, error.message]).toEqual([
    'ILLEGAL_LOOPBACK',
    expect.stringMatching(/Guarded\.write.*Guarded\.read/),
  ]);
  expect(await codeOf(bean.read(() => container.get(Relay).pass(() => bean.write())))).toBe('ILLEGAL_LOOPBACK');
});

test('LOCK-09 a caller still waiting at its access timeout is refused, and its method never runs', async () => {
  const { container, bean, inside, stay, leave } = await scene();
  const holder = bean.read(stay('holder'));
  let error;
  bean.patient(stay('late')).catch((caught) => (error = caught));
  const behind = bean.read(stay('behind'));
  await container.advance(1999);
  expect([error, inside]).toEqual([undefined, ['holder']]);
  await container.advance(1);
  expect([error.code, inside]).toEqual(['ACCESS_TIMEOUT', ['holder', 'behind']]);
  await Promise.all([leave('holder'), leave('behind'), holder, behind]);
  expect(inside).toEqual([]);
});

test('LOCK-10 an access timeout of 0 refuses to wait, -1 waits without limit, and less is invalid', async () => {
  const { container, bean, stay, leave } = await scene();
  expect(await bean.impatient(() => 'free')).toBe('free');
  const holder = bean.write(stay('holder'));
  expect(await codeOf(bean.impatient())).toBe('CONCURRENT_ACCESS');
  const [endless, usual] = [bean.endless(() => 'ran'), codeOf(bean.write())];
  await container.advance('30s');
  expect(await usual).toBe('ACCESS_TIMEOUT');
  await container.advance('400 days');
  await Promise.all([leave('holder'), holder]);
  expect(await endless).toBe('ran');

  @Singleton
  class Wrong {
    @AccessTimeout(-2) async run() {}
  }
  expect(await problemsOf([Wrong])).toMatch(/Wrong\.run: @AccessTimeout must not be negative/);
});

test('LOCK-11 the access timeout counts only the wait for the lock', async () => {
  const reached = signal();
  @Singleton
  @AccessTimeout('1s')
  class Slow {
    @Inject(Clock) clock;
    @PostConstruct async init() {
      reached.resolve();
      await this.clock.sleep('1 minute');
    }
    async work() {
      await this.clock.sleep('1 minute');
      return 'done';
    }
  }
  const container = containerOf([Slow]);
  const starting = container.start();
  await reached.promise;
  const call = container.get(Slow).work();
  await container.advance('1 minute');
  await starting;
  await container.advance('1 minute');
  expect(await call).toBe('done');
});

test('LOCK-12 under bean-managed concurrency all calls overlap', async () => {
  @Singleton
  @ConcurrencyManagement('BEAN')
  class Free {
    @AccessTimeout(0) async run(work) {
      await work();
    }
  }
  const { bean, inside, stay } = await scene([Free]);
  bean.run(stay('a'));
  bean.run(stay('b'));
  expect(inside).toEqual(['a', 'b']);
});

test('LOCK-14 the lock is held until the promise settles, and waiters are served in order', async () => {
  const { bean } = await scene();
  const order = [];
  const fail = signal();
  const holder = failureOf(bean.write(() => fail.promise));
  const kinds = ['read', 'write', 'read', 'read', 'write', 'read'];
  const calls = kinds.map((kind, index) => bean[kind](() => order.push(index)));
  await turn();
  expect(order).toEqual([]);
  fail.reject(new Error('no'));
  await Promise.all([holder, ...calls]);
  expect(order).toEqual([0, 1, 2, 3, 4, 5]);
});

test('LOCK-15 re-entries side by side exclude each other as separate callers would', async () => {
  const { bean, inside, stay, leave } = await scene();
  const outer = bean.write(() =>
    Promise.all([bean.write(stay('w1')), bean.read(stay('r1')), bean.read(stay('r2')), bean.write(stay('w2'))]),
  );
  expect(inside).toEqual(['w1']);
  await leave('w1');
  expect(inside).toEqual(['r1', 'r2']);
  await leave('r1');
  await leave('r2');
  expect(inside).toEqual(['w2']);
  await Promise.all([leave('w2'), outer]);
});

test('LOCK-15 two readers under one writer that both go on to write take turns', async () => {
  const { bean, inside, stay, leave } = await scene();
  const upgrade = (name) => bean.read(() => turn().then(() => bean.write(stay(name))));
  const outer = bean.write(() => Promise.all([upgrade('a'), upgrade('b')]));
  await turn();
  await turn();
  expect(inside).toHaveLength(1);
  await leave(inside[0]);
  expect(inside).toHaveLength(1);
  await Promise.all([leave(inside[0]), outer]);
});

test('LOCK-16 work that outlives its call takes the lock afresh', async () => {
  const { bean, inside, stay, leave } = await scene();
  const go = signal();
  let late;
  await bean.write(() => void (late = go.promise.then(() => bean.write(stay('late')))));
  const holder = bean.write(stay('holder'));
  go.resolve();
  await turn();
  expect(inside).toEqual(['holder']);
  await Promise.all([leave('holder'), leave('late'), holder, late]);
});

test('LOCK-16 re-entries that are not awaited keep others out after their caller has ended', async () => {
  const { bean, inside, stay, leave } = await scene();
  const calls = [];
  await bean.write(() => void calls.push(bean.write(stay('running')), bean.write(stay('queued'))));
  calls.push(bean.write(stay('outsider')));
  for (const name of ['running', 'queued', 'outsider']) {
    expect(inside).toEqual([name]);
    await leave(name);
  }
  await Promise.all(calls);
});

test('LOCK-17 a wait that closes a cycle of locks fails at once and names it', async () => {
  const pair = ['Accounts', 'Billing'].map((name) => {
    @Singleton({ name })
    class Bean {
      async outer(work) {
        return work();
      }
      async inner() {
        return name;
      }
    }
    return Bean;
  });
  const container = await started(pair);
  const [accounts, billing] = pair.map((type) => container.get(type));
  const first = accounts.outer(() => turn().then(() => billing.inner()));
  const error = await failureOf(billing.outer(() => turn().then(() => accounts.inner())));
  expect(error.code).toBe('DEADLOCK');
  expect(error.message).toContain('Accounts.inner waits for the lock of Accounts, held by Accounts.outer');
  expect(error.message).toContain('Billing.inner waits for the lock of Billing, held by Billing.outer');
  expect(await first).toBe('Billing');
});

test('LOCK-17 a pool is a deadlock only when every holder is stuck', async () => {
  @Stateless({ poolSize: 2 })
  class Pooled {
    async run(work) {
      return work?.();
    }
  }
  const { container, bean } = await scene([Guarded, Pooled]);
  const pooled = container.get(Pooled);
  const contend = (second) => {
    const needed = bean.write(() => turn().then(() => pooled.run(() => 'served')));
    return { needed, others: Promise.all([pooled.run(() => bean.write()), pooled.run(second)]) };
  };
  const free = contend(() => turn().then(turn));
  expect(await free.needed).toBe('served');
  await free.others;
  const stuck = contend(() => bean.write());
  expect(await codeOf(stuck.needed)).toBe('DEADLOCK');
  await stuck.others;
});

test("LOCK-17 an access timeout names the holder's method and how long it has held", async () => {
  const { container, bean, stay } = await scene();
  bean.write(stay('holder'));
  await container.advance('3s');
  const refused = failureOf(bean.patient());
  await container.advance('2s');
  expect((await refused).message).toMatch(/Guarded\.patient waited 2 s .* Guarded\.write has held it for 5 s/);
});

test('LOCK-18 a synchronous method returns its value, cannot wait, and is warned of once', async () => {
  @Singleton
  class Mixed {
    async hold(work) {
      await work();
    }
    count() {
      return 1;
    }
    other() {
      return 2;
    }
    @Lock('NONE') exempt() {
      return 3;
    }
    promised() {
      return Promise.resolve(4);
    }
  }
  const { container, bean, stay, leave } = await scene([Mixed]);
  expect([bean.exempt(), await bean.promised(), container.logged('warn')]).toEqual([3, 4, []]);
  expect([bean.count(), bean.other()]).toEqual([1, 2]);
  const holder = bean.hold(stay('holder'));
  expect(() => bean.count()).toThrow(expect.objectContaining({ code: 'CONCURRENT_ACCESS' }));
  expect(() => bean.count()).toThrow(/Mixed\.hold has held.*Make it async.*@Lock\('NONE'\)/);
  expect(bean.exempt()).toBe(3);
  const waiting = bean.promised();
  await Promise.all([leave('holder'), holder]);
  expect(await waiting).toBe(4);
  expect(container.logged('warn')).toEqual([expect.stringMatching(/Mixed\.count is synchronous.*Mixed\.hold/)]);
});

test('LOCK-18 there is no warning where no call can be kept waiting', async () => {
  @Singleton
  class Quick {
    @PostConstruct async init() {}
    @Lock('READ') async report() {}
    @Lock('READ') count() {
      return 1;
    }
  }
  const container = await started([Quick]);
  expect([container.get(Quick).count(), container.logged('warn')]).toEqual([1, []]);
});

test('LOCK-19 synchronous timers and messages wait with no access timeout, and use up no attempt', async () => {
  const seen = [];
  @Singleton
  @AccessTimeout(0)
  class Owner {
    @Inject(TimerService) timers;
    async run(work) {
      await work(this);
    }
    @Timeout fire(timer) {
      seen.push(['timer', timer.getAttempt()]);
    }
  }
  @MessageDriven({ queue: 'work', concurrency: 1 })
  @AccessTimeout(0)
  class Listener {
    async run(work) {
      await work();
    }
    onMessage(message) {
      seen.push(['message', message.deliveryCount]);
    }
  }
  const { container, bean, stay, leave } = await scene([Owner, Listener]);
  await bean.run(({ timers }) => timers.createSingleActionTimer('1s'));
  const holders = [bean.run(stay('owner')), container.get(Listener).run(stay('listener'))];
  await container.get(Messaging).send('work', 1);
  await container.advance('1 hour');
  expect(seen).toEqual([]);
  await Promise.all([leave('owner'), leave('listener'), ...holders]);
  await container.settle();
  expect(seen.toSorted()).toEqual([
    ['message', 1],
    ['timer', 1],
  ]);
});

test('in random trees of calls a writer overlaps only its own chain, and every call ends', async () => {
  const random = seededRandom(11);
  @Singleton
  @AccessTimeout(-1)
  class Subject {
    @Inject(ComponentContext) context;
    @Lock('READ') async read(work) {
      await work();
    }
    async write(work) {
      await work();
    }
  }
  const bean = (await started([Subject])).get(Subject);
  const inside = new Set();
  const overlaps = [];
  let [made, ended] = [0, 0];

  const dawdle = async () => {
    while (random() < 0.5) await (random() < 0.3 ? turn() : undefined);
  };
  const call = async (above, mayWrite) => {
    const kind = mayWrite && random() < 0.4 ? 'write' : 'read';
    const me = { kind, above };
    made++;
    await dawdle();
    await bean[kind](async () => {
      for (const other of inside) {
        if (!above.includes(other) && (kind === 'write' || other.kind === 'write')) overlaps.push([me, other]);
      }
      inside.add(me);
      await dawdle();
      const children = above.length < 3 ? Math.floor(random() * 3) : 0;
      await Promise.all(Array.from({ length: children }, () => call([...above, me], kind === 'write')));
      inside.delete(me);
    });
    ended++;
  };
  for (let round = 0; round < 150; round++) await Promise.all(Array.from({ length: 6 }, () => call([], true)));
  expect(overlaps).toEqual([]);
  expect([ended, made > 2000]).toEqual([made, true]);
});
