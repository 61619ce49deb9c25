import { didYouMean, InvalidArgumentError, show } from '@beanery/core';
import type { TimerDescription } from '@beanery/timer';
import { type Command, Option } from 'commander';
import { type Count, type Operations, sumOf, TIMER_STATES, type TimerState } from '../../operations/index.ts';
import { type CommonFlags, jsonOption, notEmpty, yesOption } from '../options.ts';
import { onStore, withStoreOptions } from '../store.ts';
import {
  defaultCommand,
  existing,
  type PageFlags,
  printPage,
  requireOneChoice,
  withPageOptions,
} from '../subcommands.ts';
import { confirm } from '../terminal/confirm.ts';
import { note, printJson, printOutcome, type Style } from '../terminal/output.ts';
import { printFields, printTable } from '../terminal/table.ts';
import { counted, firstLine, relative, showCount, showInstant } from '../terminal/wording.ts';

interface Flags extends CommonFlags {
  component?: string;
}

const STYLES: Partial<Record<TimerDescription['state'], Style>> = {
  running: 'green',
  retrying: 'yellow',
  paused: 'yellow',
  failed: 'red',
};

const SIMPLE_ACTIONS = [
  ['run', 'make timers due now; one that repeats keeps its schedule too', 'runTimer', 'due', 'Made # due now.'],
  ['pause', 'keep timers from firing', 'pauseTimer', 'paused', 'Paused #.'],
  ['resume', 'let paused timers fire again', 'resumeTimer', 'resumed', 'Resumed #.'],
] as const;

export function addTimers(program: Command): void {
  const timers = withStoreOptions(program.command('timers'))
    .summary('list, run, pause, resume, retry and cancel timers')
    .description('Shows and changes the stored timers. Running nodes notice a change within about a second.')
    .addOption(jsonOption());

  withPageOptions(defaultCommand(timers, 'list'))
    .description('list timers by their next time (the default)')
    .option('--component <name>', 'only those of this component', notEmpty)
    .addOption(new Option('--state <state>', 'only those in this state').choices(TIMER_STATES))
    .action(onStore('read', list));
  timers.command('count').description('count timers by component and state').action(onStore('read', count));
  timers.command('show <id>').description('show all that is known of a timer').action(onStore('read', showTimer));

  for (const [name, description, method, key, sentence] of SIMPLE_ACTIONS) {
    const act = async (operations: Operations, flags: Flags, given: string[]) => {
      const ids = await existing(given, operations.timer);
      for (const id of ids) await operations[method](id);
      printOutcome(flags, { [key]: ids.length }, sentence.replace('#', counted(ids.length, 'timer')));
    };
    timers.command(`${name} <id...>`).description(description).action(onStore('write', act));
  }
  requireOneChoice(timers.command('retry [id...]'), 'component', 'all failed timers of this component')
    .description('try failed timers again')
    .action(onStore('write', retry));
  requireOneChoice(timers.command('cancel [id...]'), 'component', 'all timers of this component')
    .description('delete timers; that of a @Schedule returns at the next start')
    .addOption(yesOption())
    .action(onStore('write', cancel));
}

async function list(operations: Operations, flags: Flags & PageFlags & { state?: TimerState }): Promise<void> {
  const { component, state, limit, after } = flags;
  const page = await operations.timers({ component, state, limit, after });
  if (flags.json) return printJson(page);
  if (page.items.length === 0) {
    const components = component === undefined ? [] : (await operations.timerCounts()).map((each) => each.component);
    const hint = component === undefined || components.includes(component) ? '' : didYouMean(component, components);
    return note(`No ${state ? `${state} ` : ''}timers of ${show(component ?? operations.application)}.${hint}`);
  }
  const now = await operations.now();
  printPage(page, ['id', 'component', 'state', 'next', 'details'], (timer) => [
    timer.id,
    labelOf(timer),
    { text: timer.state, style: STYLES[timer.state] },
    timer.dueAt ? relative(timer.dueAt, now) : '-',
    [firstLine(timer.error ?? ''), timer.when, timer.key ?? timer.info].filter(Boolean).join('; '),
  ]);
}

async function count(operations: Operations, flags: Flags): Promise<void> {
  const components = await operations.timerCounts();
  if (flags.json) return printJson(components);
  if (components.length === 0) return note(`No timers of ${show(operations.application)}.`);
  printTable(
    ['component', ...TIMER_STATES],
    components.map((each) => [each.component, ...TIMER_STATES.map((state) => showCount(each[state]))]),
  );
}

async function showTimer(operations: Operations, flags: Flags, id: string): Promise<void> {
  const timer = await operations.timer(id);
  if (flags.json) return printJson(timer);
  const now = await operations.now();
  const { last, dueAt, scheduledAt } = timer;
  printFields({
    Id: timer.id,
    Component: labelOf(timer),
    State: timer.state,
    When: timer.when,
    Next: showInstant(dueAt, now),
    'Scheduled for': scheduledAt === dueAt ? undefined : showInstant(scheduledAt, now),
    'Calls left': timer.remainingRepetitions,
    'If missed': timer.missed,
    Last: last && `${last.outcome}, ${showInstant(last.at, now)}`,
    Attempts: timer.attempts || undefined,
    Error: timer.error,
    Key: timer.key,
    Entity: timer.entity,
    Info: timer.info,
    Created: showInstant(timer.createdAt, now),
  });
}

async function retry(operations: Operations, flags: Flags, given: string[]): Promise<void> {
  const { component } = flags;
  const ids = await existing(given, operations.timer);
  if (component) await countOf(operations, component);
  for (const id of ids) await operations.retryTimer(id);
  const retried = component ? await operations.retryTimersOf(component) : ids.length;
  printOutcome(flags, { retried }, `Made ${counted(retried, 'failed timer')} due now.`);
}

async function cancel(operations: Operations, flags: Flags, given: string[]): Promise<void> {
  const { component } = flags;
  const ids = await existing(given, operations.timer);
  const what = (amount: number | Count) => `${counted(amount, 'timer')} of ${component ?? operations.application}`;
  const expected = component ? await countOf(operations, component) : ids.length;
  await confirm(flags, `This deletes ${what(expected)} from ${operations.store}.`);
  for (const id of ids) await operations.cancelTimer(id);
  const cancelled = component ? await operations.cancelTimersOf(component) : ids.length;
  printOutcome(flags, { cancelled }, `Cancelled ${what(cancelled)}.`);
}

/** Refuses a component that has no timers, since its name is likely mistyped. */
async function countOf(operations: Operations, name: string): Promise<Count> {
  const all = await operations.timerCounts();
  const found = all.find(({ component }) => component === name);
  if (found) return sumOf(TIMER_STATES.map((state) => found[state]));
  const known = all.map(({ component }) => component);
  const hint = didYouMean(name, known) || ' See: beanery timers count';
  throw new InvalidArgumentError(`The component ${show(name)} has no timers.${hint}`);
}

function labelOf({ component, method }: TimerDescription): string {
  return method === undefined ? component : `${component}.${method}`;
}
