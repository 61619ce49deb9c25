import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { printable, show } from '@beanery/core';
import { Problems } from './problems.ts';

export const SOURCE = /\.[cm]?[jt]sx?$/;
const NOT_CODE = /\.d\.[cm]?ts$|\.(test|spec|test-d|bench|config)\.[cm]?[jt]sx?$/;
const SKIPPED_FOLDERS = ['**/node_modules/**', '**/__tests__/**', '**/__mocks__/**', '**/test/**', '**/tests/**'];

export interface Sources {
  /** The folders, files and globs that could be searched. */
  readonly places: string[];
  readonly files: string[];
  /** False if some place could not be searched. */
  readonly complete: boolean;
}

/** The source files that the `scan` option names. */
export async function findSources(scan: unknown, problems = new Problems()): Promise<Sources> {
  const given = [scan].flat();
  const places: string[] = [];
  let files: string[] = [];
  for (const place of given.flatMap((each) => pathOf(each, problems) ?? [])) {
    const found = await filesAt(place, problems);
    if (!found) continue;
    places.push(place);
    files = files.concat(found);
  }
  return { places, files, complete: places.length === given.length };
}

function pathOf(place: unknown, problems: Problems): string | undefined {
  if ((place instanceof URL || typeof place === 'string') && String(place).startsWith('file:')) {
    try {
      return fileURLToPath(place);
    } catch {
      problems.add(`\`scan\` has the URL ${show(String(place))}, which names no local file. Give a path instead.`);
      return undefined;
    }
  }
  if (typeof place !== 'string' || place === '') {
    problems.add(
      `\`scan\` takes paths, globs and file URLs, not ${show(place instanceof URL ? place.protocol : place)}.`,
    );
    return undefined;
  }
  if (/^!(?!\()/.test(place) && !existsSync(place)) {
    problems.warn(`\`scan\` has ${show(place)}, but a leading ! excludes nothing. Name only what is to be deployed.`);
  }
  return resolve(place);
}

async function filesAt(place: string, problems: Problems): Promise<string[] | undefined> {
  const { glob, isDynamicPattern } = await import('tinyglobby');
  const exists = existsSync(place);
  if (exists && statSync(place).isFile()) return [place];

  // A folder that exists is no pattern, even if it is named "Program Files (x86)".
  const segments = place.split(/[\\/]/);
  const isPattern = (segment: string, index: number) =>
    segment !== '' && isDynamicPattern(segment) && !existsSync(segments.slice(0, index + 1).join('/'));
  const firstPattern = exists ? segments.length : segments.findIndex(isPattern);
  if (firstPattern < 0) {
    problems.add(
      `\`scan\` names ${printable(place)}, which does not exist. A relative path starts at the working folder.`,
    );
    return undefined;
  }
  // From the last plain folder, so that one named "test" above it does not hide everything.
  const cwd = `${segments.slice(0, firstPattern).join('/')}/`;
  const files = await glob(segments.slice(firstPattern).join('/') || '**/*', {
    cwd,
    absolute: true,
    ignore: SKIPPED_FOLDERS,
  });
  return files.filter((file) => SOURCE.test(file) && !NOT_CODE.test(file)).sort();
}
