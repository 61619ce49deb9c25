import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onEnd, recordingLogger, tempDir } from '@beanery/test-support';
import { Container, Schedule, Singleton, Value } from 'beanery';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { problemsOf, started } from './support.ts';

afterEach(() => vi.unstubAllEnvs());

function fileOf(text, name = 'app.yaml') {
  const path = join(tempDir(), name);
  writeFileSync(path, text);
  return path;
}

function setVariables(variables = {}) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
}

/** What a field gets, and the warnings of the start. The file is YAML unless it is named. */
async function inject({ text = '', name, env, key = 'shop.item', options = {} }) {
  setVariables(env);
  @Singleton
  class Shop {
    @Value(key, options) value;
  }
  const container = await started([Shop], { config: fileOf(text, name) });
  const warnings = container.logged('warn');
  expect(warnings.join()).not.toContain('hunter2');
  return { value: container.get(Shop).value, warnings };
}

const only = (pattern) => [expect.stringMatching(pattern)];

describe('a value that loses characters keeps its reading and warns', () => {
  test.each(['01234', '+4915112345678', '01.10', '12345e67', '0x1F', '0o17'])('%s with no type', async (text) => {
    const { value, warnings } = await inject({ text: `shop:\n  item: ${text}` });
    expect(value).toBe(Number(text));
    expect(warnings).toEqual(only(/"shop.item", set in .*app.yaml, line 2, is read as a number/));
    expect(warnings[0].split('line 2')[1]).not.toContain(text);
  });

  test.each([
    [{ text: 'shop.version: 1.10', key: 'shop.version' }, 1.1, /is read as a number/],
    [{ text: 'shop.apiVersion: 1.0', key: 'shop.apiVersion' }, 1, /is read as a number/],
    [{ text: 'shop.item: [{version: 1.10}]' }, [{ version: 1.1 }], /holds a value that is read as a number/],
    [{ text: '{"shop.item": 0.12345678901234567891}', name: 'a.json' }, Number('0.12345678901234567891'), /is rounded/],
    [{ text: String.raw`shop.item: ".\temp\new"` }, '.\temp\new', /Windows path/],
    [{ text: String.raw`shop.item: "\\nas\backup"` }, '\\nas\backup', /Windows path/],
    [{ text: String.raw`shop.item: "\\nas\temp"` }, '\\nas\temp', /Windows path/],
    [{ text: String.raw`shop.item: "data\files"` }, 'data\files', /Windows path/],
    [{ text: String.raw`shop.item: "C:\apps"` }, 'C:\x07pps', /Windows path/],
    [{ text: String.raw`SHOP_ITEM="\\nas\backup"`, name: '.env' }, '\\\nas\\backup', /Windows path/],
    [{ text: String.raw`SHOP_ITEM=".\temp\new"`, name: '.env' }, '.\\temp\new', /Windows path/],
    [
      { text: 'shop.python: [3.9, 3.10, 3.20]', key: 'shop.python' },
      [3.9, 3.1, 3.2],
      /holds a value that is read as a number/,
    ],
    [{ text: 'shop.item:\n  a: 1\n  zip: 01234' }, { a: 1, zip: 1234 }, /"shop.item.zip", set in .*line 3/],
    [{ text: 'shop.item: {zip: 1}', env: { SHOP_ITEM_ZIP: '01234' } }, { zip: 1234 }, /variable SHOP_ITEM_ZIP/],
    [{ text: 'shop.item: 0xFFFFFFFFFFFFFFFF', options: { type: 'number' } }, 2 ** 64, /is rounded/],
    [{ text: 'shop.item: 1e999' }, Infinity, /is rounded/],
    [{ env: { SHOP_ITEM: '1e-999' }, options: { default: 1 } }, 0, /is rounded/],
    [{ text: 'SHOP_ITEM=9007199254740993.0', name: '.env', options: { default: 1 } }, 2 ** 53, /is rounded/],
    [{ env: { SHOP_ITEM: '[9007199254740993]' }, options: { type: 'json' } }, [2 ** 53], /is rounded/],
    [{ text: 'SHOP_ITEM="C:\\new"', name: '.env' }, 'C:\new', /Windows path/],
    [{ text: '{"shop.item": "C:\\temp"}', name: 'a.json' }, 'C:\temp', /Windows path/],
    [{ env: { SHOP_ITEM: 'hunter2\ufffd' } }, 'hunter2\ufffd', /not UTF-8/],
    [{ text: 'shop:\n  item: #hunter2', options: { default: 'x' } }, 'x', /line 2 begins with #/],
  ])('%j', async (given, value, warning) => {
    expect(await inject(given)).toEqual({ value, warnings: only(warning) });
  });
});

describe('a placeholder stays text and warns', () => {
  test.each(['${SECRET}', '${secret}', 'a:${SECRET:-hunter2}@b', '${shop.host}/a', '$(SECRET)', '$MY_SECRET'])(
    '%s',
    async (value) => {
      const text = `shop.host: a\nshop.item: ${value}`;
      expect(await inject({ text })).toEqual({ value, warnings: only(/line 2, holds a placeholder/) });
    },
  );

  test.each([
    { text: 'SHOP_ITEM="${hunter2}"', name: '.env' },
    { text: '{"shop": {"item": {"list": ["${A}", "${B}"]}}}', name: 'a.json' },
    { env: { SHOP_ITEM: '$(SECRET)' } },
    { text: 'DB_USER=u\nSHOP_ITEM=postgres://$DB_USER@h/x', name: '.env' },
    { text: 'shop.item: postgres://$DB_USER@h/x', env: { DB_USER: 'hunter2' } },
    { text: 'shop.item: a/%DB_USER%/b', env: { DB_USER: 'hunter2' } },
    { text: 'SHOP_ITEM=${{Postgres.DATABASE_URL}}', name: '.env' },
    { text: 'shop.item: a:${{ secrets.hunter2 }}@b' },
    { text: 'shop.item: "{{ .Values.url }}"' },
    { text: 'shop.item: "https://{{ .Values.host | lower }}/a"' },
    { text: 'shop.item: "{{ db_url }}"' },
    { text: 'shop.item: 1\nbeanery.name: shop-${STAGE}' },
  ])('in %j', async (given) => {
    expect((await inject(given)).warnings).toEqual(only(/holds a placeholder/));
  });

  test('or is named as the cause of a refusal', async () => {
    expect(await problemsOf([], { config: { 'beanery.lease': '${LEASE}' } })).toContain('holds a placeholder');
  });
});

describe('a name that is nearly right leaves the default and warns', () => {
  const poolSize = { key: 'db.poolSize', options: { default: 10 } };

  test.each([
    ...['db.pool-size', 'db.pool_size', 'db.poolsize', 'DB_POOL_SIZE', 'db.pool.size', 'db.poolSzie', 'db.polSize'].map(
      (key) => [{ text: `${key}: 5` }, new RegExp(`"${key}", set in .* is ignored.*"db.poolSize"`)],
    ),
    [{ text: 'db:\n  poolSize:5' }, /a colon and a space/],
    [{ text: 'db:\n  poolSize = 5' }, /a colon and a space/],
    [{ text: 'db:\n  - poolSize: 5' }, /Remove the dashes/],
    [{ text: 'db:\npoolSize: 5' }, /Indent that key/],
    [{ text: 'DB_POOL_SIZES=hunter2', name: '.env' }, /Did you mean "DB_POOL_SIZE"/],
    [{ env: { DB_POOL_SZE: 'hunter2' } }, /"DB_POOL_SZE", set in the environment/],
    [{ text: 'Beanery:\n  lease: 5s' }, /Did you mean "beanery.lease"/],
    [{ text: 'BEANERY_STORE_URL=hunter2', name: '.env' }, /Did you mean "BEANERY_STORE"/],
  ])('%j', async (given, warning) => {
    expect(await inject({ ...poolSize, ...given })).toEqual({ value: 10, warnings: only(warning) });
  });

  test.each([
    ['BEANERY_STOR', 'BEANERY_STORE'],
    ['BEANRY_STORE', 'BEANERY_STORE'],
    ['BEANERY_STORE_URL', 'BEANERY_STORE'],
    ['BEANERY_DATABASE_URL', 'BEANERY_STORE'],
    ['BEANERY_DB', 'BEANERY_STORE'],
    ['BEANERY_URL', 'BEANERY_STORE'],
    ['BEANERY_AMQP_URL', 'BEANERY_BROKER'],
    ['BEANERY_APP_NAME', 'BEANERY_NAME'],
    ['BEANERY_LEASE_MS', 'BEANERY_LEASE'],
    ['BEANERY_POOL_SIZE', 'BEANERY_DEFAULTS_POOL_SIZE'],
    ['BEANERY_DEFAULT_POOL_SIZE', 'BEANERY_DEFAULTS_POOL_SIZE'],
    ['BEANERY_COMPONENT_SHOP_ENABLED', 'BEANERY_COMPONENTS_…'],
    ['BEANERY_DASHBOARD_TOKN', 'BEANERY_DASHBOARD_TOKEN'],
  ])('%s for %s', async (name, meant) => {
    const { warnings } = await inject({ ...poolSize, env: { [name]: 'hunter2' } });
    expect(warnings).toEqual(only(new RegExp(`^"${name}", .* Did you mean "${meant}"`)));
  });

  test('a bare URL is taken for the setting that its scheme shows', async () => {
    const { warnings } = await inject({ ...poolSize, env: { BEANERY_URL: 'amqp://mq.invalid' } });
    expect(warnings).toEqual(only(/Did you mean "BEANERY_BROKER"/));
  });

  test.each([
    [{ BEANERY_POSTGRES_URL: 'hunter2' }, {}, 'BEANERY_STORE'],
    [{ BEANERY_POSTGRES_HOST: 'hunter2' }, {}, 'BEANERY_STORE'],
    [{ BEANERY_POSTGRES_SLL: 'true' }, {}, 'BEANERY_POSTGRES_SSL'],
    [{}, { 'beanery.postgres.url': 'hunter2' }, 'beanery.store'],
  ])('or is refused with the name that is meant: %j %j', async (env, config, meant) => {
    setVariables(env);
    expect(await problemsOf([], { config })).toContain(`Did you mean "${meant}"?`);
  });

  test("for a schedule's placeholder", async () => {
    @Singleton
    class Reports {
      @Schedule('${reports.cron:0 2 * * *}') nightly() {}
    }
    const container = await started([Reports], { config: { reports: { corn: '0 3 * * *' } } });
    expect(container.logged('warn')).toEqual(only(/Did you mean "reports.cron"/));
  });
});

test.each([
  { text: 'shop.item: 01234', options: { type: 'string' } },
  { text: 'shop.item: 0.50', options: { default: 1 } },
  { text: 'shop.item: 12345678901234567890' },
  { text: '{"shop": {"item": 0.20}}', name: 'a.json' },
  { text: '{"shop": {"item": {"version": 1.10, "rows": 1e3}}}', name: 'a.json' },
  { text: 'shop.item: 19.90' },
  { text: 'shop.item: 1e-3' },
  { text: 'shop.item: {tiers: [0.10, 0.25, 1.0], markup: 1.10, plans: [{price: 5.00}], fee: .50}' },
  { text: 'shop.item: Hello {{name}}, that is ${{ order.total }}' },
  { text: 'shop.item: pa$SWORD_THAT_IS_UNSET%2F%C3%A4' },
  { text: String.raw`shop.item: "name\tprice\nrest"` },
  { text: String.raw`shop.item: '\\nas\backup'` },
  { text: 'shop.item: 1', env: { BEANERY_URL: 'https://shop.invalid' } },
  { text: 'shop.item: [1.0, 1e3, 0xff, 0.0000001, -2, 0, TRUE, .inf]' },
  { text: 'shop.item: Hello ${name}, that is $5' },
  { text: "SHOP_ITEM='${HOME}'", name: '.env' },
  { text: 'shop.item: # none yet\nshop.other: ${UNREAD}', options: { default: 1 } },
  { text: "shop.item: 'C:\\new'" },
  { env: { SHOP_ITEM: '{"id": "9007199254740993", "rate": 0.10}' }, options: { type: 'json' } },
  { text: 'db: {host: a, sort: b}\ndb2.port: 1', key: 'db.port', options: { default: 1 } },
  { text: 'pool: {minSize: 1}', key: 'pool.maxSize', options: { default: 1 } },
  { text: 'shop.item: 1', env: { BEANERY_HOME: '/', BEANERY_VERSION: '1', BEANERY_DASHBOARD_TOKEN: 'hunter2' } },
  { env: { BEANERY_STORE_TITLE: 'Corner' }, key: 'beanery.store.title' },
])('a correct configuration gives no warning: %j', async (given) => {
  expect((await inject(given)).warnings).toEqual([]);
});

describe('variables of a platform', () => {
  const services = ['', 'store', 'broker', 'name', 'postgres', 'postgres-ssl', 'defaults', 'executors', 'components-a'];
  const forEachService = (variables) =>
    Object.fromEntries(
      services.flatMap((service) =>
        Object.entries(variables).map(([ending, value]) => [
          `beanery-${service}-${ending}`.replace(/-+/g, '_').toUpperCase(),
          value,
        ]),
      ),
    );
  const ports = {
    PORT: 'tcp://127.0.0.1:1',
    PORT_1_TCP: 'tcp://127.0.0.1:1',
    PORT_1_TCP_PROTO: 'tcp',
    PORT_1_TCP_PORT: '1',
    PORT_1_UDP_ADDR: '127.0.0.1',
  };

  test('those of Kubernetes neither stop a start nor warn, and can be injected', async () => {
    const env = forEachService({ ...ports, SERVICE_HOST: '127.0.0.1', SERVICE_PORT: '1', SERVICE_PORT_WEB_UI: '1' });
    expect(await inject({ env, key: 'beanery.postgres.service.port' })).toEqual({ value: '1', warnings: [] });
  });

  test("of a Docker link's, only the one that names the application warns", async () => {
    setVariables(forEachService({ ...ports, NAME: '/web/db', ENV_PGDATA: '/data', PORT_1_TCP_PORT_END: '2' }));
    expect((await started([])).logged('warn')).toEqual(only(/BEANERY_NAME of a Docker link/));
  });

  describe("a service's URL in REDIS_PORT", () => {
    const url = 'tcp://127.0.0.1:1';
    const redis = { key: 'redis.port', env: { REDIS_PORT: url }, text: 'redis.port: 6379' };

    test.each([
      [{}, 6379],
      [{ options: { type: 'number' } }, 6379],
      [{ text: '', options: { default: 7 } }, 7],
      [{ text: 'REDIS_PORT=6379', name: '.env' }, '6379'],
      [{ key: 'redis' }, { port: 6379 }],
      [{ key: 'redis', text: 'redis.port: "6379"' }, { port: '6379' }],
      [{ env: { REDIS_PORT: url, redis_port: '7' } }, '7'],
      [{ env: { REDIS_PORT: '7' } }, '7'],
    ])('gives way where a port is wanted: %j', async (given, value) => {
      expect(await inject({ ...redis, ...given })).toEqual({ value, warnings: [] });
    });

    test.each([
      [{ text: '' }, []],
      [{ text: '', options: { type: 'string' } }, []],
      [{ text: 'redis.port: tcp://localhost:1' }, []],
      [{ options: { type: 'string' } }, only(/line 1, is overridden by the environment variable REDIS_PORT/)],
    ])('is given to a program that asks for it: %j', async (given, warnings) => {
      expect(await inject({ ...redis, ...given })).toEqual({ value: url, warnings });
    });

    test('is named where a number has no other value', async () => {
      const start = inject({ ...redis, text: '', options: { type: 'number' } });
      await expect(start).rejects.toThrow(/is not set: the environment variable REDIS_PORT holds the URL/);
    });
  });

  test("a link's name that overrides a file warns", async () => {
    expect(await inject({ key: 'db.name', text: 'db.name: shop', env: { DB_NAME: '/web/db' } })).toEqual({
      value: '/web/db',
      warnings: only(/is overridden by the environment variable DB_NAME/),
    });
  });

  test('they do not hide a wrong setting', async () => {
    setVariables({ BEANERY_POSTGRES_SERVICE_HOST: '127.0.0.1', BEANERY_POSTGRES_PORT: '1' });
    expect(await problemsOf([])).toMatch(/^1 problem[^]*"BEANERY_POSTGRES_PORT"/);
  });
});

test.each([
  [{ postgres: { ssl: true } }, only(/PostgreSQL options are set, but no store is/)],
  [{ config: { 'beanery.postgres.poolSize': 2 } }, only(/PostgreSQL options are set, but no store is/)],
  [{ postgres: { ssl: true }, store: 'sqlite::memory:' }, []],
  [{ postgres: {} }, []],
])('PostgreSQL options warn only where no store is named: %j', async (options, warnings) => {
  const logger = recordingLogger();
  const container = new Container({ ...options, logger });
  onEnd(() => container.stop());
  await container.start();
  expect(logger.lines.filter(({ level }) => level === 'warn').map(({ message }) => message)).toEqual(warnings);
});
