import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ContainerOptions } from '@beanery/container';
import { glob, isDynamicPattern } from 'tinyglobby';

const SOURCE = /(?<!\.d|\.test|\.spec)\.[cm]?[jt]sx?$/;
const SKIPPED = ['**/node_modules/**', '**/test/**', '**/tests/**', '**/__tests__/**'];

export const isTypeScript = (file: string) => /\.[cm]?tsx?$/.test(file);

export const kindOf = (path: string) => {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? (stats.isFile() ? 'file' : 'folder') : isDynamicPattern(path) ? 'glob' : undefined;
};

/** The source files that a scan may import. What is wrong with `scan` is for the scan itself to report. */
export async function sourcesIn(scan: ContainerOptions['scan']): Promise<string[]> {
  const places = [scan ?? []].flat().map(String);
  const found = await Promise.all(
    places.map((place) => {
      const path = place.startsWith('file:') ? fileURLToPath(place) : place;
      const kind = kindOf(path);
      if (kind === 'folder') return glob('**/*', { cwd: path, absolute: true, ignore: SKIPPED });
      if (kind === 'glob') return glob(path, { absolute: true, ignore: ['**/node_modules/**'] });
      return kind === 'file' ? [resolve(path)] : [];
    }),
  );
  return found.flat().filter((file) => SOURCE.test(file));
}

/** Told from the text, since importing a program's main file would start it. */
export function startsContainer(file: string): boolean {
  const code = readFileSync(file, 'utf8').replace(/^\s*(\/\/|\/?\*).*/gm, '');
  return /\bnew\s+(\w+\.)?Container\s*\(/.test(code) && /\.start\s*\(/.test(code);
}

export function hasDefaultExport(file: string): boolean {
  return /\bexport\s+default\b|\bas\s+default\b|\bmodule\.exports\s*=/.test(readFileSync(file, 'utf8'));
}
