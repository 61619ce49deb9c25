import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { SkippedReporter } from '../packages/test-support/src/skipped-reporter.ts';

const root = fileURLToPath(new URL('..', import.meta.url));

export default defineConfig({
  root,
  esbuild: { target: 'es2022' },
  resolve: {
    alias: [
      { find: /^beanery$/, replacement: `${root}packages/public/src/index.ts` },
      { find: /^beanery\/(.+)$/, replacement: `${root}packages/public/src/$1.ts` },
      { find: /^@beanery\/([^/]+)$/, replacement: `${root}packages/$1/src/index.ts` },
    ],
  },
  test: {
    include: ['packages/*/test/**/*.test.ts'],
    setupFiles: ['packages/test-support/src/vitest-setup.ts'],
    reporters: ['default', new SkippedReporter()],
    // Most of the time goes on waiting for processes, servers and leases.
    maxWorkers: Math.min(availableParallelism() + 1, 6),
    // Generous, because they only bound a hang: no test measures time.
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
