import { fileURLToPath } from 'node:url';
import { defineConfig, type UserConfig } from 'tsdown';

const chunkFileNames = 'chunks/[name]-[hash].js';

const library = {
  cwd: fileURLToPath(new URL('..', import.meta.url)),
  // All subpaths together, so that they share chunks and each class exists once.
  entry: ['packages/public/src/*.ts'],
  // Its paths find the workspace packages where plain npm has made no links, as in an install from git.
  tsconfig: '.config/tsconfig.build.json',
  outDir: 'dist',
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  // Every library stays outside, so importing one that the root manifest lacks fails the build.
  deps: { onlyBundle: [] },
  inputOptions: {
    onLog(level, log, report) {
      report(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
    },
  },
  checks: { pluginTimings: false },
  report: false,
} satisfies UserConfig;

export default defineConfig([
  // Errors take their `name` from their class, so the bundler must keep it.
  { ...library, dts: false, outputOptions: { chunkFileNames, keepNames: true } },
  // A build of their own, because keepNames would make the declarations import its helper.
  // Eager, because file by file the plugin emits nothing for some of the other packages' files.
  { ...library, dts: { emitDtsOnly: true, eager: true }, outputOptions: { chunkFileNames } },
]);
