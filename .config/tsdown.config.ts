import { fileURLToPath } from 'node:url';
import { defineConfig, type Rolldown, type UserConfig } from 'tsdown';
import { loadAssets } from '../packages/console/src/dashboard/assets.ts';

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

/** Replaces the module that bundles the dashboard's browser code with what it makes. */
const dashboardAssets: Rolldown.Plugin = {
  name: 'dashboard-assets',
  load: {
    filter: { id: /[\\/]dashboard[\\/]assets\.ts$/ },
    handler: async () => `export const loadAssets = async () => (${JSON.stringify(await loadAssets())});`,
  },
};

export default defineConfig([
  // Errors take their `name` from their class, so the bundler must keep it.
  { ...library, dts: false, plugins: [dashboardAssets], outputOptions: { chunkFileNames, keepNames: true } },
  // A build of their own, because keepNames would make the declarations import its helper.
  // Eager, because file by file the plugin emits nothing for some of the other packages' files.
  { ...library, dts: { emitDtsOnly: true, eager: true }, outputOptions: { chunkFileNames } },
]);
