import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onEnd, signal, tempDir } from '@beanery/test-support';
import {
  AccessTimeout,
  Clock,
  Container,
  Database,
  Inject,
  MessageDriven,
  Messaging,
  Schedule,
  Singleton,
  Stateless,
  token,
  Value,
} from 'beanery';
import { afterEach, expect, test, vi } from 'vitest';
import { codeOf, problemsOf, started } from './support.ts';

afterEach(() => vi.unstubAllEnvs());

const forComponent = (name, settings) => ({ config: { beanery: { components: { [name]: settings } } } });

@Singleton
class Reports {
  @Inject(Clock) clock;
  runs = [];
  @Schedule('${reports.cron:0 2 * * *}', { timezone: 'UTC', info: 'kept' }) async nightly(timer) {
    this.runs.push(`${this.clock.now().toISOString().slice(11, 16)} ${timer.getInfo()}`);
  }
  async unscheduled() {
    this.runs.push(this.clock.now().toISOString().slice(11, 16));
  }
}

async function runsInSixHours(options) {
  const container = await started([Reports], options);
  await container.advance('6 hours');
  return container.get(Reports).runs;
}

test.each([
  ['app.json', '{ "shop": { "port": 8080, "open": "yes", "grace": "2s", "title": "007" } }'],
  ['app.yaml', 'shop:\n  port: 8080\n  open: TRUE\n  grace: 2s\n  title: 007\n'],
  ['.env', '\ufeffexport SHOP_PORT = 8080\r\nSHOP_OPEN=on\r\nSHOP_GRACE="2s"\r\nSHOP_TITLE=007 # the name\r\n'],
])('@Value converts by its type or its default, from %s', async (name, text) => {
  const config = join(tempDir(), name);
  writeFileSync(config, text);
  vi.stubEnv('SHOP_TAGS', '["a"]');
  @Singleton
  class Shop {
    @Value('shop.port', { default: 80 }) port;
    @Value('shop.open', { type: 'boolean' }) open;
    @Value('shop.grace', { type: 'duration' }) grace;
    @Value('shop.title', { default: '' }) title;
    @Value('shop.tags', { default: [] }) tags;
    @Value('shop.pause', { type: 'duration', default: '1 minute' }) pause;
    @Value('shop.note', { default: undefined }) note;
  }
  expect({ ...(await started([Shop], { config })).get(Shop) }).toEqual({
    port: 8080,
    open: true,
    grace: 2000,
    title: '007',
    tags: ['a'],
    pause: 60_000,
    note: undefined,
  });
});

test('a placeholder in @Schedule takes its default, the file, or the environment on top; off disables it', async () => {
  const config = { reports: { cron: '0 3 * * *' } };
  expect(await runsInSixHours()).toEqual(['02:00 kept']);
  expect(await runsInSixHours({ config })).toEqual(['03:00 kept']);
  vi.stubEnv('REPORTS_CRON', '0 4 * * *');
  expect(await runsInSixHours({ config })).toEqual(['04:00 kept']);
  vi.stubEnv('REPORTS_CRON', 'off');
  expect(await runsInSixHours({ config })).toEqual([]);
});

test('Hazard: a placeholder whose key is unset fails the deployment, naming the method and the key', async () => {
  @Singleton
  class Unset {
    @Schedule('${reports.cron}') nightly() {}
    @Schedule({ hour: '${reports.hour}' }) daily() {}
  }
  const problems = await problemsOf([Unset]);
  expect(problems).toMatch(/Unset\.nightly: .*reports\.cron/);
  expect(problems).toMatch(/Unset\.daily: .*reports\.hour/);
});

test('the configuration gives a method a schedule or an interval, or overrides its own', async () => {
  const runs = (methods) => runsInSixHours(forComponent('Reports', { methods }));
  expect(await runs({ nightly: { schedule: '0 5 * * *' } })).toEqual(['05:00 kept']);
  expect(await runs({ nightly: { schedule: { hour: 1, minute: 30 } } })).toEqual(['01:30 kept']);
  expect(await runs({ nightly: { timezone: 'Europe/Berlin' } })).toEqual(['01:00 kept']);
  expect(await runs({ nightly: { schedule: 'off' }, unscheduled: { interval: '150 minutes' } })).toEqual([
    '02:30',
    '05:00',
  ]);
  vi.stubEnv('BEANERY_COMPONENTS_REPORTS_METHODS_NIGHTLY_SCHEDULE_HOUR', '4');
  expect(await runsInSixHours()).toEqual(['04:00 kept']);
  vi.unstubAllEnvs();
  vi.stubEnv('BEANERY_COMPONENTS_REPORTS_METHODS_NIGHTLY_SCHEDULE', '0 1 * * *');
  expect(await runsInSixHours()).toEqual(['01:00 kept']);
});

