import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export interface Manifest {
  name: string;
  version: string;
  files: string[];
  bin: { beanery: string };
  dependencies: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The copy of Beanery that this command belongs to. */
export class Installation {
  readonly root: string;
  readonly manifest: Manifest;
  /** Holds the modules that users import. */
  readonly modules: string;

  constructor(entry: URL) {
    this.modules = dirname(fileURLToPath(entry));
    this.root = findUp(this.modules, 'package.json', (file) => readManifest(file).name === 'beanery')!;
    this.manifest = readManifest(join(this.root, 'package.json'));
  }

  /**
   * Decorators and tokens only work with the copy that the user's code imports. If that is another, as when this one
   * is installed globally, its command takes over and ends the process.
   */
  async deferToCopyIn(folder: string): Promise<void> {
    let file: string;
    try {
      file = createRequire(join(folder, 'any.js')).resolve('beanery/package.json');
    } catch {
      // Importing the user's files will say that it is missing.
      return;
    }
    if (realpathSync(dirname(file)) === realpathSync(this.root)) return;
    await import(/* @vite-ignore */ pathToFileURL(join(dirname(file), readManifest(file).bin.beanery)).href);
    await new Promise(() => {});
  }
}

/** The nearest folder, from `folder` upwards, that has such a file. */
export function findUp(folder: string, name: string, fits = (_file: string) => true): string | undefined {
  const file = join(folder, name);
  if (existsSync(file) && fits(file)) return folder;
  return dirname(folder) === folder ? undefined : findUp(dirname(folder), name, fits);
}

function readManifest(file: string): Manifest {
  return JSON.parse(readFileSync(file, 'utf8')) as Manifest;
}
