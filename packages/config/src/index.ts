export type { Config } from './config.ts';
export type { ValueType } from './convert.ts';
export { InvalidConfigError } from './errors.ts';
export { type ConfigSource, loadConfig } from './load.ts';
