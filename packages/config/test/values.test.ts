import { InvalidConfigError, loadConfig } from '@beanery/config';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadFile, refusalOf } from './load-file.ts';

describe('a value', () => {
  test.each([
    [8080, 'string', '8080'],
    [' -1.5e3 ', 'number', -1500],
    ['007', 'number', 7],
    [' Yes', 'boolean', true],
    ['OFF', 'boolean', false],
    [0, 'boolean', false],
    ['1h 30m', 'duration', 5_400_000],
    ['250', 'duration', 250],
    [{ minutes: 2 }, 'duration', 120_000],
    ['{"seconds": 2}', 'duration', 2000],
    [' -1 ', 'limit', -1],
    ['2s', 'limit', 2000],
    ['{"a": [1]}', 'json', { a: [1] }],
    [{}, 'json', {}],
    [new Date(0), undefined, new Date(0)],
    [null, 'number', undefined],
  ])('%j read as %s is %j', async (value, type, expected) => {
    expect((await loadConfig({ key: value }, {})).read('key', type)).toEqual(expected);
  });

  test.each([
    ['hunter2', 'number', 'must be a number such as 12 or 0.5.'],
    ['1,5', 'number', 'has a comma. Write a decimal point'],
    ['1,5s', 'duration', 'has a comma. Write a decimal point'],
    [' ', 'number', 'but is empty'],
    ['1e999', 'number', 'must be a number'],
    ['9007199254740993', 'number', 'too many digits'],
    ['hunter2', 'boolean', 'must be true or false'],
    ['hunter2', 'duration', 'must be a duration'],
    [-1, 'duration', 'must be a duration'],
    [-2, 'limit', 'or -1 for no limit'],
    ['{hunter2', 'json', 'must be an object, a list or JSON text'],
    [['hunter2'], 'string', 'must be text, but is a list'],
    [{ a: 'hunter2' }, 'number', 'but is an object'],
  ])('%j read as %s is refused', async (value, type, expected) => {
    const config = await loadConfig({ key: value }, {});
    const message = await refusalOf(() => config.read('key', type));
    expect(message).toContain('The key "key", set in the config object, ');
    expect(message).toContain(expected);
  });

  test('that is ill-typed is traced to its line or its variable', async () => {
    const config = await loadFile('a.yaml', 'db:\n  rate: 1,5', { DB_PORT: 'hunter2' });
    expect(await refusalOf(() => config.read('db.rate', 'number'))).toMatch(/"db.rate", set in .*a\.yaml, line 2,/);
    expect(await refusalOf(() => config.read('db.port', 'number'))).toContain(
      'set in the environment variable DB_PORT',
    );
  });

  test('with too many digits for a number stays text', async () => {
    const config = await loadFile('a.json', '{"ids": [12345678901234567890, 1]}');
    expect(config.read('ids')).toEqual(['12345678901234567890', 1]);
  });

  test('is a copy, of the object as it was loaded', async () => {
    const source = { db: { hosts: ['a'] } };
    const config = await loadConfig(source, {});
    source.db.hosts.push('b');
    config.read('db').hosts.push('c');
    expect(config.read('db.hosts')).toEqual(['a']);
  });
});

describe('a section', () => {
  test('gathers nested and dotted keys, and keeps the dots of its own', async () => {
    const config = await loadConfig({ db: { hosts: { 'a.example': 1 }, user: null }, 'db.pool.size': 2, dbx: 3 }, {});
    expect(config.read('db', 'json')).toEqual({ hosts: { 'a.example': 1 }, user: null, pool: { size: 2 } });
    expect(config.read('db.pool')).toEqual({ size: 2 });
    expect([config.has('db.hosts'), config.has('db.user'), config.has('d')]).toEqual([true, false, false]);
  });

  test.each([
    { 'a.log': 'info', 'a.log.file': 'x' },
    { 'a.log.file': 'x', 'a.log': 'info' },
  ])('loses nothing where a key is also a prefix: %j', async (source) => {
    expect((await loadConfig(source, {})).read('a')).toEqual({ log: 'info', 'log.file': 'x' });
  });

  test('has its values replaced by variables, each read as the type that it replaces', async () => {
    const env = { DB_PORT: '6', DB_SSL: 'yes', DB_USER: '007', DB_TAGS: '["b"]' };
    const config = await loadConfig({ db: { port: 5, ssl: false, user: 'ada', tags: ['a'], name: 'app' } }, env);
    expect(config.read('db', 'json')).toEqual({ port: 6, ssl: true, user: '007', tags: ['b'], name: 'app' });
  });
});

