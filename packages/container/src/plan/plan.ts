import { type Config, loadConfig } from '@beanery/config';
import { show } from '@beanery/core';
import type { ContainerOptions, Provider } from '../options.ts';
import { isClass } from '../tokens.ts';
import { buildFaults } from './build-faults.ts';
import { Catalogue } from './catalogue.ts';
import type { Definition, Need } from './definitions.ts';
import { startOrder } from './order.ts';
import { Overlay } from './overlay.ts';
import { overlooked } from './overlooked.ts';
import { preflight } from './preflight.ts';
import { Problems } from './problems.ts';
import { Registry } from './registry.ts';
import { scanClasses } from './scan.ts';
import { readSettings, type Settings } from './settings.ts';
import { synonyms } from './synonyms.ts';
import { attachInterceptors, checkNames, describeInterceptors, resolveNeeds } from './wire.ts';

/** What may stand under `beanery` beside the container's settings. */
const OTHER_KEYS = ['beanery.components.', 'beanery.dashboard.token'];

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
  /** Set where no start follows, to find also what a start would refuse before it connects. */
  readonly preflight?: boolean;
}

/** Scan, describe, resolve, order. Rejects with every wiring fault in one DEPLOYMENT_FAILED. */
export async function planDeployment(options: ContainerOptions, context: PlanContext = {}): Promise<Plan> {
  const problems = new Problems();
  const listOf = <T>(key: string, given: T[] | undefined): T[] => {
    if (isList(given)) return given ?? [];
    problems.add(`\`${key}\` must be an array, not ${show(given)}.`);
    return [];
  };

  const config = await readConfig(options, problems);
  const own = new Overlay(config, 'beanery', problems, { eager: true });
  const settings = readSettings(options, own, problems, context.overrides !== undefined);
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
  if (scan?.complete === false || !isList(options.components) || !isList(options.providers)) catalogue.complete = false;
  catalogue.checkScanned(scanned);
  checkNames(catalogue.definitions, problems);
  // The keys may be those of a component that could not be read.
  if (catalogue.complete) overlay.reportStrays({ besides: catalogue.uncheckedKeys });

  const registry = new Registry(catalogue);
  // A configuration that could not be read may choose what is injected.
  const isExplained = (need: Need, found: Definition[]) =>
    found.length === 0 ? catalogue.mayHaveLost(need.token) : problems.configIsUnread;
  resolveNeeds(catalogue.definitions, registry, problems, isExplained);
  attachInterceptors(catalogue, interceptors.filter(isClass));
  const definitions = startOrder(catalogue.definitions, problems);
  if (context.preflight) await preflight(options, settings, catalogue.definitions, problems);
  problems.throwIfAny();
  for (const warning of config.nearMisses()) problems.warn(warning);
  for (const warning of config.nearVariables('beanery', [...own.asked, ...OTHER_KEYS], synonyms))
    problems.warn(warning);
  for (const warning of buildFaults(definitions)) problems.warn(warning);
  if (scan) for (const warning of overlooked(scan, catalogue.named)) problems.warn(warning);
  return { settings, definitions, registry, warnings: [...problems.warnings] };
}

function isList(given: unknown): boolean {
  return given === undefined || Array.isArray(given);
}

/** Without its file the rest is still checked. */
async function readConfig({ config }: ContainerOptions, problems: Problems): Promise<Config> {
  try {
    return await loadConfig(config);
  } catch (error) {
    problems.addError(undefined, error);
    problems.configIsUnread = true;
    return loadConfig(undefined);
  }
}
