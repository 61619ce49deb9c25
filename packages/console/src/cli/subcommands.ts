import type { Command } from 'commander';
import { DEFAULT_PAGE_SIZE, type Page } from '../operations/index.ts';
import { notEmpty, wholeNumber } from './options.ts';
import { note } from './terminal/output.ts';
import { type Cell, printTable } from './terminal/table.ts';
import { quoted } from './terminal/wording.ts';

export interface PageFlags {
  limit: number;
  after?: string;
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

/** Each id once. A mistyped one fails the command, through `find`, before it has changed anything. */
export async function existing(given: string[], find: (id: string) => Promise<unknown>): Promise<string[]> {
  const ids = [...new Set(given)];
  for (const id of ids) await find(id);
  return ids;
}

export function withPageOptions(command: Command): Command {
  return command
    .option('--limit <n>', 'how many to list', wholeNumber(1, 1000), DEFAULT_PAGE_SIZE)
    .option('--after <cursor>', 'continue where the page before ended', notEmpty);
}

/** A table whose last column is free text, and the way to the next page. */
export function printPage<Item>({ items, next }: Page<Item>, headings: string[], rowOf: (item: Item) => Cell[]): void {
  printTable(headings, items.map(rowOf), { endsInText: true });
  if (next) note(`There are more. Add: --after ${quoted(next)}`);
}
