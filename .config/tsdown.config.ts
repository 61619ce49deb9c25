import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsdown';

const root = fileURLToPath(new URL('..', import.meta.url));

export default defineConfig({
  cwd: root,
  // One build for all subpaths, so that they share chunks and each class exists once.
  entry: ['packages/public/src/*.ts'],
  // Its paths find the workspace packages where plain npm has made no links, as in an install from git.
  tsconfig: '.config/tsconfig.build.json',
  outDir: 'dist',
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  // One program of all sources; file by file, the plugin emits nothing for some of the other packages' files.
  dts: { eager: true },
  // Every library stays outside, so importing one that the root manifest lacks fails the build.
  deps: { onlyBundle: [] },
  // Errors take their `name` from their class.
  outputOptions: { keepNames: true, chunkFileNames: 'chunks/[name]-[hash].js' },
  checks: { pluginTimings: false },
  inputOptions: {
    onLog(level, log, report) {
      report(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
    },
  },
  report: false,
});
