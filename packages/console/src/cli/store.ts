import { loadConfig } from '@beanery/config';
import { DEFAULT_STORE_URL } from '@beanery/store';
import type { Command } from 'commander';
import { openOperations, type Operations } from '../operations/index.ts';
import { notEmpty } from './options.ts';

export interface StoreFlags {
  store?: string;
  name?: string;
  config?: string;
}

export function withStoreOptions(command: Command, nameDefault = 'the only one in the store, or "app"'): Command {
  const fallback = `BEANERY_STORE, the configuration, or ${DEFAULT_STORE_URL}`;
  return command
    .option('-s, --store <url>', `sqlite:PATH or postgres://… (default: ${fallback})`, notEmpty)
    .option(
      '-n, --name <name>',
      `the application (default: BEANERY_NAME, the configuration, or ${nameDefault})`,
      notEmpty,
    )
    .option('-c, --config <file>', "the application's JSON, YAML or .env configuration", notEmpty);
}

/** Finds the store as the application does, but that the flags come first. */
export async function chooseStore(flags: StoreFlags): Promise<{ store: string; name?: string }> {
  const config = await loadConfig(flags.config);
  return {
    store: flags.store ?? config.read('beanery.store', 'string') ?? DEFAULT_STORE_URL,
    name: flags.name ?? config.read('beanery.name', 'string'),
  };
}

/** Makes the action of a command that works on a store. It gets the command's arguments and all its flags. */
export function onStore<Flags, Arguments extends unknown[] = []>(
  access: 'read' | 'write',
  action: (operations: Operations, flags: Flags, ...given: Arguments) => Promise<void>,
) {
  return async function (this: Command): Promise<void> {
    const flags = this.optsWithGlobals<Flags & StoreFlags & Record<string, unknown>>();
    const operations = await openOperations(await chooseStore(flags), { readOnly: access === 'read' });
    try {
      await action(operations, flags, ...(this.processedArgs as Arguments));
    } finally {
      await operations.close();
    }
  };
}
