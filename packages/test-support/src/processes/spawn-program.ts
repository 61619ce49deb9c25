import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { onEnd } from '../cleanup.ts';
import { launch, type Program } from './launch.ts';

export interface ProgramOptions {
  args?: string[];
  /** Added to this process's environment. */
  env?: NodeJS.ProcessEnv;
  cwd?: string;
}

const TSCONFIG = fileURLToPath(new URL('../../../../tsconfig.base.json', import.meta.url));

/** Runs a TypeScript file in a process of its own, in which `beanery` and `@beanery/*` are the source. */
export function spawnProgram(file: URL | string, { args = [], env, cwd }: ProgramOptions = {}): Program {
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
  const path = String(file).startsWith('file:') ? fileURLToPath(file) : String(file);
  const program = launch(process.execPath, ['--import', tsx, path, ...args], {
    cwd,
    env: { ...process.env, TSX_TSCONFIG_PATH: TSCONFIG, ...env },
  });
  onEnd(program.destroy);
  return program;
}