describe('a variable', () => {
  test.each([
    ['reports.cron', 'REPORTS_CRON', true],
    ['db.poolSize', 'DB_POOLSIZE', true],
    ['db.poolSize', 'DB_POOL_SIZE', true],
    ['db.pool-size', 'DB_POOLSIZE', true],
    ['db.pool-size', 'DB_POOL_SIZE', true],
    ['BoxOffice.poolSize', 'BOXOFFICE_POOL_SIZE', true],
    ['HTTPClient.s3Url', 'HTTP_CLIENT_S3_URL', true],
    ['http.proxy', 'http_proxy', true],
    ['reports.cron', 'REPORTSCRON', false],
    ['username', 'USER_NAME', false],
    ['reports', 'REPORTS_CRON', false],
    ['port', 'PORT_', false],
  ])('for %s named %s overrides the file: %s', async (key, name, overrides) => {
    expect((await loadConfig({ [key]: 'file' }, { [name]: 'env' })).read(key)).toBe(overrides ? 'env' : 'file');
  });

  test('overrides a .env file, however each spells it', async () => {
    expect((await loadFile('.env', 'POOL_SIZE=1', { POOLSIZE: '2' })).read('poolSize', 'number')).toBe(2);
  });

  test('in two spellings that disagree is refused', async () => {
    const config = await loadConfig(undefined, { POOLSIZE: 'hunter2', POOL_SIZE: '2', A_B: '1', AB: '1' });
    expect([config.has('poolSize'), config.read('aB')]).toEqual([true, '1']);
    expect(await refusalOf(() => config.read('poolSize'))).toMatch(/set twice, .* POOLSIZE and .* POOL_SIZE/);
  });
});

describe('a missing key', () => {
  test('is told with where it was looked for and the nearest key', async () => {
    expect((await loadConfig({ reports: { corn: 'x' } }, {})).missing('reports.cron')).toBe(
      'The key "reports.cron" is not set. Set it in the config object, or set the environment variable REPORTS_CRON. ' +
        'Did you mean "reports.corn", which is set in the config object?',
    );
    expect((await loadFile('.env', 'REPORT_CRON=x')).missing('reports.cron')).toMatch(
      /Set REPORTS_CRON in .*"REPORT_CRON"/,
    );
    expect((await loadConfig(undefined, { DB_POOL_SZE: '1' })).missing('db.poolSize')).toContain('"DB_POOL_SZE"');
  });

  test('gets no far-fetched suggestion', async () => {
    const config = await loadConfig({ 'my.long.prefix.user': 1 }, { HOME: '/' });
    expect(config.missing('my.long.prefix.port') + config.missing('host')).not.toContain('Did you mean');
  });
});

