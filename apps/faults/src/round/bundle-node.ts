import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tempDir } from '@beanery/test-support';

const esbuild = createRequire(import.meta.resolve('tsx'))('esbuild') as { build(options: object): Promise<unknown> };

/** Gives the path of the node's program as plain JavaScript. Under tsx, each restart would take several times as long. */
export async function bundleNode(): Promise<string> {
  const outfile = join(tempDir(), 'node.mjs');
  const beanery = fileURLToPath(import.meta.resolve('beanery'));
  await esbuild.build({
    entryPoints: [fileURLToPath(new URL('../node/main.ts', import.meta.url))],
    alias: { beanery },
    external: [beanery],
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'es2022',
    outfile,
  });
  return outfile;
}
