import { realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, printable, showDuration, systemClock } from '@beanery/core';
import { type Class, isClass } from '../tokens.ts';
import { isComponentClass } from './describe-component.ts';
import { abridged, type Problems } from './problems.ts';
import { findSources, SOURCE } from './sources.ts';

/** An import that takes longer is taken to be waiting for a module that is itself waiting for `start()`. */
const IMPORT_LIMIT = 30_000;

export interface Scan {
  /** Those that were imported. */
  readonly files: string[];
  /** Those that the files export. */
  readonly classes: Class[];
  /** False if a place could not be searched or a file not imported, so that classes may be missing. */
  readonly complete: boolean;
}

/** `starting` are modules that wait for the start, so that importing one would never end. */
export async function scanClasses(scan: unknown, starting: string[], problems: Problems): Promise<Scan> {
  const sources = await findSources(scan, problems);
  const { places } = sources;
  const passedOver = new Set([entryFile(), ...starting].flatMap((file) => (file ? [realPath(file)] : [])));
  const files = withoutTwins([...new Set(sources.files.map(realPath))], [...passedOver].some(isTypeScript));

  const imported = files.filter((each) => !passedOver.has(each));
  const classes = new Set<Class>();
  // Every file that imports a broken one fails with that one's error.
  const failures = new Map<string, string[]>();
  for (const file of imported) {
    try {
      for (const type of exportedClasses(await importInTime(file))) classes.add(type);
    } catch (error) {
      const reason = reasonOf(error) + adviceOn(file, error);
      failures.set(reason, [...(failures.get(reason) ?? []), printable(file)]);
    }
  }
  for (const [reason, failed] of failures) problems.add(`${abridged(failed)} could not be imported: ${reason}`);
  const isExplained = failures.size > 0 || (!sources.complete && places.length === 0);
  if (!isExplained && ![...classes].some(isComponentClass)) {
    problems.add(
      `The scan found no component. It looked in ${places.map(printable).join(', ') || 'no place'} (${files.length} source files).\n` +
        'Export each decorated class. Tests and the file that starts the container are passed over.',
    );
  }
  return { files: imported, classes: [...classes], complete: sources.complete && failures.size === 0 };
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
      const remedy = 'If it imports the module that awaits start(), remove that import.';
      failed(new Error(`it never finished loading; the limit is ${showDuration(IMPORT_LIMIT)}. ${remedy}`));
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

/** With its line breaks, and without the chain of files that CommonJS adds, which differs for each importer. */
function reasonOf(error: unknown): string {
  const message = messageOf(error).replace(/\nRequire stack:\n- (.*)[^]*/, ', required by $1');
  return message.trimEnd().split(/\r?\n/).map(printable).join('\n');
}

function adviceOn(file: string, error: unknown): string {
  const cannotRun = error instanceof SyntaxError || /^ERR_(UNKNOWN_FILE|UNSUPPORTED)/.test(String(Object(error).code));
  const isWrongImport = messageOf(error).includes('does not provide an export');
  if (!cannotRun || isWrongImport || !isTypeScript(file)) return '';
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
