import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';

export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** The benchmark's peers are many and large, so only what needs them installs them. */
export const WITHOUT_BENCH = existsSync(join(root, 'apps/bench/package.json')) ? ['--filter=!./apps/bench'] : [];

export function pnpm(args, options) {
  run('npx', ['--yes', '--prefer-offline', manifest.packageManager, ...args], options);
}

export function turbo(args, options) {
  pnpm(['exec', 'turbo', 'run', ...args], { env: { TURBO_TELEMETRY_DISABLED: '1' }, ...options });
}

/** Installs from the lock file, unless that was already done for this lock file and this version of Node. */
export function install({ bench = false } = {}) {
  const stamp = join(root, 'node_modules', bench ? '.installed-with-bench' : '.installed');
  const lock = readFileSync(join(root, 'pnpm-lock.yaml'));
  const state = createHash('sha256').update(lock).update(process.versions.modules).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === state) return;
  // It reports on standard error, which leaves standard output to the program that was asked for.
  pnpm(['install', '--frozen-lockfile', ...(bench ? [] : WITHOUT_BENCH)], { stdio: ['inherit', 2, 2] });
  writeFileSync(stamp, state);
}

/** Brings dist/ up to date, in silence unless that fails. */
export function build() {
  turbo(['bundle'], { stdio: 'pipe' });
}
