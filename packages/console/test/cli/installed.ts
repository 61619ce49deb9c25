import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launch, onEnd, tempDir } from '@beanery/test-support';
import { build } from 'tsdown';
import { beforeAll, expect } from 'vitest';
import builds from '../../../../.config/tsdown.config.ts';

export const checkout = fileURLToPath(new URL('../../../../', import.meta.url));
export const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));

/** Holds node_modules/beanery, built from the source as it is now. */
let home;

beforeAll(async () => {
  home = tempDir();
  const root = packageIn(home);
  await build({ ...builds[0], config: false, outDir: join(root, 'dist'), logLevel: 'error' });
  for (const path of ['package.json', manifest.bin.beanery]) cpSync(join(checkout, path), join(root, path));
  linkLibraries(home);
});

export const packageIn = (folder = home) => join(folder, 'node_modules/beanery');

/** Stands in for the registry, where better-sqlite3 would compile for minutes. */
export function linkLibraries(folder) {
  for (const name of [...Object.keys(manifest.dependencies), 'pg']) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(join(checkout, 'node_modules', name)), link, 'junction');
  }
}

/** A new folder with these files, in which `beanery` is the built package. */
export function project(files = {}) {
  const folder = tempDir();
  symlinkSync(join(home, 'node_modules'), join(folder, 'node_modules'), 'junction');
  write(folder, { 'package.json': '{ "type": "module" }', ...files });
  return folder;
}

export function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

export const commandFile = (folder = home) => join(packageIn(folder), manifest.bin.beanery);

/** Starts a program with none of the test runner's environment. */
export function startProgram(command, args, { cwd = tempDir(), env = {} } = {}) {
  const program = launch(command, args, { cwd, env: { PATH: process.env.PATH, TZ: 'UTC', ...env } });
  onEnd(program.destroy);
  return program;
}

export const start = (args, options) => startProgram(process.execPath, [commandFile(), ...args], options);

export async function resultOf(program) {
  const { code } = await program.exited;
  return { code, out: program.lines.join('\n'), err: program.errorLines.join('\n') };
}

export const beanery = (args, options) => resultOf(start(args, options));

/** Standard output of a command that must succeed. */
export async function output(args, options) {
  const { code, out, err } = await beanery(args, options);
  expect(code, err).toBe(0);
  return out;
}

export const json = async (args, options) => JSON.parse(await output([...args, '--json'], options));

/** Standard error of a command that must fail with this code, and without a stack trace. */
export async function refusal(code, args, options) {
  const result = await beanery(args, options);
  expect(result).toMatchObject({ code, out: '' });
  expect(result.err).not.toMatch(/^\s+at /m);
  return result.err;
}
