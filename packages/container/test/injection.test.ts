import { EventEmitter } from 'node:events';
import { spawnProgram } from '@beanery/test-support';
import {
  ComponentContext,
  Dependent,
  Inject,
  PostConstruct,
  PreDestroy,
  Singleton,
  Stateless,
  TimerService,
  token,
} from 'beanery';
import { expect, test } from 'vitest';
import { codeOf, failureOf, started, turn } from './support.ts';

const MAILER = token('Mailer');
@Singleton({ name: 'smtp', provides: MAILER })
class Smtp {}
@Stateless({ name: 'console', provides: [MAILER, 'printer'] })
class ToConsole {}

test('fields and constructors are injected by class, token, symbol or name', async () => {
  const KEY = Symbol('key');
  @Singleton({ inject: [Smtp, KEY] })
  class User {
    @Inject(MAILER, { name: 'console' }) named;
    @Inject('smtp') byName;
    @Inject('printer') accessor byString;
    @Inject(() => Later) #later;
    constructor(smtp, key) {
      this.parameters = [smtp, key];
    }
    later() {
      return this.#later;
    }
  }
  @Singleton
  class Later {}
  const container = await started([User, Smtp, ToConsole, Later], { providers: [{ provide: KEY, useValue: 0 }] });
  const user = container.get(User);
  const got = [...user.parameters, user.named, user.byName, user.byString, user.later()];
  const wanted = [Smtp, KEY, ToConsole, Smtp, ToConsole, Later].map((each) => container.get(each));
  got.forEach((value, index) => expect(value).toBe(wanted[index]));
});

test('optional leaves a field as it is, and all gives everything else that serves the token', async () => {
  @Singleton({ provides: MAILER })
  class Composite {
    @Inject('nothing', { optional: true }) absent = 'default';
    @Inject(MAILER, { all: true }) mailers;
    @Inject('nothing', { all: true }) none;
  }
  const container = await started([Composite, Smtp, ToConsole]);
  const { absent, mailers, none } = container.get(Composite);
  expect([absent, mailers.map((each) => each.constructor), none]).toEqual(['default', [Smtp, ToConsole], []]);
  expect(container.getAll(MAILER)).toHaveLength(3);
});

test('a subclass inherits injection points, constructor arguments and callbacks, base class first', async () => {
  const events = [];
  @Dependent({ inject: ['word'] })
  class Base {
    @Inject(Smtp) smtp;
    constructor(word) {
      this.word = word;
    }
    @PostConstruct #setUp() {
      events.push('base');
    }
    @PostConstruct overridden() {
      events.push('never');
    }
  }
  @Singleton
  class Derived extends Base {
    @PostConstruct #setUp() {
      events.push('derived');
    }
    overridden() {
      events.push('override');
    }
  }
  const derived = (await started([Derived, Smtp], { providers: [{ provide: 'word', useValue: 'hi' }] })).get(Derived);
  expect([derived.word, derived.smtp instanceof Smtp, events.toSorted(), events.at(-1)]).toEqual([
    'hi',
    true,
    ['base', 'derived', 'override'],
    'derived',
  ]);
});

test('a base class that knows nothing of injection gets what its subclass passes it', async () => {
  class Repository extends EventEmitter {
    constructor(table) {
      super();
      this.table = table;
    }
  }
  @Singleton
  class Bus extends EventEmitter {}
  @Singleton
  class Orders extends Repository {
    constructor() {
      super('orders');
    }
  }
  const container = await started([Bus, Orders]);
  expect([container.get(Bus).emit('unheard'), container.get(Orders).table]).toEqual([false, 'orders']);
});

test('providers give one value each: as it is, from a class or from a factory, which is disposed of', async () => {
  const events = [];
  const promise = Promise.resolve('still a promise');
  class Plain {
    @Inject('port') port;
  }
  const providers = [
    {
      provide: 'url',
      inject: ['port'],
      useFactory: async (port) => `host:${port}`,
      dispose: (url) => events.push(url),
    },
    { provide: 'port', useValue: 80 },
    { provide: 'port', name: 'admin', useValue: 81 },
    { provide: 'plain', useClass: Plain },
    { provide: 'mail', useClass: Smtp },
    { provide: 'promise', useValue: promise },
  ];
  const container = await started([], { providers });
  expect([container.get('url'), container.get('port', { name: 'admin' }), container.get('plain').port]).toEqual([
    'host:80',
    81,
    80,
  ]);
  expect(container.get('plain')).toBe(container.get('plain'));
  expect(container.get('mail')).toBe(container.get(Smtp));
  expect(container.get('promise')).toBe(promise);
  await container.stop();
  expect(events).toEqual(['host:80']);
});

test('a lazy field breaks a cycle through a factory', async () => {
  @Singleton
  class Registry {
    @Inject('plugin', { lazy: true }) plugin;
  }
  const container = await started([Registry], {
    providers: [{ provide: 'plugin', inject: [Registry], useFactory: async (registry) => ({ registry }) }],
  });
  expect(container.get(Registry).plugin.registry).toBe(container.get(Registry));
});

test('a dependent object is made for each injection point, is no reference, and ends after its owner', async () => {
  const events = [];
  @Dependent
  class Part {
    @Inject(ComponentContext) context;
    @PostConstruct async init() {
      await turn();
      this.ready = true;
    }
    @PreDestroy destroy() {
      events.push('part');
    }
  }
  @Singleton
  class Whole {
    @Inject(Part) left;
    @Inject(Part) right;
    @PreDestroy destroy() {
      events.push('whole');
    }
  }
  const container = await started([Whole, Part]);
  const whole = container.get(Whole);
  expect([whole.left === whole.right, whole.left.ready]).toEqual([false, true]);
  expect(whole.left.context.getBusinessObject()).toBe(whole);
  await container.stop();
  expect(events).toEqual(['whole', 'part', 'part']);
});

test('a lookup that finds nothing, several things or something that must be waited for says so', async () => {
  @Dependent
  class Slow {
    @PostConstruct async init() {}
  }
  const container = await started([Smtp, ToConsole, Slow]);
  expect((await failureOf(() => container.get('smpt'))).message).toMatch(/Did you mean "smtp"/);
  expect(await codeOf(() => container.get(MAILER))).toBe('NO_SUCH_COMPONENT');
  expect(await codeOf(() => container.get(undefined))).toBe('INVALID_ARGUMENT');
  expect(await codeOf(() => container.get(MAILER, { nmae: 'smtp' }))).toBe('INVALID_ARGUMENT');
  expect(await codeOf(() => container.get(Slow))).toBe('ILLEGAL_STATE');
  expect(await codeOf(() => container.get(TimerService))).toBe('ILLEGAL_STATE');
});

test('under experimentalDecorators, emitted types stand for tokens and return types', async () => {
  const program = spawnProgram(new URL('programs/legacy-decorators.ts', import.meta.url));
  await program.exited;
  expect(program.errorLines).toEqual([]);
  expect(JSON.parse(program.lines[0])).toEqual({
    injected: ['Mailer', 'Mailer', 'hello', 8080],
    waited: 'ran',
    problems: [
      expect.stringMatching(/^Wrong\.count: @Inject cannot stand on a static member/),
      expect.stringMatching(/^Wrong\.run: @Inject cannot stand on a method's parameter/),
      expect.stringMatching(/^Wrong\.vague: there is no token/),
    ],
  });
});
