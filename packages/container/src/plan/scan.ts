import { realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf, printable, show, systemClock } from '@beanery/core';
import { type Class, isClass } from '../tokens.ts';
import { isComponentClass } from './describe-component.ts';
import type { Problems } from './problems.ts';

const SOURCE = /\.[cm]?[jt]sx?$/;
const NOT_CODE = /\.d\.[cm]?ts$|\.(test|spec|test-d|bench|config)\.[cm]?[jt]sx?$/;
const SKIPPED_FOLDERS = ['**/node_modules/**', '**/__tests__/**', '**/__mocks__/**', '**/test/**', '**/tests/**'];
/** An import that takes longer is taken to be waiting for a module that is itself waiting for `start()`. */
const IMPORT_LIMIT = 30_000;

export interface Scan {
  /** Those that were imported. */
  readonly files: string[];
  /** Those that the files export. */
  readonly classes: Class[];
}

/** `starting` are modules that wait for the start, so that importing one would never end. */
export async function scanClasses(scan: unknown, starting: string[], problems: Problems): Promise<Scan> {
  const places = [scan].flat().flatMap((place) => pathOf(place, problems));
  const passedOver = new Set([entryFile(), ...starting].flatMap((file) => (file ? [realPath(file)] : [])));
  const listed = await Promise.all(places.map((place) => filesAt(place, problems)));
  const files = withoutTwins([...new Set(listed.flat().map(realPath))], [...passedOver].some(isTypeScript));

  const imported = files.filter((each) => !passedOver.has(each));
  const classes = new Set<Class>();
  let allLoaded = true;
  for (const file of imported) {
    try {
      for (const type of exportedClasses(await importInTime(file))) classes.add(type);
    } catch (error) {
      allLoaded = false;
      problems.add(`${printable(file)} could not be imported: ${printable(messageOf(error))}${adviceOn(file, error)}`);
    }
  }
  if (allLoaded && ![...classes].some(isComponentClass)) {
    problems.add(
      `The scan found no component. It looked in ${places.map(printable).join(', ') || 'no place'} (${files.length} source files).\n` +
        'Export each decorated class. Tests and the file that starts the container are passed over.',
    );
  }
  return { files: imported, classes: [...classes] };
}

function pathOf(place: unknown, problems: Problems): string[] {
  const isFileUrl = (place instanceof URL || typeof place === 'string') && String(place).startsWith('file:');
  if (isFileUrl) return [fileURLToPath(place)];
  if (typeof place === 'string' && place !== '') return [resolve(place)];
  problems.add(
    `\`scan\` takes paths, globs and file URLs, not ${show(place instanceof URL ? place.protocol : place)}.`,
  );
  return [];
}

async function filesAt(place: string, problems: Problems): Promise<string[]> {
  const { glob, isDynamicPattern } = await import('tinyglobby');
  const found = statSync(place, { throwIfNoEntry: false });
  if (found?.isFile()) return [place];

  const segments = place.split(/[\\/]/);
  const firstPattern = found ? segments.length : segments.findIndex((each) => each !== '' && isDynamicPattern(each));
  if (firstPattern < 0) {
    problems.add(
      `\`scan\` names ${printable(place)}, which does not exist. A relative path starts at the working folder.`,
    );
    return [];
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

/** Where a source and its compiled form lie side by side, keeps the one in the language that is running. */
function withoutTwins(files: string[], runsTypeScript: boolean): string[] {
  const stem = (file: string) => file.replace(SOURCE, '');
  const preferred = new Set(files.filter((file) => isTypeScript(file) === runsTypeScript).map(stem));
  return files.filter((file) => isTypeScript(file) === runsTypeScript || !preferred.has(stem(file)));
}

function importInTime(file: string): Promise<Record<string, unknown>> {
  return new Promise((loaded, failed) => {
    const alarm = systemClock.at(systemClock.now() + IMPORT_LIMIT, () => {
      failed(new Error('it never finished loading. If it imports the module that awaits start(), remove that import.'));
    });
    import(/* @vite-ignore */ pathToFileURL(file).href).then(loaded, failed).finally(() => alarm.cancel());
  });
}

function exportedClasses(module: Record<string, unknown>): Class[] {
  // The exports of a CommonJS module may show only under `default`.
  const { default: main } = module;
  const isPlain = typeof main === 'object' && main !== null && Object.getPrototypeOf(main) === Object.prototype;
  return [...Object.values(module), ...(isPlain ? Object.values(main) : [])].filter(isClass);
}

function adviceOn(file: string, error: unknown): string {
  const cannotRun = error instanceof SyntaxError || /^ERR_(UNKNOWN_FILE|UNSUPPORTED)/.test(String(Object(error).code));
  if (!cannotRun || !isTypeScript(file)) return '';
  return '\nRun TypeScript with tsx, or scan the compiled JavaScript. Under vitest, list the classes in `components`.';
}

function entryFile(): string | undefined {
  const [, entry] = process.argv;
  try {
    return entry && createRequire(resolve(entry)).resolve(resolve(entry));
  } catch {
    return entry;
  }
}

function realPath(file: string): string {
  return statSync(file, { throwIfNoEntry: false }) ? realpathSync(file) : file;
}

function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file);
}
