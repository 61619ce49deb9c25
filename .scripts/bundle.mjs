// Builds dist/. It is also `prepare`, so it must work under plain npm and keep standard output free for `npm pack`.
import { fileURLToPath } from 'node:url';
import { build } from 'tsdown';

await build({ config: fileURLToPath(new URL('../.config/tsdown.config.ts', import.meta.url)), logLevel: 'warn' });