test("the configuration sets a component's pool size and timeouts, over its decorators", async () => {
  @Stateless({ poolSize: 5 })
  class Worker {
    @Inject(Clock) clock;
    async hold() {
      await this.clock.sleep('1 hour');
    }
    @AccessTimeout(-1) async waits() {}
    async refused() {}
  }
  vi.stubEnv('BEANERY_COMPONENTS_WORKER_POOL_SIZE', '1');
  const methods = { refused: { accessTimeout: 0 }, hold: { timeLimit: '1 minute' } };
  const container = await started([Worker], forComponent('Worker', { accessTimeout: '5s', methods }));
  const worker = container.get(Worker);
  const codes = Promise.all([worker.hold(), worker.waits(), worker.refused()].map(codeOf));
  await container.advance('1 minute');
  expect(await codes).toEqual(['TIME_LIMIT', 'ACCESS_TIMEOUT', 'CONCURRENT_ACCESS']);
});

test.each([
  [{ components: { Listener: { concurrency: 2 } } }, 2],
  [{ defaults: { concurrency: 3 } }, 3],
  [{}, 10],
])("the configuration sets a listener's concurrency: %j", async (beanery, expected) => {
  let running = 0;
  @MessageDriven({ queue: 'work' })
  class Listener {
    @Inject(Clock) clock;
    async onMessage() {
      running++;
      await this.clock.sleep('1 hour');
    }
  }
  const container = await started([Listener], { config: { beanery } });
  await container.get(Messaging).sendAll('work', Array(20).fill(0));
  await container.settle();
  expect(running).toBe(expected);
});

test('the configuration leaves a component out, and chooses what an injection point gets', async () => {
  const MAILER = token('Mailer');
  @Singleton({ provides: MAILER })
  class Smtp {}
  @Singleton({ provides: MAILER })
  class Postbox {}
  @Singleton({ inject: [MAILER] })
  class Shop {
    @Inject(MAILER, { name: 'Smtp' }) mailer;
    constructor(first) {
      this.first = first;
    }
  }
  const chosen = (
    await started([Smtp, Postbox, Shop], forComponent('Shop', { inject: { mailer: 'Postbox', 1: 'Smtp' } }))
  ).get(Shop);
  expect([chosen.mailer.constructor, chosen.first.constructor]).toEqual([Postbox, Smtp]);

  const without = await started([Smtp, Postbox, Shop], forComponent('Postbox', { enabled: 'no', accessTimeout: 1 }));
  expect(without.getAll(MAILER)).toHaveLength(1);
  @Singleton({ inject: [Postbox] })
  class Needy {}
  expect(await problemsOf([Needy, Postbox], forComponent('Postbox', { enabled: false }))).toMatch(
    /The configuration leaves it out/,
  );
});

test('the configuration sets the store, over the code, but never that of a TestContainer', async () => {
  const [configured, written] = ['configured.db', 'written.db'].map((name) => join(tempDir(), name));
  vi.stubEnv('BEANERY_STORE', `sqlite:${configured}`);
  vi.stubEnv('BEANERY_PORT', 'set by a platform, and none of ours');
  await (await started([])).get(Database).sql`create table notes (note text)`;
  expect(existsSync(configured)).toBe(false);

  const container = new Container({ store: `sqlite:${written}` });
  onEnd(() => container.stop());
  await container.start();
  expect([existsSync(configured), existsSync(written)]).toEqual([true, false]);
});

test('the configuration sets the broker, the executors and the retry defaults', async () => {
  await expect(new Container({ config: { beanery: { broker: 'no address' } } }).start()).rejects.toThrow(/amqp/);
  expect(await problemsOf([], { config: { beanery: { executors: { default: { queue: -1 } } } } })).toMatch(
    /beanery\.executors\.default\.queue must/,
  );

  const dead = signal();
  @MessageDriven({ queue: 'work' })
  class Failing {
    async onMessage({ deliveryCount }) {
      dead.count = deliveryCount;
      throw new Error('no');
    }
  }
  vi.stubEnv('BEANERY_DEFAULTS_MESSAGE_RETRY_ATTEMPTS', '2');
  const container = await started([Failing]);
  await container.get(Messaging).send('work', 1);
  await container.advance('1 day');
  expect(dead.count).toBe(2);
});

test('faults of the configuration come with the other wiring faults, suggest the nearest name and print no value', async () => {
  @Singleton
  class Shop {
    @Value('shop.secret') secret;
    @Value('shop.port', { type: 'number' }) port;
    @Inject('nothing') other;
    async sell() {}
  }
  vi.stubEnv('BEANERY_DEFAULTS_POOLSIZ', 'hunter2');
  const problems = await problemsOf([Shop], {
    config: {
      shop: { secrets: 'hunter2', port: 'hunter2' },
      beanery: {
        stor: 'postgres://user:hunter2@localhost/db',
        components: { Shpo: { enabled: true }, Shop: { timeLimt: 1, methods: { sel: { interval: '1s' } } } },
      },
    },
  });
  expect(problems).toMatch(/^8 problems/);
  for (const suggestion of [
    'shop.secrets',
    'beanery.store',
    'Shop.enabled',
    'Shop.timeLimit',
    'methods.sell.interval',
  ]) {
    expect(problems).toMatch(new RegExp(`Did you mean .*${suggestion}`));
  }
  expect(problems).not.toContain('hunter2');
});

test('a broken configuration file is a wiring fault that names it', async () => {
  const config = join(tempDir(), 'app.yaml');
  writeFileSync(config, 'a: 1\na: 2\n');
  expect(await problemsOf([], { config })).toMatch(/app\.yaml.*line 2/);
});
