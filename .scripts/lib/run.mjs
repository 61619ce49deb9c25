import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a command to its end, by default in the root. If it fails, so does this process. Returns piped output. */
export function run(command, args, { env, ...options } = {}) {
  // On Windows npm and npx are batch files, which only a shell can start.
  const shell = process.platform === 'win32' && /^np[mx]$/.test(command);
  const { status, signal, error, stdout, stderr } = spawnSync(command, shell ? args.map((arg) => `"${arg}"`) : args, {
    cwd: root,
    stdio: 'inherit',
    encoding: 'utf8',
    maxBuffer: Infinity,
    shell,
    env: { ...process.env, ...env },
    ...options,
  });
  if (status === 0) return stdout;
  const reason = error?.message ?? signal ?? `exit code ${status}`;
  console.error(`${stdout ?? ''}${stderr ?? ''}\nFailed (${reason}): ${command} ${args.join(' ')}`);
  process.exit(status || 1);
}

/** A folder outside the checkout. It is kept for inspection when this process fails. */
export function scratchFolder(name) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), `beanery-${name}-`)));
  process.on('exit', (code) => {
    if (code === 0) rmSync(folder, { recursive: true, force: true });
    else console.error(`The files of this run are in ${folder}`);
  });
  return folder;
}
