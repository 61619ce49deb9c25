import { type Config, loadConfig } from '@beanery/config';
import { show } from '@beanery/core';
import type { ContainerOptions, Provider } from '../options.ts';
import { isClass } from '../tokens.ts';
import { Catalogue } from './catalogue.ts';
import type { Definition } from './definitions.ts';
import { startOrder } from './order.ts';
import { Overlay } from './overlay.ts';
import { overlooked } from './overlooked.ts';
import { Problems } from './problems.ts';
import { Registry } from './registry.ts';
import { scanClasses } from './scan.ts';
import { readSettings, type Settings } from './settings.ts';
import { attachInterceptors, checkNames, describeInterceptors, resolveNeeds } from './wire.ts';

/** A deployment that has been checked and ordered. Nothing has been constructed or opened. */
export interface Plan {
  readonly settings: Settings;
  /** In start order. */
  readonly definitions: Definition[];
  readonly registry: Registry;
  readonly warnings: string[];
}

export interface PlanContext {
  /** Modules that are waiting for the start, and so cannot be imported. */
  readonly starting?: string[];
  /** Set for a test: providers that replace what is deployed. */
  readonly overrides?: Provider[];
}

/** Scan, describe, resolve, order. Rejects with every wiring fault in one DEPLOYMENT_FAILED. */
export async function planDeployment(options: ContainerOptions, context: PlanContext = {}): Promise<Plan> {
  const problems = new Problems();
  const listOf = <T>(key: string, given: T[] | undefined): T[] => {
    if (given === undefined || Array.isArray(given)) return given ?? [];
    problems.add(`\`${key}\` must be an array, not ${show(given)}.`);
    return [];
  };

  const config = await readConfig(options, problems);
  const settings = readSettings(options, config, problems, context.overrides !== undefined);
  const scan =
    options.scan === undefined ? undefined : await scanClasses(options.scan, context.starting ?? [], problems);
  const scanned = scan?.classes ?? [];

  const overlay = new Overlay(config, 'beanery.components', problems);
  const overrides = listOf('overrides', context.overrides);
  const interceptors = listOf('interceptors', options.interceptors);
  const catalogue = new Catalogue({ settings, config, overlay, problems }, overrides);
  for (const type of listOf('components', options.components)) catalogue.addListed(type);
  catalogue.addScanned(scanned);
  listOf('providers', options.providers).forEach((each, index) => catalogue.addProvider(each, `providers[${index}]`));
  overrides.forEach((each, index) => catalogue.addOverride(each, `overrides[${index}]`));
  describeInterceptors(catalogue, interceptors, problems);
  catalogue.checkScanned(scanned);
  checkNames(catalogue.definitions, problems);
  overlay.reportStrays({ besides: catalogue.uncheckedKeys });

  const registry = new Registry(catalogue);
  resolveNeeds(catalogue.definitions, registry, problems);
  attachInterceptors(catalogue, interceptors.filter(isClass));
  const definitions = startOrder(catalogue.definitions, problems);
  problems.throwIfAny();
  if (scan) for (const warning of overlooked(scan, catalogue.named)) problems.warn(warning);
  return { settings, definitions, registry, warnings: [...problems.warnings] };
}

/** Without its file the rest is still checked, though settings that the file holds will be reported as missing. */
async function readConfig({ config }: ContainerOptions, problems: Problems): Promise<Config> {
  try {
    return await loadConfig(config);
  } catch (error) {
    problems.addError(undefined, error);
    return loadConfig(undefined);
  }
}
