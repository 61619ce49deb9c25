// Loading the source file by file takes each test file and each spawned program seconds, so a run bundles it once.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { globSync } from 'tinyglobby';

const ENTRIES = [
  'packages/*/src/index.ts',
  'packages/public/src/*.ts',
  'packages/test-support/src/vitest-setup.ts',
  'packages/*/test/**/programs/*.ts',
];

// The copy that tsx uses, so that a program is compiled the same with either.
const esbuild = createRequire(createRequire(import.meta.url).resolve('tsx'))('esbuild');

/** Some modules find files beside themselves. */
const originalUrls = {
  name: 'original-urls',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))),
      loader: 'ts',
    }));
  },
};

/** Gives a folder, gone when this process ends, that has each entry as an .mjs file at its path from `root`. */
export async function bundleForTests(root) {
  const cache = join(root, 'node_modules/.cache');
  mkdirSync(cache, { recursive: true });
  const outdir = mkdtempSync(join(cache, 'tests-'));
  process.on('exit', () => rmSync(outdir, { recursive: true, force: true }));

  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  await esbuild.build({
    absWorkingDir: root,
    entryPoints: globSync(ENTRIES, { cwd: root, ignore: '**/node_modules' }),
    tsconfig: 'tsconfig.base.json',
    // inversify alone is hundreds of files.
    external: Object.keys({ ...dependencies, ...devDependencies }).filter((name) => name !== 'inversify'),
    plugins: [originalUrls],
    bundle: true,
    // So that each class exists once.
    splitting: true,
    keepNames: true,
    sourcemap: true,
    platform: 'node',
    format: 'esm',
    target: 'es2022',
    // For the CommonJS libraries that a program brings with it.
    banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
    outdir,
    outbase: root,
    outExtension: { '.js': '.mjs' },
  });
  return outdir;
}
