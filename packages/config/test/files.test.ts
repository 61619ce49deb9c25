import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadConfig } from '@beanery/config';
import { tempDir } from '@beanery/test-support';
import { describe, expect, test } from 'vitest';
import { loadFile, refusalOf, writeFile } from './load-file.ts';

const SAMPLES = {
  'app.json': `// Settings
{
  "name" : "Café Zürich",

  "version": 1.10, /* not 1.1 */
  "debug": "TRUE",
  "reports": { "cron": "*/5 * * * *", "poolSize": 4 },
  "reports.hosts": ["a", "b",],
}
`,
  'app.yaml': `# Settings
---
name:   Café Zürich  

version: 1.10 # not 1.1
debug: yes
reports:
  cron: '*/5 * * * *'
  poolSize: 4
reports.hosts: [a, b]
---
`,
  '.env': `# Settings
export NAME = Café Zürich  

  VERSION=1.10 # not 1.1
debug: On
REPORTS_CRON="*/5 * * * *" # often
REPORTS_POOL_SIZE='4'
reports.hosts=["a", "b"]
`,
};

const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED = {
  'UTF-8': (text) => text,
  'a byte-order mark': (text) => `\ufeff${text}`,
  'a mark in the middle': (text) => `\ufeff${text.replace('\n', '\n\ufeff')}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no last line break': (text) => text.trimEnd(),
  'UTF-16 LE and CRLF': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'unmarked UTF-16 LE': utf16,
  'unmarked UTF-16 BE': (text) => utf16(text).swap16(),
};

describe.each(Object.entries(SAMPLES))('%s', (name, sample) => {
  test.each(Object.keys(SAVED))('saved with %s gives the same values', async (form) => {
    const config = await loadFile(name, SAVED[form](sample));
    expect(config.read('name')).toBe('Café Zürich');
    expect(config.read('version', 'string')).toBe('1.10');
    expect(config.read('debug', 'boolean')).toBe(true);
    expect(config.read('reports.cron', 'string')).toBe('*/5 * * * *');
    expect(config.read('reports.poolSize', 'number')).toBe(4);
    expect(config.read('reports.hosts', 'json')).toEqual(['a', 'b']);
  });

  test('in a legacy code page is refused with the line', async () => {
    const line = sample.split('\n').findIndex((text) => text.includes('é')) + 1;
    const message = await refusalOf(() => loadFile(name, Buffer.from(sample, 'latin1')));
    expect(message).toContain(`${name}, line ${line}: this is not UTF-8`);
  });

  test.each([
    ['in a Markdown fence', `\`\`\`\n${sample}\`\`\`\n`, 'line 1: this is a Markdown code fence'],
    ['with UTF-16 appended', Buffer.concat([Buffer.from(sample), utf16('A=1')]), 'mixed encodings'],
    ['in UTF-16 cut short', utf16(`\ufeff${sample}`).subarray(0, -1), 'cut short'],
    ['in UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x41, 0, 0, 0]), 'UTF-32 is not read'],
    ['over 1 MiB', sample + ' '.repeat(2 ** 20), 'larger than 1 MiB'],
  ])('%s is refused', async (_, content, message) => {
    expect(await refusalOf(() => loadFile(name, content))).toContain(message);
  });

  test('may be empty, or exactly 1 MiB', async () => {
    expect((await loadFile(name, '')).has('name')).toBe(false);
    expect((await loadFile(name, sample + ' '.repeat(2 ** 20 - Buffer.byteLength(sample)))).has('name')).toBe(true);
  });
});

