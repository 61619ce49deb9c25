import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { beanery, json, project, refusal } from './installed.ts';

const component = (name, decorator = 'Singleton', imports = '') => `
  import { MessageDriven, Singleton, Value } from 'beanery';
  ${imports}
  export class ${name} { onMessage() {} }
  ${decorator}(${name});`;

async function problemsIn(args, options) {
  const { code, out } = await beanery(['check', ...args, '--json'], options);
  expect(code).toBe(1);
  return JSON.parse(out).problems;
}

test('check finds at once all that run refuses before it connects', async () => {
  const listener = (name, kind) =>
    component(name, `MessageDriven({ topic: 'news', subscription: 'all', selector: { kind: ${kind} } })`);
  const cwd = project({
    'src/a.js': listener('First', 1),
    'src/b.js': listener('Second', 2),
    'app.js': `export default { scan: 'src', store: 'mysql://ada:hunter2@db.invalid', broker: 'amqp://mq.invalid', logger: {} };`,
  });
  const problems = await problemsIn(['app.js'], { cwd });
  expect(problems).toEqual(
    ['logger', 'names no store', 'differ in their selector', 'npm install amqplib'].map((text) =>
      expect.stringContaining(text),
    ),
  );
  expect(problems.join()).not.toContain('hunter2');
  expect(await refusal(1, ['check', 'src/a.js', '--store', 'sqlite:src'], { cwd })).toContain('is a folder');
  expect(await refusal(1, ['check', 'src/a.js', '--store', '${URL}'], { cwd })).toContain('is not expanded');
  expect(await json(['check', 'src/a.js', '--store', 'sqlite:new/a.db'], { cwd })).toMatchObject({ valid: true });
  expect(readdirSync(cwd)).not.toContain('new');
});

test('check prints warnings, which do not fail it', async () => {
  const options = { cwd: project({ 'a.js': component('Shop') }), env: { BEANERY_STOR: 'sqlite:a.db' } };
  expect(await beanery(['check', 'a.js'], options)).toEqual({
    code: 0,
    out: 'No problems in app: 1 component, 0 schedules, 0 listeners, 1 warning.',
    err: expect.stringMatching(/^warning: "BEANERY_STOR"/),
  });
  expect((await json(['check', 'a.js', '!b.js*'], options)).warnings).toEqual([
    expect.stringContaining('excludes nothing'),
    expect.stringContaining('BEANERY_STOR'),
  ]);
});

test('a file that does not compile is one problem, with its lines, whoever imports or needs it', async () => {
  const cwd = project({
    'src/broken.ts': 'export class {',
    'src/importer.ts': component('Importer', 'Singleton', `import './broken.ts';`),
    'src/needy.ts': component('Needy', `Singleton({ inject: ['Importer'] })`),
  });
  expect(await problemsIn(['src'], { cwd })).toEqual([
    expect.stringMatching(/broken\.ts, .*importer\.ts could not be imported: .*\n.*broken\.ts:1:/),
  ]);
  expect(await problemsIn(['src/broken.ts'], { cwd })).toEqual([expect.stringContaining('could not be imported')]);
});

test.each(['Program Files (x86)', '[old] {a,b}'])('a glob works in and through a folder named %s', async (folder) => {
  const root = project({ [`${folder}/src/shop.ts`]: component('Shop') });
  const cwd = join(root, folder);
  for (const glob of ['src/**/*.ts', join(cwd, 'src/*.ts')]) {
    expect(await json(['check', glob], { cwd })).toMatchObject({ components: 1 });
  }
});

test.each([
  ['sqlite:a.js/deep/x.db', 'a.js is a file'],
  ['sqlite:notes.txt', 'no SQLite database'],
  ['postgres://ada:hunter2@db.invalid/x?sslrootcert=absent.pem', 'absent.pem'],
])('check refuses the store %s, which run could not open', async (store, cause) => {
  const cwd = project({ 'a.js': component('Shop'), 'notes.txt': 'text '.repeat(200) });
  const problems = await problemsIn(['a.js', '--store', store], { cwd });
  expect(problems).toEqual([expect.stringContaining(cause)]);
  expect(problems.join()).not.toContain('hunter2');
});

test('check warns of a schedule that will never fire, and passes certificates that the ssl option replaces', async () => {
  const cwd = project({
    'a.ts': `
      import { Schedule, Singleton } from 'beanery';
      @Singleton export class Reports { @Schedule('0 0 30 2 *') never() {} @Schedule('@daily') daily() {} }`,
  });
  const args = ['check', 'a.ts', '--store', 'postgres://db.invalid/x?sslrootcert=absent.pem'];
  expect((await json(args, { cwd, env: { BEANERY_POSTGRES_SSL: 'false' } })).warnings).toEqual([
    expect.stringContaining('Reports.never will never fire'),
  ]);
});
