import { seededRandom, signal } from '@beanery/test-support';
import {
  Asynchronous,
  ComponentContext,
  Dependent,
  DependsOn,
  Inject,
  MessageDriven,
  Messaging,
  OnDeployed,
  PostConstruct,
  PreDestroy,
  Singleton,
  Startup,
  Stateless,
  Timeout,
  TimerService,
  token,
} from 'beanery';
import { expect, test } from 'vitest';
import { codeOf, containerOf, failureOf, problemsOf, started, turn } from './support.ts';

/** A singleton that notes its own start and end. */
function noting(name, events, ...decorators) {
  @Singleton({ name })
  class Noting {
    @PostConstruct async init() {
      events.push(`+${name}`);
      await turn();
      events.push(`${name} ready`);
    }
    @PreDestroy destroy() {
      events.push(`-${name}`);
    }
  }
  for (const decorate of decorators) decorate(Noting);
  return Noting;
}

const begun = (events) => events.filter((event) => event.startsWith('+')).map((event) => event.slice(1));

test('START-01 outside calls, timers and messages wait for every @PostConstruct and @OnDeployed', async () => {
  const events = [];
  const [reached, slow] = [signal(), signal()];
  @Singleton
  class First {
    @Inject(TimerService) timers;
    @Inject(Messaging) messaging;
    @PostConstruct async init() {
      await this.timers.createSingleActionTimer(0);
      await this.messaging.send('work', 1);
    }
    @Timeout async fire() {
      events.push('timer');
    }
    async call() {
      events.push('call');
    }
  }
  @MessageDriven({ queue: 'work' })
  class Listener {
    async onMessage() {
      events.push('message');
    }
  }
  @Singleton
  class Last {
    @OnDeployed async deployed() {
      reached.resolve();
      await slow.promise;
      events.push('deployed');
    }
  }
  const container = containerOf([First, Listener, Last]);
  const starting = container.start();
  const early = container.get(First);
  const call = early.call();
  await reached.promise;
  await container.settle();
  expect([container.state, events]).toEqual(['deploying', []]);

  slow.resolve();
  await Promise.all([starting, call]);
  await container.settle();
  expect(events[0]).toBe('deployed');
  expect(events.slice(1).toSorted()).toEqual(['call', 'message', 'timer']);
  expect(container.get(First)).toBe(early);
});

test('START-01 asynchronous calls made by initialisation pass the gate', async () => {
  @Singleton
  class Worker {
    @Asynchronous async warm() {
      return 'warm';
    }
  }
  @Singleton
  class Cache {
    @Inject(Worker) worker;
    @PostConstruct async init() {
      this.state = await this.worker.warm();
    }
  }
  expect((await started([Cache, Worker])).get(Cache).state).toBe('warm');
});

test('START-01 calls before start() and request() during deployment fail', async () => {
  let refusal;
  @Singleton
  class Asker {
    @Inject(Messaging) messaging;
    @PostConstruct async init() {
      refusal = await codeOf(this.messaging.request('prices', 1));
    }
    async slow() {}
    quick() {}
  }
  const container = containerOf([Asker]);
  expect(await codeOf(container.get(Asker).slow())).toBe('ILLEGAL_STATE');
  expect(await codeOf(() => container.get(Asker).quick())).toBe('ILLEGAL_STATE');
  expect(await codeOf(() => container.get('Asker'))).toBe('ILLEGAL_STATE');
  expect(await codeOf(container.transaction(async () => {}))).toBe('ILLEGAL_STATE');
  await container.start();
  expect(refusal).toBe('ILLEGAL_STATE');
});

test('START-01 a call that waits at the gate is refused when the start fails', async () => {
  const [reached, fail] = [signal(), signal()];
  @Singleton
  class Ready {
    async call() {}
    quick() {}
  }
  @Singleton
  class Broken {
    @PostConstruct init() {
      reached.resolve();
      return fail.promise;
    }
  }
  const container = containerOf([Ready, Broken]);
  const starting = failureOf(container.start());
  await reached.promise;
  expect(await codeOf(() => container.get(Ready).quick())).toBe('CONCURRENT_ACCESS');
  expect(() => container.get(Broken).field).toThrow(
    /field of Broken is refused, because the container has not started yet/,
  );
  const waiting = failureOf(container.get(Ready).call());
  fail.reject(new Error('no'));
  await starting;
  expect((await waiting).message).toMatch(/Ready\.call is refused, because the container failed to start/);
});

