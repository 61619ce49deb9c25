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
    // Generous, because they only bound a hang: no test measures time.
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
