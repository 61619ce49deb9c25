// Runs `npm test` on another major version of Node, which micromamba takes from conda-forge.
// It works in a copy, because better-sqlite3 is compiled for one version.
import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, run, scratchFolder } from './lib/run.mjs';

const [version, ...args] = process.argv.slice(2);
const folder = scratchFolder(`node-${version}`);

const runtime = join(folder, 'runtime');
run('micromamba', ['create', '--yes', '--quiet', '--prefix', runtime, '--channel', 'conda-forge', `nodejs=${version}`]);

const copy = join(folder, 'beanery');
const files = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { stdio: 'pipe' });
for (const file of files.split('\0')) {
  if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
}

// The runtime brings its headers, so the addon compiles where nothing but the registry can be reached.
const env = { PATH: join(runtime, 'bin') + delimiter + process.env.PATH, npm_config_nodedir: runtime };
run('node', ['--version'], { env });
run('npm', ['test', '--', ...args], { cwd: copy, env });
