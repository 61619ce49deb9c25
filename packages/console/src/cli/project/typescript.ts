import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { findUp, type Installation } from '../installation.ts';

let registered = false;

/** Lets `import` and `require` load TypeScript, by the tsconfig.json nearest to `folder`. */
export async function enableTypeScript(folder: string, installation: Installation): Promise<void> {
  if (registered) return;
  registered = true;
  const project = findUp(folder, 'tsconfig.json');
  // The one setting that both of tsx's loaders read.
  if (project) process.env.TSX_TSCONFIG_PATH ??= join(project, 'tsconfig.json');

  const { extensions } = createRequire(import.meta.url);
  const loadNatively = extensions['.js'];
  (await import('tsx/cjs/api')).register();
  (await import('tsx/esm/api')).register();
  // For a CommonJS project tsx would compile a second copy of Beanery, whose classes this one would not know.
  const loadCompiled = extensions['.js'];
  extensions['.js'] = (module, file) =>
    (file.startsWith(installation.modules + sep) ? loadNatively : loadCompiled)(module, file);
}