test('START-02 a singleton starts after what it injects through other kinds of component', async () => {
  const events = [];
  const Deep = noting('Deep', events);
  const VIA = token('via');
  @Dependent
  class Helper {
    @Inject(VIA) value;
  }
  @Stateless
  class Service {
    @Inject(Helper) helper;
  }
  @Singleton
  class Top {
    @Inject(Service) service;
    @PostConstruct init() {
      events.push('+Top');
    }
  }
  await started([Top, Service, Helper, Deep], {
    providers: [{ provide: VIA, useFactory: (deep) => ({ deep }), inject: [Deep] }],
  });
  expect(events).toEqual(['+Deep', 'Deep ready', '+Top']);
});

test('START-02 @Startup singletons go first, after what they need', async () => {
  const events = [];
  const needed = noting('Needed', events);
  await started([noting('Plain', events), needed, noting('Early', events, Startup, DependsOn(needed))]);
  expect(begun(events)).toEqual(['Needed', 'Early', 'Plain']);
});

test('START-03 everything named by @DependsOn, transitively, has finished first', async () => {
  const events = [];
  await started([noting('A', events, DependsOn('B')), noting('B', events, DependsOn('C')), noting('C', events)]);
  expect(events).toEqual(['+C', 'C ready', '+B', 'B ready', '+A', 'A ready']);
});

test('START-04 a dependency reached by several paths starts once', async () => {
  const events = [];
  const sides = ['Left', 'Right'].map((name) => noting(name, events, DependsOn('Base')));
  await started([noting('Top', events, DependsOn('Left', 'Right', 'Base')), ...sides, noting('Base', events)]);
  expect(begun(events).toSorted()).toEqual(['Base', 'Left', 'Right', 'Top']);
});

test('START-05 @DependsOn takes classes, functions, tokens and names, on any kind of component', async () => {
  const events = [];
  const TOKEN = token('thing');
  const [ByClass, ByFunction, ByName] = ['ByClass', 'ByFunction', 'ByName'].map((name) => noting(name, events));
  @Stateless
  @DependsOn(ByClass, () => ByFunction, 'ByName', TOKEN)
  class User {
    @PostConstruct init() {
      events.push('+User');
    }
  }
  await started([User, ByClass, ByFunction, ByName], {
    providers: [{ provide: TOKEN, useFactory: () => events.push('+token') }],
  });
  expect(begun(events)).toEqual(['ByClass', 'ByFunction', 'ByName', 'token', 'User']);
});

test('START-05 a cycle is printed whole, unless an injection on it is lazy', async () => {
  const ring = (lazy) => {
    @Singleton
    class A {
      @Inject('B', { lazy }) b;
      async ask() {
        return this.b.answer();
      }
    }
    @Singleton
    @DependsOn('C')
    class B {
      async answer() {
        return 42;
      }
    }
    @Stateless
    class C {
      @Inject(A) a;
    }
    return [A, B, C];
  };
  expect(await problemsOf(ring(false))).toMatch(/A -> B -> C -> A, through A\.b, B \(@DependsOn\), C\.a/);
  expect(await (await started(ring(true))).get('A').ask()).toBe(42);
});

test('START-06 @PostConstruct may call a singleton that has not started, which starts first', async () => {
  const events = [];
  const Base = noting('Base', events);
  @Singleton
  @DependsOn(Base)
  class Callee {
    @Inject(() => Caller) caller;
    @PostConstruct async init() {
      await turn();
      this.word = 'ready';
    }
    async say() {
      return this.word;
    }
  }
  @Singleton
  class Caller {
    @Inject(ComponentContext) context;
    @PostConstruct async init() {
      events.push(await this.context.lookup(Callee).say());
    }
  }
  await started([Caller, Callee, Base]);
  expect(events).toEqual(['+Base', 'Base ready', 'ready']);
});

