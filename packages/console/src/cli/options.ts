import { loadConfig } from '@beanery/config';
import { DEFAULT_STORE_URL } from '@beanery/store';
import { type Command, InvalidArgumentError as BadOption, Option } from 'commander';
import { DEFAULT_PAGE_SIZE, openOperations, type Operations } from '../operations/index.ts';

export interface StoreFlags {
  store?: string;
  name?: string;
  config?: string;
}

export interface PageFlags {
  limit: number;
  after?: string;
}

export const jsonOption = () => new Option('--json', 'print JSON');
export const yesOption = () => new Option('-y, --yes', 'do not ask first');

/** A parser for an option's value. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new BadOption(`Give a whole number from ${min} to ${max}.`);
  };
}

/** An unset shell variable must not stand for the default. */
export function notEmpty(text: string): string {
  if (text.trim() === '') throw new BadOption('It must not be empty.');
  return text;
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

export function withPageOptions(command: Command): Command {
  return command
    .option('--limit <n>', 'how many to list', wholeNumber(1, 1000), DEFAULT_PAGE_SIZE)
    .option('--after <cursor>', 'continue where the page before ended', notEmpty);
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
  action: (operations: Operations, flags: Flags & { json?: boolean }, ...given: Arguments) => Promise<void>,
) {
  return async function (this: Command): Promise<void> {
    const flags = this.optsWithGlobals<Flags & StoreFlags & Record<string, unknown>>();
    const operations = await openOperations(await chooseStore(flags), { readOnly: access === 'read' });
    try {
      await action(operations, flags as Flags & { json?: boolean }, ...(this.processedArgs as Arguments));
    } finally {
      await operations.close();
    }
  };
}

/** Adds the subcommand that runs when none is named. It must not take a misspelt one for its own argument. */
export function defaultCommand(parent: Command, name: string): Command {
  return parent
    .command(name, { isDefault: true })
    .allowExcessArguments()
    .hook('preAction', (command) => {
      const [stray] = command.args;
      const known = parent.commands.map((each) => each.name()).join(', ');
      if (stray !== undefined) command.error(`error: unknown command '${stray}'. The commands are ${known}.`);
    });
}

/** For a command that takes either ids, or an option that stands for many. */
export function requireOneChoice(command: Command, option: string, description: string): Command {
  return command.option(`--${option} <name>`, description, notEmpty).hook('preAction', () => {
    if (command.args.length > 0 === (command.getOptionValue(option) !== undefined)) {
      command.error(`error: give either ids or --${option} <name>`);
    }
  });
}
