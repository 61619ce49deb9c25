import { spawnSync } from 'node:child_process';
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
