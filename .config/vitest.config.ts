import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { SkippedReporter } from '../packages/test-support/src/skipped-reporter.ts';
import { bundleForTests } from './bundle-for-tests.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const bundles = await bundleForTests(root);

export default defineConfig({
  root,
  esbuild: { target: 'es2022' },
  resolve: {
    alias: [
      { find: /^beanery$/, replacement: `${bundles}/packages/public/src/index.mjs` },
      { find: /^beanery\/(.+)$/, replacement: `${bundles}/packages/public/src/$1.mjs` },
      { find: /^@beanery\/([^/]+)$/, replacement: `${bundles}/packages/$1/src/index.mjs` },
    ],
  },
  test: {
    include: ['packages/*/test/**/*.test.ts'],
    setupFiles: [`${bundles}/packages/test-support/src/vitest-setup.mjs`],
    env: { TEST_BUNDLES: bundles },
    reporters: ['default', new SkippedReporter()],
    // Most of the time goes on waiting for processes, servers and leases.
    maxWorkers: Math.min(availableParallelism() + 1, 6),
    // Generous, because they only bound a hang: no test measures time.
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
