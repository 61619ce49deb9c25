import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { onEnd } from '../cleanup.ts';
import { launch, type Program } from './launch.ts';

export interface ProgramOptions {
  args?: string[];
  /** Added to this process's environment. */
  env?: NodeJS.ProcessEnv;
  cwd?: string;
}

const ROOT = fileURLToPath(new URL('../../../../', import.meta.url));

/** Runs a TypeScript file in a process of its own, in which `beanery` and `@beanery/*` are the source. */
export function spawnProgram(file: URL | string, { args = [], env, cwd }: ProgramOptions = {}): Program {
  const path = String(file).startsWith('file:') ? fileURLToPath(file) : String(file);
  const program = launch(process.execPath, [...(bundled(path) ?? underTsx(path)), ...args], {
    cwd,
    env: { ...process.env, TSX_TSCONFIG_PATH: join(ROOT, 'tsconfig.base.json'), ...env },
  });
  onEnd(program.destroy);
  return program;
}

/** vitest's configuration bundles the files in folders named `programs`, which then start many times faster. */
function bundled(path: string): string[] | undefined {
  const { TEST_BUNDLES } = process.env;
  const bundle = TEST_BUNDLES && join(TEST_BUNDLES, relative(ROOT, path).replace(/\.ts$/, '.mjs'));
  return bundle && existsSync(bundle) ? [bundle] : undefined;
}

function underTsx(path: string): string[] {
  return ['--import', pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href, path];
}
