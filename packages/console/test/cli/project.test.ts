import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, freshStore, STORES, tempDir } from '@beanery/test-support';
import { describe, expect, test } from 'vitest';
import {
  beanery,
  commandFile,
  json,
  linkLibraries,
  output,
  packageIn,
  project,
  refusal,
  resultOf,
  start,
  startProgram,
} from './installed.ts';

const SHOP = {
  'src/till.ts': `
    import { Singleton } from 'beanery';
    console.log('loading');
    @Singleton export class Till { constructor() { console.log('constructed'); } }`,
  'src/shop.ts': `
    import { BeaneryError, Inject, MessageDriven, OnDeployed, PreDestroy, Schedule, Singleton, TimerService } from 'beanery';
    import { Till } from './till.js';
    @Singleton export class Shop {
      @Inject(Till) till!: Till;
      @Inject(TimerService) timers!: TimerService;
      @Schedule('0 2 * * *') nightly() {}
      @OnDeployed async open() {
        const error = await (async () => this.timers.createSingleActionTimer('never'))().catch((error) => error);
        console.log('one copy:', error instanceof BeaneryError);
      }
      @PreDestroy close() { console.log('destroyed'); }
    }
    @MessageDriven({ queue: 'mail', name: 'The "<b>mailer</b>"' }) export class Mailer { onMessage() {} }`,
};

/** Its timer's callback ends when a line comes in. */
const BUSY = {
  'busy.ts': `
    import { once } from 'node:events';
    import { Inject, OnDeployed, Singleton, Timeout, TimerService } from 'beanery';
    @Singleton export class Busy {
      @Inject(TimerService) timers!: TimerService;
      @OnDeployed async begin() { await this.timers.createSingleActionTimer(0); }
      @Timeout async work() { console.log('working'); await once(process.stdin, 'data'); console.log('finished'); }
    }`,
};

const GREETER = `
  import { Inject, OnDeployed, Singleton } from 'beanery';
  @Singleton export class Greeter {
    @Inject('greeting') greeting!: string;
    @OnDeployed greet() { console.log(this.greeting); }
  }`;

async function runUntilStarted(program) {
  await program.waitForLine(/^Started /);
  program.kill('SIGINT');
  return resultOf(program);
}

describe('check and graph', () => {
  test('they construct nothing, open no store, and keep what modules print out of their data', async () => {
    const cwd = project(SHOP);
    expect(await beanery(['check', 'src', '--name', 'shop'], { cwd })).toEqual({
      code: 0,
      out: 'No problems in shop: 3 components, 1 schedule, 1 listener.',
      err: 'loading',
    });
    const { components } = await json(['graph', 'src/*.ts'], { cwd });
    const [till, shop] = ['Till', 'Shop'].map((name) => components.find((each) => each.name === name));
    expect(till.order).toBeLessThan(shop.order);
    expect(await output(['graph', 'src'], { cwd })).toMatch(
      /Shop \(singleton\)\n +needs Till\n +runs nightly\(\) at 0 2/,
    );
    const mermaid = await output(['graph', 'src/shop.ts', 'src/till.ts', '--format', 'mermaid'], { cwd });
    expect(mermaid).toContain(`c${shop.order} --> c${till.order}`);
    expect(mermaid).toContain('The #34;#60;b#62;mailer');
    expect(readdirSync(cwd)).not.toContain('.beanery');
  });

  test('every fault is reported, as text or JSON, and fails the command', async () => {
    const cwd = project({
      'greeter.ts': GREETER.replace('@OnDeployed', '@Schedule({ hour: 25 })').replace('OnDeployed', 'Schedule'),
    });
    for (const command of ['check', 'graph', 'run']) {
      expect(await refusal(1, [command, 'greeter.ts'], { cwd })).toMatch(/2 problems[^]*"25"/);
    }
    const { code, out } = await beanery(['check', '.', '--json'], { cwd });
    expect([code, JSON.parse(out)]).toEqual([1, { valid: false, problems: [expect.any(String), expect.any(String)] }]);
  });

  test("a program's main file is never started", async () => {
    const cwd = project({
      ...SHOP,
      'src/main.ts': `import { Container } from 'beanery'; await new Container({ scan: 'src' }).start();`,
      'other/make.js': `import { Container } from 'beanery'; export const container = new Container({ scan: 'src' });`,
      'other/main.js': `import { container } from './make.js'; await container.start();`,
    });
    expect(await json(['check', 'src'], { cwd })).toMatchObject({ valid: true, components: 3 });
    expect(await refusal(1, ['check', 'src/main.ts'], { cwd })).toContain('starts a container itself');
    expect(await refusal(1, ['check', 'other'], { cwd })).toContain('starts a container as it loads');
    expect((await runUntilStarted(start(['run', 'src'], { cwd }))).out.match(/one copy/g)).toHaveLength(1);
  });

  test('a path that gives no component fails', async () => {
    const cwd = project({ 'broken.ts': 'export class {', 'stuck.js': 'await new Promise(() => {});' });
    expect(await refusal(1, ['check', 'scr'], { cwd })).toContain('scr does not exist');
    expect(await refusal(1, ['check', 'none/*.ts'], { cwd })).toContain('found no component');
    expect(await refusal(1, ['check', 'broken.ts'], { cwd })).toContain('could not be imported');
    expect(await refusal(1, ['check', 'stuck.js'], { cwd })).toContain('cannot finish');
  });
});

