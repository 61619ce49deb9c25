import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Assets {
  script: string;
  style: string;
  icon: string;
}

const BROWSER = fileURLToPath(new URL('browser', import.meta.url));
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

/**
 * Bundles the browser code. Only the source runs this: the build replaces the module with its result,
 * so the published dashboard reads no file, and survives being bundled into an application.
 */
export async function loadAssets(): Promise<Assets> {
  const { Rolldown } = await import('tsdown');
  const { output } = await Rolldown.build({
    input: join(BROWSER, 'main.tsx'),
    platform: 'browser',
    tsconfig: join(BROWSER, 'tsconfig.json'),
    transform: { target: 'es2022' },
    write: false,
    output: { format: 'iife', minify: true, comments: false },
  });
  const sheets = readdirSync(join(BROWSER, 'styles')).sort();
  return {
    script: `/*!\n${licences()}*/\n${output[0].code}`,
    style: sheets.map((name) => read(BROWSER, 'styles', name)).join('\n'),
    icon: read(BROWSER, 'icon.svg'),
  };
}

function licences(): string {
  const folderOf = (name: string, from: string) =>
    createRequire(join(from, 'index.js'))
      .resolve(name)
      .replace(/[\\/]dist[\\/][^\\/]*$/, '');
  const dagre = folderOf('@dagrejs/dagre', BROWSER);
  const folders = {
    preact: folderOf('preact', BROWSER),
    '@dagrejs/dagre': dagre,
    '@dagrejs/graphlib': folderOf('@dagrejs/graphlib', dagre),
  };
  return Object.entries(folders)
    .map(([name, folder]) => `This file includes ${name}:\n\n${read(folder, 'LICENSE')}`)
    .join('\n');
}
