import { InvalidArgumentError, printable, show } from '@beanery/core';
import { copyStore, dialectOf, grantsFor, migrationsOf, openDirect, redactUrl, REVISION_ENTRIES } from '@beanery/store';
import { ownerOfLane } from '@beanery/timer';
import { type Command, Option } from 'commander';
import { type CommonFlags, jsonOption, notEmpty, yesOption } from '../options.ts';
import { chooseStore, type StoreFlags, withStoreOptions } from '../store.ts';
import { confirm } from '../terminal/confirm.ts';
import { note, print, printJson, printOutcome } from '../terminal/output.ts';
import { counted, showNumber } from '../terminal/wording.ts';

interface Flags extends StoreFlags, CommonFlags {
  sql?: boolean;
  grants?: string;
  to?: string;
}

export function addMigrate(program: Command): void {
  withStoreOptions(program.command('migrate'), 'all; only --to needs it')
    .summary('create or upgrade a store, or copy it to PostgreSQL')
    .description("Creates Beanery's tables or brings them up to date. An application does the same when it starts.")
    .addOption(new Option('--sql', 'print the SQL for this kind of store, and connect to nothing').conflicts('to'))
    .addOption(
      new Option('--grants <role>', 'print the GRANTs that a PostgreSQL role needs, and connect to nothing')
        .argParser(notEmpty)
        .conflicts(['sql', 'to']),
    )
    .option('--to <url>', 'copy all timers and messages from the SQLite store to this PostgreSQL database', notEmpty)
    .addOption(yesOption())
    .addOption(jsonOption())
    .action(async (flags: Flags) => {
      if (flags.grants !== undefined) return printGrants(flags.grants, flags);
      const { store, name } = await chooseStore(flags);
      if (flags.sql) return printSql(store, flags);
      return flags.to === undefined ? apply(store, flags) : copy(store, flags.to, name, flags);
    });
}

function printSql(url: string, { json }: Flags): void {
  const migrations = migrationsOf(dialectOf(url)).map((sql, index) => ({ format: index + 1, sql }));
  if (json) return printJson(migrations);
  print(migrations.map(({ format, sql }) => `-- Store format ${format}\nbegin;\n${sql}\ncommit;`).join('\n\n'));
}

function printGrants(role: string, { json }: Flags): void {
  const grants = grantsFor(role);
  if (json) printJson(grants);
  else print(grants.join('\n'));
}

async function apply(url: string, flags: Flags): Promise<void> {
  if (url === 'sqlite::memory:')
    throw new InvalidArgumentError('sqlite::memory: keeps nothing. Name a file or a server.');
  const open = async (migrate: boolean) => (await openDirect({ url, application: '', migrate })).close();
  let changed = false;
  try {
    await open(false);
  } catch {
    // Whatever migrating cannot mend fails this too.
    await open(true);
    changed = true;
  }
  const store = redactUrl(url);
  const format = migrationsOf(dialectOf(url)).length;
  const sentence = changed
    ? `Migrated ${store} to store format ${format}.`
    : `${store} is up to date, at store format ${format}.`;
  printOutcome(flags, { store, format, changed }, sentence);
}

async function copy(from: string, to: string, application: string | undefined, flags: Flags): Promise<void> {
  const result = await copyStore({
    from,
    to,
    application,
    holdsOne: (lane) => ownerOfLane(lane) !== lane.name,
    // Mixed with the target's own, these could mark its current revision as used, and no node would start.
    localEntries: [REVISION_ENTRIES],
    confirmAgain: (name) =>
      confirm(
        flags,
        `${show(name)} was copied to this database before, from a source that held something else. Work from then that has been done since would run again.`,
      ),
    onProgress: showProgress(),
  });
  if (flags.json) return printJson(result);
  for (const { application: name, copiedBefore, timers, messages, skipped } of result.applications) {
    const present = skipped > 0 ? ` ${showNumber(skipped)} more ${skipped === 1 ? 'was' : 'were'} there already.` : '';
    const what = `${counted(timers, 'timer')} and ${counted(messages, 'message')} of ${show(name)}`;
    print(
      copiedBefore
        ? `${show(name)} has been copied already. Nothing was changed.`
        : `Copied ${what} to ${redactUrl(to)}.${present}`,
    );
  }
  if (result.applications.length === 0) print(`${redactUrl(from)} holds nothing to copy.`);
  if (result.otherTables.length > 0) note(`Your own tables are not copied: ${result.otherTables.join(', ')}.`);
}

/** A terminal gets one line that changes, and a log gets a line for each tenth. */
function showProgress() {
  let lastTenth = -1;
  return (application: string, done: number, total: number) => {
    const line = `Copying ${printable(application)}: ${showNumber(done)} of ${counted(total, 'row')} (${Math.floor((100 * done) / total)}%)`;
    const tenth = Math.floor((10 * done) / total);
    if (process.stderr.isTTY) process.stderr.write(`\r${line}${done === total ? '\n' : ''}`);
    else if (tenth !== lastTenth || done === total) note(line);
    lastTenth = tenth;
  };
}