describe('run', () => {
  test.each(['module', 'commonjs'])('TypeScript of type %s shares one Beanery with the command', async (type) => {
    const cwd = project({ ...SHOP, 'package.json': JSON.stringify({ type }) });
    const { code, out, err } = await runUntilStarted(start(['run', 'src'], { cwd }));
    expect([code, out.split('\n')]).toEqual([0, expect.arrayContaining(['one copy: true', 'destroyed'])]);
    expect(out.match(/loading/g)).toHaveLength(1);
    expect(err).not.toContain('Warning');
    expect(existsSync(join(cwd, '.beanery/store.db'))).toBe(true);
  });

  test("a command that is installed elsewhere hands over to the project's own", async () => {
    const elsewhere = tempDir();
    cpSync(packageIn(), packageIn(elsewhere), { recursive: true });
    linkLibraries(elsewhere);
    const program = startProgram(process.execPath, [commandFile(elsewhere), 'run', join(project(SHOP), 'src')]);
    expect(await runUntilStarted(program)).toMatchObject({ code: 0, out: expect.stringContaining('one copy: true') });
  });

  test.each(['module', 'commonjs'])(
    'a default export of type %s gives options, under the nearest tsconfig',
    async (type) => {
      const cwd = project({
        'package.json': JSON.stringify({ type }),
        'app/tsconfig.json': JSON.stringify({
          compilerOptions: { experimentalDecorators: true, paths: { '~/*': ['./src/*'] } },
        }),
        'app/src/greeter.ts': GREETER.replace(
          "@Inject('greeting') greeting!: string;",
          "constructor(@Inject('greeting') private greeting: string) {}",
        ),
        'app/app.ts': `
        import { Greeter } from '~/greeter';
        export default { name: 'given', components: [Greeter], providers: [{ provide: 'greeting', useValue: 'hello' }] };`,
      });
      const { out, err } = await runUntilStarted(start(['run', 'app/app.ts'], { cwd }));
      expect([out, err]).toEqual(['hello', expect.stringContaining('Started given')]);
    },
  );

  test('flags come before the environment and the configuration', async () => {
    const cwd = project({ ...SHOP, 'shop.yaml': 'beanery:\n  name: configured\n  store: sqlite:configured.db\n' });
    const env = { BEANERY_STORE: 'sqlite:variable.db' };
    const { err } = await runUntilStarted(
      start(['run', 'src', '-c', 'shop.yaml', '-s', 'sqlite:flag.db'], { cwd, env }),
    );
    expect(err).toContain('Started configured: 3 components, store sqlite:flag.db');
    expect(readdirSync(cwd).filter((name) => name.endsWith('.db'))).toEqual(['flag.db']);
    expect(await refusal(1, ['check', 'src', '--broker', 'mail'], { cwd })).toContain('amqp://');
  });

  test.each(STORES)('on %s a signal lets work in flight end', async (kind) => {
    const store = await freshStore(kind);
    const program = start(['run', 'busy.ts', '--store', store], { cwd: project(BUSY) });
    await program.waitForLine('working');
    program.kill('SIGTERM');
    await program.waitForLine('Stopping');
    program.send('go on');
    expect(await resultOf(program)).toMatchObject({ code: 0, out: 'working\nfinished' });
    expect(await json(['timers', '--store', store])).toEqual({ items: [] });
  });

  test('work that outlasts --drain is kept, and a later signal ends the wait', async () => {
    const cwd = project(BUSY);
    const brief = start(['run', 'busy.ts', '--drain', '10ms'], { cwd });
    await brief.waitForLine('working');
    brief.kill('SIGINT');
    expect((await brief.exited).code).toBe(0);
    expect((await json(['timers'], { cwd })).items).toMatchObject([{ state: 'waiting' }]);

    const patient = start(['run', 'busy.ts', '--drain', '1h'], { cwd });
    await patient.waitForLine('working');
    const pressing = setInterval(() => patient.kill('SIGINT'), 200);
    expect((await patient.exited.finally(() => clearInterval(pressing))).code).toBe(130);
  });

  test('a component that fails to start fails the command, with its place', async () => {
    const cwd = project({
      'oven.ts': `import { PostConstruct, Singleton, Startup } from 'beanery';
        @Singleton @Startup export class Oven { @PostConstruct heat() { throw new Error('no gas'); } }`,
    });
    const { code, err } = await beanery(['run', 'oven.ts'], { cwd });
    expect([code, err]).toEqual([1, expect.stringMatching(/Oven[^]*no gas[^]*oven\.ts:2/)]);
  });

  test('--dashboard serves it, and a port that is taken fails the command before anything starts', async () => {
    const cwd = project(SHOP);
    const args = ['run', 'src', '--dashboard', '--port', String(await freePort())];
    const program = start(args, { cwd });
    const url = (await program.waitForLine('Dashboard: ')).split(' ')[1];
    expect((await fetch(url)).status).toBe(200);
    expect(await beanery(args, { cwd })).toEqual({ code: 1, out: 'loading', err: expect.stringContaining('in use') });
    program.kill('SIGTERM');
    expect((await program.exited).code).toBe(0);
  });
});
