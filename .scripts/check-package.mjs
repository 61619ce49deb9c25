// Uses Beanery as a newcomer would: installed by npm in a folder outside the checkout, from a tarball and from git.
// The install from git takes the last commit. `--only=tarball` or `--only=git` runs one half.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { root, run, scratchFolder } from './lib/run.mjs';

const COMPILERS = ['typescript-5.2', 'typescript', 'typescript-7'];
const MODES = ['standard', 'legacy'];
/** Only bounds a hang: a program that does not end by itself after stop() fails here. */
const RUN_LIMIT = 120_000;

const { only } = parseArgs({ options: { only: { type: 'string' } } }).values;
assert([undefined, 'tarball', 'git'].includes(only), '--only takes tarball or git');
const scratch = scratchFolder('package');
const env = {
  ...process.env,
  // `npm run` puts the checkout's tools on PATH, where they would stand in for any that a project lacks.
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.startsWith(root))
    .join(delimiter),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_better_sqlite3_local_prebuilds: packAddon(),
};

if (only !== 'git') {
  step('npm pack', () => run('npm', ['pack', '--pack-destination', scratch], { stdio: 'pipe' }));
  const tarball = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
  const project = createProject('from-tarball', tarball);
  checkPrograms(project);
  checkTestRunners(project);
  checkTypes(project);
  step('publint', () => project.tool('publint', 'run', tarball, '--strict'));
  // The package is ESM, which require() loads on every Node that it supports.
  step('Are the Types Wrong', () => project.tool('attw', tarball, '--profile', 'esm-only'));
  await checkCommand(project);
}
if (only !== 'tarball') checkPrograms(createProject('from-git', `git+${pathToFileURL(root).href.replace(/\/$/, '')}`));

function step(title, work) {
  const start = performance.now();
  work();
  console.log(`ok  ${title} (${((performance.now() - start) / 1000).toFixed(1)} s)`);
}

/** Offers the workspace's build of better-sqlite3 to its installer, which may otherwise compile for minutes each time. */
function packAddon() {
  const require = createRequire(import.meta.url);
  const { version } = require('better-sqlite3/package.json');
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  const folder = join(scratch, 'prebuilds');
  mkdirSync(folder);
  const cwd = dirname(require.resolve('better-sqlite3/package.json'));
  run('tar', ['-czf', join(folder, name), 'build/Release/better_sqlite3.node'], { cwd });
  return folder;
}

function projectIn(cwd) {
  const options = { cwd, env, stdio: 'pipe', timeout: RUN_LIMIT, killSignal: 'SIGKILL' };
  const bin = (name) => join(cwd, 'node_modules/.bin', name);
  return {
    cwd,
    npm: (...args) => run('npm', args, { ...options, timeout: undefined }),
    node: (...args) => run(process.execPath, args, options),
    tool: (name, ...args) => run(bin(name), args, options),
    start: (name, ...args) => spawn(bin(name), args, options),
  };
}

function createProject(name, source) {
  const project = projectIn(join(scratch, name));
  cpSync(join(root, 'packages/public/test/consumer'), project.cwd, { recursive: true });
  step(`install ${name}`, () => project.npm('install', source));
  return project;
}

function tsc(project, compiler, ...args) {
  project.node(`node_modules/${compiler}/bin/tsc`, ...args);
}

function checkPrograms(project) {
  const prints = (title, args, expected) =>
    step(title, () => {
      rmSync(join(project.cwd, '.beanery'), { recursive: true, force: true });
      assert.equal(project.node(...args).trim(), expected);
    });
  const served = 'served espresso to Ada';
  for (const mode of MODES) {
    tsc(project, 'typescript', '-p', `tsconfig.${mode}.json`);
    prints(`tsc, ${mode} decorators`, [`out/${mode}/cafe/main.js`], served);
  }
  prints('injection by emitted types', ['out/legacy/emitted-types.js'], 'field: ground, constructor: ground, 18 g');
  prints('tsx', ['node_modules/tsx/dist/cli.mjs', 'cafe/main.ts'], served);
  prints('require()', ['require.cjs'], 'stopped');
}

function checkTestRunners(project) {
  step('TestContainer under vitest', () => project.tool('vitest', 'run', 'specs/vitest.spec.ts'));
  step('TestContainer under node:test', () => project.node('--import', 'tsx', '--test', 'specs/node.spec.ts'));
}

function checkTypes(project) {
  const installed = readdirSync(join(project.cwd, 'node_modules'));
  assert.deepEqual(
    installed.filter((name) => ['amqplib', 'drizzle-orm', 'kysely', 'pg'].includes(name)),
    [],
  );
  for (const compiler of COMPILERS) {
    for (const mode of MODES) {
      step(`types on ${compiler}, ${mode} decorators`, () =>
        tsc(project, compiler, '-p', `tsconfig.${mode}.json`, '--noEmit', '--skipLibCheck', 'false'),
      );
    }
  }
}

async function checkCommand(project) {
  const starter = projectIn(join(scratch, 'starter'));
  step('beanery init', () => project.tool('beanery', 'init', starter.cwd));
  step('install starter', () => starter.npm('install'));
  step('starter: npm run check', () => starter.npm('run', 'check'));
  step('starter: npm test', () => starter.npm('test'));

  const command = starter.start('beanery', 'run', 'src', '--dashboard', '--port', '0');
  process.on('exit', () => command.kill('SIGKILL'));
  const exited = once(command, 'close');
  const [[dashboard]] = await Promise.all([
    firstMatch(command.stderr, /(?<=Dashboard: )\S+/),
    firstMatch(command.stdout, /Ready: espresso/),
  ]);
  assert.match(await (await fetch(dashboard)).text(), /<script/);
  assert.match(await (await fetch(`${dashboard}?asset=script`)).text(), /This file includes preact/);
  command.kill('SIGTERM');
  assert.deepEqual(await exited, [0, null]);
  console.log('ok  starter: beanery run, with the dashboard');

  for (const [words, expected] of [
    ['graph src', /needs Machine/],
    ['next @yearly --from 2030-06-01 --timezone UTC --json', /2031-01-01T00:00:00.000Z/],
    ['timers', /Counter.serveRegular/],
    ['queues', /^orders +queue/m],
    ['nodes --json', /^\[]/],
    ['migrate', /up to date/],
  ]) {
    step(`starter: beanery ${words}`, () => assert.match(starter.tool('beanery', ...words.split(' ')), expected));
  }
}

function firstMatch(stream, pattern) {
  let text = '';
  return new Promise((resolve, reject) => {
    stream.on('data', (chunk) => pattern.test((text += chunk)) && resolve(text.match(pattern)));
    stream.on('end', () => reject(new Error(`The output ended without ${pattern}:\n${text}`)));
  });
}
