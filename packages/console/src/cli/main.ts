import { BeaneryError, describeError, messageOf } from '@beanery/core';
import { Command, CommanderError } from 'commander';
import { addDashboard } from './commands/dashboard.ts';
import { addInit } from './commands/init.ts';
import { addInspection } from './commands/inspect.ts';
import { addMigrate } from './commands/migrate.ts';
import { addNext } from './commands/next.ts';
import { addNodes } from './commands/nodes.ts';
import { addQueues } from './commands/queues.ts';
import { addRun } from './commands/run.ts';
import { addTimers } from './commands/timers.ts';
import { Installation } from './installation.ts';
import { complain, flushed, ignoreClosedPipes, safeLines } from './terminal/output.ts';

const FAILED = 1;
const MISUSED = 2;

/** Runs the command that the process's arguments name, and ends the process. `entry` is the command's own module. */
export async function main(entry: URL): Promise<never> {
  ignoreClosedPipes();
  process.once('beforeExit', () => {
    complain('The command cannot finish: a module that it loads awaits something that will never happen.');
    process.exitCode = FAILED;
  });
  try {
    await createProgram(new Installation(entry)).parseAsync();
  } catch (error) {
    process.exitCode = report(error);
  }
  await flushed();
  // The user's modules may have left a socket or an interval behind.
  process.exit();
}

function createProgram(installation: Installation): Command {
  const program = new Command('beanery')
    .description('Runs Beanery applications, and shows and mends what they have stored.')
    .version(installation.manifest.version)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      // The value of a misspelt option may be a secret.
      outputError: (text, write) => write(safeLines(text.replace(/(unknown option '[^=']*)=.*'/s, "$1'"))),
    })
    .showHelpAfterError('Add --help to see how the command is used.')
    .exitOverride();
  addInit(program, installation);
  addRun(program, installation);
  addInspection(program, installation);
  for (const add of [addNext, addTimers, addQueues, addNodes, addMigrate, addDashboard]) add(program);
  return program;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : MISUSED;
  const expected = error instanceof BeaneryError || (error as NodeJS.ErrnoException | undefined)?.syscall !== undefined;
  complain(expected ? messageOf(error) : describeError(error, { named: true, stacks: true }));
  const { code, cause } = Object(error) as BeaneryError;
  // What a component threw as it started is the user's to find.
  if (code === 'DEPLOYMENT_FAILED' && cause !== undefined && !(cause instanceof BeaneryError)) {
    process.stderr.write(`${safeLines(`Caused by: ${describeError(cause, { named: true, stacks: true })}`)}\n`);
  }
  return FAILED;
}
