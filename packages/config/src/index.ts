export type { Config } from './config.ts';
export type { ValueType } from './convert.ts';
export { InvalidConfigError, MissingKeyError } from './errors.ts';
export type { Synonyms } from './layer.ts';
export { type ConfigSource, loadConfig } from './load.ts';
export { isLinkName } from './platform.ts';