test.each(['constructor', 'PostConstruct', 'commit', 'OnDeployed'])(
  'START-07 a failure in %s destroys what had started, in reverse, and nothing fires',
  async (where) => {
    const events = [];
    const cause = new Error('broken');
    const fail = (step) => {
      if (step === where) throw cause;
    };
    @Singleton
    class Sender {
      @Inject(TimerService) timers;
      @PostConstruct async init() {
        await this.timers.createSingleActionTimer(0);
      }
      async sendAndFail() {
        await this.timers.createSingleActionTimer(0);
        throw cause;
      }
      @Timeout fire() {
        events.push('timer');
      }
    }
    @Singleton
    class Broken {
      @Inject(Sender) sender;
      constructor() {
        fail('constructor');
      }
      @PostConstruct async init() {
        fail('PostConstruct');
        if (where === 'commit') await this.sender.sendAndFail().catch(() => {});
      }
      @OnDeployed deployed() {
        fail('OnDeployed');
      }
    }
    const container = containerOf([noting('A', events), noting('B', events), Sender, Broken]);
    const error = await failureOf(container.start());
    expect(error.code).toBe('DEPLOYMENT_FAILED');
    expect(error.message).toMatch(/Broken.*broken/);
    expect(where === 'commit' ? error.cause.cause : error.cause).toBe(cause);
    expect(events.slice(4)).toEqual(['-B', '-A']);
    expect(container.state).toBe('failed');
    expect(await codeOf(container.start())).toBe('ILLEGAL_STATE');
  },
);

test('START-08 @PreDestroy runs once on each singleton that started, and on no other', async () => {
  const events = [];
  @Singleton
  class Broken {
    @PostConstruct init() {
      throw new Error('no');
    }
    @PreDestroy destroy() {
      events.push('-Broken');
    }
  }
  const container = containerOf([noting('Before', events), Broken, noting('After', events)]);
  await failureOf(container.start());
  await container.stop();
  expect(events).toEqual(['+Before', 'Before ready', '-Before']);
});

test('Hazard: a task spawned during start-up holds no lock while it waits at the gate', async () => {
  const events = [];
  let spawned;
  const called = signal();
  @Singleton
  class Shared {
    async use(who) {
      events.push(who);
    }
  }
  @Singleton
  class Spawner {
    @Inject(Shared) shared;
    @PostConstruct init() {
      spawned = turn().then(() => {
        called.resolve();
        return this.shared.use('spawned');
      });
    }
  }
  @Singleton
  class Later {
    @Inject(Shared) shared;
    @PostConstruct async init() {
      await called.promise;
      await this.shared.use('later');
    }
  }
  await started([Shared, Spawner, Later]);
  await spawned;
  expect(events).toEqual(['later', 'spawned']);
});

test('in random graphs each component starts after, and stops before, all that it needs', async () => {
  const random = seededRandom(7);
  for (let round = 0; round < 40; round++) {
    const events = [];
    const needs = Array.from({ length: 2 + Math.floor(random() * 12) }, (_, index) =>
      Array.from({ length: index }, (_, other) => `N${other}`).filter(() => random() < 0.3),
    );
    const classes = needs.map((names, index) =>
      noting(`N${index}`, events, DependsOn(...names), ...(random() < 0.2 ? [Startup] : [])),
    );
    const shuffled = classes.map((type) => [random(), type]).sort(([a], [b]) => a - b);
    await (await started(shuffled.map(([, type]) => type))).stop();

    expect(events).toHaveLength(3 * needs.length);
    needs.forEach((names, index) => {
      for (const name of names) {
        expect(events.indexOf(`${name} ready`)).toBeLessThan(events.indexOf(`+N${index}`));
        expect(events.indexOf(`-N${index}`)).toBeLessThan(events.indexOf(`-${name}`));
      }
    });
  }
});

test('a chain of 10,000 dependencies starts', async () => {
  let count = 0;
  const classes = Array.from({ length: 10_000 }, (_, index) => {
    @Singleton({ name: `C${index}` })
    class Link {
      @Inject(`C${index + 1}`, { optional: true }) next;
      place = count++;
    }
    return Link;
  });
  const container = await started(classes);
  expect([container.get('C9999').place, container.get('C0').place]).toEqual([0, 9999]);
});
