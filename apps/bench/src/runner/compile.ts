import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const SIDE_ENTRY = fileURLToPath(new URL('../../dist/side.js', import.meta.url));

/** Compiles what the measured processes run, so that no loader runs inside them. Packages stay as they are installed. */
export async function compile(): Promise<void> {
  await build({
    absWorkingDir: fileURLToPath(new URL('../..', import.meta.url)),
    entryPoints: ['src/side.ts', 'src/programs/*.ts'],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    logLevel: 'error',
  });
}
