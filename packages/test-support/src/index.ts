export { chromiumPath } from './chromium.ts';
export { onEnd } from './cleanup.ts';
export { spawnProgram } from './processes/spawn-program.ts';
export { recordingLogger } from './recording-logger.ts';
export { seededRandom } from './seeded-random.ts';
export * from './servers/index.ts';
export { openSqlite } from './sqlite.ts';
export { freshStore, type StoreKind, STORES } from './stores.ts';
export { eventually, signal } from './waiting.ts';