test.each([
  ['a.json', '{\n"a": "hunter2",\n"a": 2}', 'line 3: the key "a" is set twice, here and on line 2'],
  ['a.json', '{"a": {"b": 1},\n"a.b": "hunter2"}', 'line 2: the key "a.b" is set twice, here and on line 1'],
  ['a.json', '{"a": [{"b": 1, "b": 2}]}', 'the key "b" is set twice'],
  ['a.json', '{\n"rate": 1,5\n}', 'line 2: a key in double quotes is expected. If a number has a decimal comma'],
  ['a.json', '{"a": hunter2}', 'line 1: this is not JSON'],
  ['a.json', '{"a": "C:\\hunter2"}', 'unknown escape'],
  ['a.json', '{"a": "hunter2"', 'cut short'],
  ['a.json', '{}\n{"a": "hunter2"}', 'line 2: more text follows'],
  ['a.json', '{"a":\u00a01}', 'no-break or invisible space'],
  ['a.json', '["hunter2"]', 'not a list or a single value'],
  ['a.yaml', 'a: hunter2\nb: 1\na: 2', 'line 3: the key "a" is set twice, here and on line 1'],
  ['a.yaml', 'a:\n  b: 1\na:\n  c: 2', 'line 3: the key "a" is set twice'],
  ['a.yaml', 'a: 1\ncron: */5 * * * *', /line 2: .*quotes/],
  ['a.yaml', 'a: *hunter2', 'names no anchor'],
  ['a.yaml', 'a: &hunter2', 'an anchor with no value'],
  ['a.yaml', 'a: !hunter2', 'a value begins with !'],
  ['a.yaml', 'a: @hunter2', 'YAML reserves'],
  ['a.yaml', 'a: "hunter2', 'a closing quote'],
  ['a.yaml', 'a: “hunter2”', 'typographic quotes'],
  ['a.yaml', 'a: {{ hunter2 }}', 'a key is not plain text'],
  ['a.yaml', 'a: { rate: 1,5 }', 'decimal comma'],
  ['a.yaml', 'a:\n\tb: hunter2', 'line 2: the line is indented with a tab'],
  ['a.yaml', 'a:\n\u00a0\u00a0b: hunter2', 'line 2: a no-break or invisible space'],
  ['a.yaml', 'a:\u00a0hunter2\nb: 1', 'line 1: the line cannot be read, and holds a no-break'],
  ['a.yaml', 'a: 1\n---\nb: hunter2', 'a second document'],
  ['a.yaml', 'a: &loop [*loop]', 'names no anchor'],
  ['a.yaml', 'a:\n  <<: hunter2', '<< can only merge'],
  ['a.yaml', 'A=hunter2', 'not a list or a single value'],
  ['a.yaml', ']'.repeat(2 ** 20), 'line 1: this is not YAML'],
  ['.env', 'A=hunter2\n\nexport A=2', 'line 3: the key "A" is set twice, here and on line 1'],
  ['.env', 'A="1\n2"\nhunter2', 'line 3: this is neither NAME=value nor a # comment'],
  ['.env', '[section]\nA=1', 'line 1: this is neither'],
  ['.env', 'A=1\n<<<<<<< HEAD', 'line 2: this marks a merge conflict'],
  ['.env', 'A="hunter2\nB=2', 'line 1: the value has no closing quote'],
  ['.env', 'A="hunter2\nB="2"', 'line 1: the value has no closing quote'],
  ['.env', 'A=hunter2#3', 'may or may not begin a comment'],
  ['.env', 'A=“hunter2”', 'typographic quotes'],
  ['.env', 'A=hunter2\u2028B=2', 'Unicode line separator'],
  ['a.toml', 'a = "hunter2"', 'does not tell the format'],
])('a broken %s is refused with its name and the cause, and no value (%#)', async (name, content, expected) => {
  const message = await refusalOf(() => loadFile(name, content));
  expect(message).toContain(name);
  expect(message).toMatch(expected);
});

test.each([
  ['A=', ''],
  ['A= # nothing', ''],
  ['A=b=c', 'b=c'],
  ['A=" a#b "', ' a#b '],
  ['A="one\ntwo\\nthree"', 'one\ntwo\nthree'],
  ['A="{\\"b\\": 1}"', '{"b": 1}'],
  ["A='C:\\new\\'", 'C:\\new\\'],
  ['A=`it\'s "b"`', 'it\'s "b"'],
  ['A=${B}', '${B}'],
])('the .env line %j gives %j and leaves the process alone', async (line, expected) => {
  const config = await loadFile('.env.local', `${line}\nBEANERY_TEST_LAST='1'\n`);
  expect([config.read('a'), config.read('beanery.test.last')]).toEqual([expected, '1']);
  expect(process.env.BEANERY_TEST_LAST).toBeUndefined();
});

test('YAML keeps the text of a scalar, and has no dates or octal numbers', async () => {
  const config = await loadFile('a.YML', '%YAML 1.1\n---\nzip: 007\nport: 010\nland: NO\nday: 2030-01-02\n1.0: 0x1F');
  const texts = ['zip', 'land', 'day', '1.0'].map((key) => config.read(key, 'string'));
  expect(texts).toEqual(['007', 'NO', '2030-01-02', '0x1F']);
  expect([config.read('port', 'number'), config.read('day')]).toEqual([10, '2030-01-02']);
});

