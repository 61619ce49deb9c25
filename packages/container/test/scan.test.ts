import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { spawnProgram, tempDir } from '@beanery/test-support';
import { expect, test } from 'vitest';

/** In plain JavaScript, so that the same text serves for every kind of file. */
const component = (name) => `
  import { Schedule, Singleton } from 'beanery';
  export class ${name} {
    tick() {}
  }
  Schedule('@daily', { persistent: false })(${name}.prototype, 'tick', Object.getOwnPropertyDescriptor(${name}.prototype, 'tick'));
  Singleton(${name});
`;
const POISON = `throw new Error('This file must be passed over.');`;

const starter = (options) => `
  import { ComponentContext, Container } from 'beanery';
  const container = new Container({ ...${options}, store: 'sqlite::memory:' });
  try {
    await container.start();
    const timers = await container.get('probe').timers.getAllTimers();
    console.log(JSON.stringify({ timers: timers.length }));
  } catch (error) {
    console.log(JSON.stringify({ error: error.message }));
  }
  await container.stop();
`;
const PROBE = `
  import { Singleton, TimerService } from 'beanery';
  export default class Probe {
    constructor(timers) { this.timers = timers; }
  }
  Singleton({ name: 'probe', inject: [TimerService] })(Probe);
`;

async function run(files, entry = 'main.ts') {
  const folder = tempDir();
  for (const [name, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const program = spawnProgram(pathToFileURL(join(folder, entry)), { cwd: folder });
  await program.exited;
  expect(program.errorLines).toEqual([]);
  return { ...JSON.parse(program.lines[0]), folder };
}

test('Hazard: the scan passes over the entry file, tests, declarations and maps', async () => {
  const { timers, error } = await run({
    'main.ts': starter(`{ scan: new URL('.', import.meta.url) }`),
    'probe.ts': PROBE,
    'deep/er/reports.ts': component('Reports'),
    'compiled.js': component('Compiled'),
    'twin.ts': component('Twin'),
    'twin.js': POISON,
    ...Object.fromEntries(
      [
        'a.test.ts',
        'a.spec.js',
        'a.d.ts',
        'a.js.map',
        'test/a.ts',
        '__tests__/a.ts',
        'node_modules/a/index.js',
        '.cache/a.js',
      ].map((name) => [name, POISON]),
    ),
  });
  expect({ timers, error }).toEqual({ timers: 3 });
});

test('Hazard: the scan passes over a module that the entry file imports and that awaits start()', async () => {
  const { timers } = await run({
    'main.ts': `import './app.ts';`,
    'app.ts': starter(`{ scan: '.' }`),
    'probe.ts': PROBE,
    'reports.ts': component('Reports'),
  });
  expect(timers).toBe(1);
});

test('Hazard: a class that is scanned, listed and re-exported is one component with one timer', async () => {
  const { timers } = await run({
    'main.ts': `import { Reports } from './src/reports.ts';${starter(`{ scan: ['src', 'src/reports.ts'], components: [Reports, Reports] }`)}`,
    'src/index.ts': `export * from './reports.ts'; export { Reports as Again } from './reports.ts';`,
    'src/probe.ts': PROBE,
    'src/reports.ts': component('Reports'),
  });
  expect(timers).toBe(1);
});

test('a glob takes only what it matches, also beneath a folder named test', async () => {
  const { timers } = await run({
    'main.ts': starter(`{ scan: ['test/app/**/*.bean.ts'] }`),
    'test/app/probe.bean.ts': PROBE,
    'test/app/more/reports.bean.ts': component('Reports'),
    'test/app/script.ts': POISON,
  });
  expect(timers).toBe(1);
});

test('a scan that finds no component says where it looked', async () => {
  const { error, folder } = await run({
    'main.ts': starter(`{ scan: ['src', 'missing'] }`),
    'src/plain.ts': 'export class Plain {}',
  });
  expect(error).toContain(`The scan found no component. It looked in ${join(folder, 'src')}`);
  expect(error).toContain(`${join(folder, 'missing')}, which does not exist`);
});

test('a file that cannot be imported, and a schedule on a class that is no component, are wiring faults', async () => {
  const { error } = await run({
    'main.ts': starter(`{ scan: '.' }`),
    'broken.ts': POISON,
    'forgotten.ts': component('Forgotten').replace('Singleton(Forgotten);', ''),
  });
  expect(error).toMatch(/broken\.ts could not be imported: This file must be passed over/);
  expect(error).toMatch(/Forgotten\.tick has a @Schedule, but its class is no component/);
});

test.for([
  ['standard', (decorator, name, body) => `@${decorator} class ${name} ${body}`],
  ['legacy', (decorator, name, body) => `class ${name} ${body}; ${decorator}(${name});`],
])('the start warns of a listener that the scan cannot see, with %s decorators', async ([, declare]) => {
  const listener = (name) => declare(`MessageDriven({ queue: '${name}' })`, name, '{ async onMessage() {} }');
  const { warnings } = await run({
    'main.ts': `
      import { Container } from 'beanery';
      import './mail.ts';
      const warnings = [];
      const logger = { ...console, info() {}, debug() {}, warn: (line) => warnings.push(line) };
      const container = new Container({ scan: new URL('.', import.meta.url), store: 'sqlite::memory:', logger });
      await container.start();
      await container.stop();
      console.log(JSON.stringify({ warnings }));`,
    'mail.ts': `
      import { Database, Inject, MessageDriven, Singleton } from 'beanery';
      ${listener('Hidden')}
      ${listener('Shown')}
      export { Shown as Renamed };
      export class Undecorated { async onMessage() {} }
      Inject(Database)(Undecorated.prototype, 'db', undefined);
      export class SocketHandler { onMessage() {} }`,
    'reports.ts': component('Nightly').replace('export ', ''),
    'till.ts': `
      import { Singleton } from 'beanery';
      class Till {}
      Singleton(Till);
      export class Stamped extends Till {}`,
  });
  expect(warnings).toEqual([
    expect.stringMatching(/Hidden in .*mail\.ts is not deployed/),
    expect.stringMatching(/Nightly in .*reports\.ts is not deployed/),
    expect.stringContaining('Undecorated has an onMessage method'),
    expect.stringContaining('Till is not deployed, since only a subclass of it is exported'),
  ]);
});

test('a component that is needed but not deployed is to be listed, not decorated again', async () => {
  const { error } = await run({
    'main.ts': starter(`{ scan: new URL('.', import.meta.url) }`),
    'probe.ts': `${PROBE.replace('[TimerService]', '[() => Hidden]')} class Hidden {} Singleton(Hidden);`,
  });
  expect(error).toContain('List Hidden in `components`, or export it');
});
