import { dirname, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Container, type ContainerOptions, findSources, type Plan, planDeployment } from '@beanery/container';
import { IllegalStateError, InvalidArgumentError, messageOf, printable, show } from '@beanery/core';
import type { Command } from 'commander';
import type { Installation } from '../installation.ts';
import { notEmpty } from '../options.ts';
import { type StoreFlags, withStoreOptions } from '../store.ts';
import { note } from '../terminal/output.ts';
import { hasDefaultExport, isTypeScript, kindOf, startsContainer } from './files.ts';
import { enableTypeScript } from './typescript.ts';

export interface ProjectFlags extends StoreFlags {
  broker?: string;
}

export interface Project {
  readonly options: ContainerOptions;
  /** Main files among those scanned, which must not be imported. */
  readonly passedOver: string[];
  readonly plan: Plan;
}

const SHARE_OPTIONS =
  "To use its container's options, make them the default export of a file of their own, and name that file.";

export function withProjectOptions(command: Command): Command {
  command.argument(
    '<path...>',
    'folders, files or globs of components, or a file whose default export is the options of a container',
    (path, paths: string[] = []) => [...paths, notEmpty(path)],
  );
  return withStoreOptions(command, '"app"').option(
    '-b, --broker <url>',
    'amqp://… (default: BEANERY_BROKER, the configuration, or none)',
    notEmpty,
  );
}

/** Imports the user's code and checks the deployment. Nothing is constructed, and no store is opened. */
export async function loadProject(
  paths: string[],
  flags: ProjectFlags,
  installation: Installation,
  { preflight = false } = {},
): Promise<Project> {
  const missing = paths.find((path) => kindOf(path) === undefined);
  if (missing)
    throw new InvalidArgumentError(`${printable(resolve(missing))} does not exist. Name a folder, a file or a glob.`);
  const folder = kindOf(paths[0]!) === 'folder' ? resolve(paths[0]!) : dirname(resolve(paths[0]!));
  await installation.deferToCopyIn(folder);

  // A container ranks the environment above its configuration, and that above its options. Flags come before all.
  for (const key of ['store', 'broker', 'name'] as const) {
    if (flags[key] !== undefined) process.env[`BEANERY_${key.toUpperCase()}`] = flags[key];
  }
  const prepare = async (scan: ContainerOptions['scan']) => {
    // What is wrong with `scan` is for the plan to report.
    const { files } = await findSources(scan ?? []);
    if (files.some(isTypeScript)) await enableTypeScript(folder, installation);
    return files;
  };

  return withStartsRefused(async () => {
    await prepare(paths);
    const given = paths.length === 1 && kindOf(paths[0]!) === 'file' ? await optionsIn(paths[0]!) : undefined;
    const options = { ...(given ?? { scan: paths }), ...(flags.config !== undefined && { config: flags.config }) };
    const passedOver = (await prepare(options.scan)).filter(startsContainer);
    try {
      return { options, passedOver, plan: await planDeployment(options, { starting: passedOver, preflight }) };
    } catch (error) {
      const mains = given ? [] : passedOver.map((file) => relative('', file));
      if (mains.length > 0) note(`Passed over ${mains.join(', ')}, which starts a container itself. ${SHARE_OPTIONS}`);
      throw error;
    }
  });
}

/** Undefined for a file of components. */
async function optionsIn(file: string): Promise<ContainerOptions | undefined> {
  if (startsContainer(file) && !hasDefaultExport(file)) {
    throw new InvalidArgumentError(
      `${show(file)} starts a container itself. Name the folder of its components. ${SHARE_OPTIONS}`,
    );
  }
  let exported: unknown;
  try {
    exported = (await import(/* @vite-ignore */ pathToFileURL(file).href)).default;
  } catch (cause) {
    throw new InvalidArgumentError(`${show(file)} could not be imported: ${messageOf(cause)}`, { cause });
  }
  // What was compiled to CommonJS has all its exports under `default`.
  if (Object(exported).__esModule) exported = Object(exported).default;
  const isObject = typeof exported === 'object' && exported !== null;
  if (!isObject || Object.values(exported!).some((value) => typeof value === 'function')) return undefined;
  const options = exported as ContainerOptions;
  return options.scan === undefined && options.components === undefined ? { ...options, scan: file } : options;
}

/** For a main file that its text does not give away. */
async function withStartsRefused<Value>(load: () => Promise<Value>): Promise<Value> {
  const { start } = Container.prototype;
  Container.prototype.start = () => {
    throw new IllegalStateError('It starts a container as it loads. Name a folder that holds only components.');
  };
  try {
    return await load();
  } finally {
    Container.prototype.start = start;
  }
}