describe('strays', () => {
  const prefix = 'beanery.components';
  const known = [`${prefix}.BoxOffice.poolSize`, `${prefix}.BoxOffice.retry`, `${prefix}.Mailer.poolSize`];

  test('are the keys under a prefix that nothing knows', async () => {
    const components = { BoxOffice: { poolsize: 1, retry: { attempts: 2 } }, BoxOfice: { poolSize: 1 }, Mailer: null };
    const env = {
      BEANERY_COMPONENTS_BOX_OFFICE_POOLSIZE: '1',
      BEANERY_COMPONENTS_BOXOFFICE_RETRY_DELAY: '1',
      BEANERY_COMPONENTS_MAILER_POOL_SIZES: 'hunter2',
      BEANERY_COMPONENTSX: '1',
    };
    const config = await loadConfig({ beanery: { components, store: 'x' } }, env);
    const stray = (name, place, near) => `"${name}", set in ${place}, is no known setting. Did you mean "${near}"?`;
    const inFile = [
      stray(`${prefix}.BoxOffice.poolsize`, 'the config object', known[0]),
      stray(`${prefix}.BoxOfice.poolSize`, 'the config object', known[0]),
    ];
    expect(config.strays(prefix, new Set(known), { environment: false })).toEqual(inFile);
    expect(config.strays(prefix, known)).toEqual([
      ...inFile,
      stray('BEANERY_COMPONENTS_MAILER_POOL_SIZES', 'the environment', 'BEANERY_COMPONENTS_MAILER_POOL_SIZE'),
    ]);
  });

  test('in a .env file have their line, and a misspelt parent is suggested', async () => {
    const config = await loadFile('.env', '\nBEANERY_COMPONENTS_MALER_POOL_SIZE=1');
    expect(config.strays(prefix, [`${prefix}.Mailer`], { environment: false })).toEqual([
      expect.stringMatching(/\.env, line 2, is no known setting. Did you mean "BEANERY_COMPONENTS_MAILER"/),
    ]);
  });

  test('hasUnder tells whether anything stands beneath a prefix', async () => {
    const config = await loadConfig({ 'a.Box.size': 1, 'a.leaf': 1 }, { A_MAIL_ROOM_SIZE: '1' });
    const prefixes = ['a', 'a.Box', 'a.MailRoom', 'a.Bo', 'a.leaf', 'a.MailR', 'b'];
    expect(prefixes.filter((name) => config.hasUnder(name))).toEqual(['a', 'a.Box', 'a.MailRoom']);
  });
});

describe('a placeholder', () => {
  const load = () => loadConfig({ hour: 9, again: '${hour}$&', list: [1] }, { REPORTS_CRON: '@daily' });

  test.each([
    ['${reports.cron}', '@daily'],
    ['0 ${ hour } * * ${day:Mon-Fri}', '0 9 * * Mon-Fri'],
    ['${hour:1}', '9'],
    ['${unset:*/5 * * * *}', '*/5 * * * *'],
    ['${unset:2030-01-01T09:00:00Z}', '2030-01-01T09:00:00Z'],
    ['${unset:}', ''],
    ['${again}', '${hour}$&'],
    ['$5 {hour}', '$5 {hour}'],
  ])('%s gives %j', async (text, expected) => {
    expect((await load()).expand(text)).toBe(expected);
  });

  test.each([
    ['${reports.zone}', 'The key "reports.zone" is not set.'],
    ['${hour:hunter2', 'The placeholder for "hour" has no closing }.'],
    ['${a:${hour}}', 'The placeholder for "a" holds another placeholder.'],
    ['${a b}', 'has a space or a brace in its key'],
    ['${:hunter2}', 'A placeholder has no key.'],
    ['${list}', 'must be text, but is a list'],
  ])('%s is refused', async (text, message) => {
    const config = await load();
    expect(await refusalOf(() => config.expand(text))).toContain(message);
  });

  test('of any shape is replaced or gives a coded error', async () => {
    const config = await loadConfig({ hour: 9, list: [1] }, { _: 'shell' });
    const texts = fc.array(
      fc.constantFrom('${', '${', '}', '}', ':', '{', ' ', '.', '\u001b', 'hour', 'list', '__proto__'),
    );
    fc.assert(
      fc.property(texts, (pieces) => {
        try {
          return !/\$\{|shell/.test(config.expand(pieces.join('')));
        } catch (error) {
          return error instanceof InvalidConfigError && !/\p{Cc}/u.test(error.message);
        }
      }),
      { seed: 1, numRuns: 5000 },
    );
  });
});
