import { readFileSync, statSync } from 'node:fs';
import { isDynamicPattern } from 'tinyglobby';

export const isTypeScript = (file: string) => /\.[cm]?tsx?$/.test(file);

export const kindOf = (path: string) => {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? (stats.isFile() ? 'file' : 'folder') : isDynamicPattern(path) ? 'glob' : undefined;
};

/** Told from the text, since importing a program's main file would start it. */
export function startsContainer(file: string): boolean {
  const code = readFileSync(file, 'utf8').replace(/^\s*(\/\/|\/?\*).*/gm, '');
  return /\bnew\s+(\w+\.)?Container\s*\(/.test(code) && /\.start\s*\(/.test(code);
}

export function hasDefaultExport(file: string): boolean {
  return /\bexport\s+default\b|\bas\s+default\b|\bmodule\.exports\s*=/.test(readFileSync(file, 'utf8'));
}