test('YAML aliases and merge keys work', async () => {
  const config = await loadFile(
    'a.yaml',
    'base: &base { size: 1, tags: &tags [x] }\nown:\n  size: 2\n  <<: *base\nmore: *tags',
  );
  expect([config.read('own'), config.read('more')]).toEqual([{ size: 2, tags: ['x'] }, ['x']]);
});

describe('limits', () => {
  const levels = (count) => Array.from({ length: count }, (_, level) => level);

  test.each([
    ['a.json', (count) => `${'{"a":'.repeat(count)}1${'}'.repeat(count)}`],
    ['a.json', (count) => `{"a":${'['.repeat(count - 1)}${']'.repeat(count - 1)}}`],
    ['a.json', (count) => `{"${'a.'.repeat(count - 1)}a": 1}`],
    ['a.yaml', (count) => `${'{a: '.repeat(count)}1${'}'.repeat(count)}`],
    ['a.yaml', (count) => `a:\n${'- '.repeat(count - 1)}1`],
    [
      'a.yaml',
      (count) =>
        `${levels(Math.min(count, 1000))
          .map((level) => `${' '.repeat(level)}a:`)
          .join('\n')} 1`,
    ],
  ])('%s may have 100 levels and no more (%#)', async (name, nest) => {
    expect((await loadFile(name, nest(100))).has('a')).toBe(true);
    for (const count of [101, 100_000])
      expect(await refusalOf(() => loadFile(name, nest(count)))).toContain('100 levels');
  });

  test.each([
    ['lists', 30, (before) => `[${before}, ${before}, ${before}]`, 'aliases expand to more than 1 MiB'],
    ['merges', 30, (before) => `{ x: { <<: ${before} }, y: { <<: ${before} } }`, 'aliases expand to more than 1 MiB'],
    ['depth', 200, (before) => `{ x: ${before} }`, '100 levels'],
  ])('YAML whose aliases multiply %s is refused', async (_, count, wrap, message) => {
    const lines = levels(count).map((level) => `k${level + 1}: &a${level + 1} ${wrap(`*a${level}`)}`);
    expect(await refusalOf(() => loadFile('a.yaml', `k0: &a0 { x: 1 }\n${lines.join('\n')}`))).toContain(message);
  });

  test('a long key above many others is refused', async () => {
    const content = `{"${'x'.repeat(100_000)}": {${levels(1000).map((index) => `"${index}": 1`)}}}`;
    expect(await refusalOf(() => loadFile('a.json', content))).toContain('written out in full');
  });
});

test.each([
  ['a.json', '{"a": {"__proto__": {"polluted": 1}}, "__proto__": {"polluted": 1}}'],
  ['a.json', '{"a.__proto__.polluted": 1, "__proto__.polluted": 1}'],
  ['a.yaml', 'a:\n  __proto__: &p { polluted: 1 }\n__proto__: *p'],
  ['.env', 'A={"__proto__": {"polluted": 1}}\n__proto__.polluted=1\n__proto__=2'],
])('__proto__ is only a key in %s (%#)', async (name, content) => {
  const config = await loadFile(name, content);
  expect(JSON.stringify(config.read('a', 'json'))).toBe('{"__proto__":{"polluted":1}}');
  expect(config.read('__proto__.polluted', 'number')).toBe(1);
  expect([config.read('a', 'json').polluted, {}.polluted, config.read('constructor')]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

describe('the source', () => {
  test('may be a file URL', async () => {
    const url = pathToFileURL(writeFile('my app.json', '{"a": 1}'));
    for (const source of [url, url.href]) expect((await loadConfig(source, {})).read('a')).toBe(1);
  });

  test('must exist', async () => {
    const path = join(tempDir(), 'absent.yaml');
    expect(await refusalOf(() => loadConfig(path))).toBe(`${path}: there is no such file.`);
  });

  const circular = {};
  circular.self = circular;
  test.each([
    ['postgres://ada:hunter2@example.invalid/app.json', 'names no local file'],
    ['{"password": "hunter2"}', 'text that is no path'],
    ['', 'text that is no path'],
    [null, 'not null'],
    [new Map(), 'a plain object'],
    [Promise.resolve({}), 'a plain object'],
    [circular, 'holds itself'],
  ])('is refused when it is neither a file nor settings (%#)', async (source, message) => {
    expect(await refusalOf(() => loadConfig(source))).toContain(message);
  });
});
