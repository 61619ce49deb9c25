// Runs `npm test` on another major version of Node, taken from the npm package `node`.
// It works in a copy, because better-sqlite3 is compiled for one version.
import { cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, run, scratchFolder } from './lib/run.mjs';

const [version, ...args] = process.argv.slice(2);
const folder = scratchFolder(`node-${version}`);

const runtime = join(folder, 'runtime');
mkdirSync(runtime);
run('npm', ['install', '--prefix', runtime, '--no-audit', '--no-fund', `node@${version}`]);
const node = join(runtime, 'node_modules/node');

const copy = join(folder, 'beanery');
const files = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { stdio: 'pipe' });
for (const file of files.split('\0')) {
  if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
}

// The runtime brings its headers, so the addon compiles where nothing but the registry can be reached.
const headers = readdirSync(join(node, 'node_modules'))
  .map((name) => join(node, 'node_modules', name))
  .find((path) => existsSync(join(path, 'include/node/node.h')));
const env = { PATH: join(node, 'bin') + delimiter + process.env.PATH, npm_config_nodedir: headers };
run('node', ['--version'], { env });
run('npm', ['test', '--', ...args], { cwd: copy, env });
