import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { printable, show } from '@beanery/core';
import { Config } from './config.ts';
import { InvalidConfigError } from './errors.ts';
import { readText } from './file-text.ts';
import { readEnv } from './formats/env.ts';
import { readJson } from './formats/json.ts';
import { readObject } from './formats/object.ts';
import { readYaml } from './formats/yaml.ts';
import type { Layer } from './layer.ts';
import { Origin } from './origin.ts';
import { Settings } from './settings.ts';
import { Variables } from './variables.ts';

/** A JSON, YAML or .env file, or the values themselves. */
export type ConfigSource = string | URL | Record<string, unknown>;

type Environment = Readonly<Record<string, string | undefined>>;

/** Reads the source and lays the environment over it. Later changes to either are not seen. */
export async function loadConfig(source: ConfigSource | undefined, env: Environment = process.env): Promise<Config> {
  const variables = Object.entries(env).flatMap(([name, value]) => (value === undefined ? [] : [{ name, value }]));
  return new Config(new Variables('the environment', variables), source === undefined ? undefined : await load(source));
}

async function load(source: ConfigSource): Promise<Layer> {
  if (typeof source === 'string' || source instanceof URL) return loadFile(toPath(source));
  if (typeof source !== 'object' || source === null || Symbol.iterator in source || source instanceof Promise) {
    const given = typeof source === 'object' && source !== null ? 'a list, a Map or a promise' : show(source);
    throw new InvalidConfigError(`config must be a path, a file URL or a plain object of settings, not ${given}.`);
  }
  const origin = new Origin('the config object');
  return new Settings(readObject(source, origin), origin);
}

async function loadFile(path: string): Promise<Layer> {
  const origin = new Origin(printable(path));
  const name = basename(path).toLowerCase();
  if (/\.jsonc?$/.test(name))
    return new Settings(await readJson(await readText(path, origin), origin), origin, { typed: true });
  if (/\.ya?ml$/.test(name)) return new Settings(await readYaml(await readText(path, origin), origin), origin);
  if (/\.env($|\.)/.test(name)) return new Variables(origin.name, await readEnv(await readText(path, origin), origin));
  throw origin.fault(undefined, 'the name does not tell the format. End it in .json, .yaml, .yml or .env.');
}

/** What is plainly no path is not shown, since it may hold a password. */
function toPath(source: string | URL): string {
  if (typeof source === 'string' && !/^(file:|[a-z][a-z\d+.-]+:\/\/)/i.test(source)) {
    if (source !== '' && !/^\s*\{|\n|^\w+=/.test(source)) return resolve(source);
    throw new InvalidConfigError(
      'config is text that is no path. Give the path of a file, or the settings as an object.',
    );
  }
  try {
    return fileURLToPath(source);
  } catch {
    throw new InvalidConfigError('config is a URL that names no local file. Give a path or a file: URL.');
  }
}
