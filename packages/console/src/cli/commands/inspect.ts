import { DeploymentError, type Outline, outline, type OutlineEntry, type Plan } from '@beanery/container';
import { BeaneryError, printable, showDuration } from '@beanery/core';
import { describeSchedule } from '@beanery/timer';
import { type Command, Option } from 'commander';
import type { Installation } from '../installation.ts';
import { jsonOption } from '../options.ts';
import { loadProject, type ProjectFlags, withProjectOptions } from '../project/load.ts';
import { paint, print, printJson, printOutcome, safeLines, warn, withOutputAside } from '../terminal/output.ts';
import { counted } from '../terminal/wording.ts';

type Flags = ProjectFlags & { json?: boolean };

const FORMATS = { text: printText, mermaid: printMermaid, json: printJson };

/** The commands that read a deployment without starting it. */
export function addInspection(program: Command, installation: Installation): void {
  const planOf = async (paths: string[], flags: Flags, preflight = false) =>
    (await withOutputAside(() => loadProject(paths, flags, installation, { preflight }))).plan;

  withProjectOptions(program.command('check'))
    .summary('validate a deployment without starting it')
    .description('Reports every fault in the wiring, schedules and settings. It constructs nothing and opens no store.')
    .addOption(jsonOption())
    .action(async (paths: string[], flags: Flags) => {
      try {
        printSummary(await planOf(paths, flags, true), flags);
      } catch (error) {
        if (!flags.json || !(error instanceof BeaneryError)) throw error;
        const problems = error instanceof DeploymentError ? error.problems : [error.message];
        printJson({ valid: false, problems: problems.map(safeLines) });
        process.exitCode = 1;
      }
    });

  withProjectOptions(program.command('graph'))
    .summary('print the start order and dependencies')
    .description('Prints the components in start order, with what each needs. It constructs nothing.')
    .addOption(new Option('-f, --format <format>', 'how to print it').choices(Object.keys(FORMATS)).default('text'))
    .addOption(jsonOption().conflicts('format'))
    .action(async (paths: string[], flags: Flags & { format: keyof typeof FORMATS }) => {
      FORMATS[flags.json ? 'json' : flags.format](outline(await planOf(paths, flags)));
    });
}

function printSummary(plan: Plan, flags: Flags): void {
  const { application, components } = outline(plan);
  const { warnings } = plan;
  if (!flags.json) warnings.forEach(warn);
  const counts = {
    components: components.length,
    schedules: components.flatMap(({ schedules }) => schedules).length,
    listeners: components.filter(({ listensTo }) => listensTo).length,
  };
  const parts = Object.entries(counts).map(([plural, count]) => counted(count, plural.slice(0, -1)));
  if (warnings.length > 0) parts.push(counted(warnings.length, 'warning'));
  printOutcome(
    flags,
    { valid: true, problems: [], warnings, application, ...counts },
    `No problems in ${application}: ${parts.join(', ')}.`,
  );
}

function printText({ components }: Outline): void {
  const width = String(components.length).length;
  for (const entry of components) {
    const { order, name, kind } = entry;
    print(`${String(order).padStart(width)}. ${paint('bold', printable(name))} ${paint('dim', `(${kind})`)}`);
    for (const fact of factsOf(entry)) print(`${' '.repeat(width + 4)}${printable(fact)}`);
  }
}

function factsOf({ dependencies, listensTo, schedules }: OutlineEntry): Set<string> {
  return new Set([
    ...dependencies.map(({ name, lazy }) => `needs ${name}${lazy ? ' (lazily)' : ''}`),
    ...(listensTo ? [`listens to the ${listensTo.type} ${listensTo.name}`] : []),
    ...schedules.map(({ method, when }) => `runs ${method}() ${describeWhen(when)}`),
  ]);
}

function describeWhen(when: OutlineEntry['schedules'][number]['when']): string {
  if ('interval' in when) return `every ${showDuration(when.interval)}`;
  return `at ${describeSchedule(when.calendar) || 'midnight'}`;
}

function printMermaid({ components }: Outline): void {
  // Mermaid reads quotes, markup and Markdown in a label, but not when they are written as numbers.
  const escape = (text: string) => text.replace(/[^\p{L}\p{N} .-]/gu, (sign) => `#${sign.codePointAt(0)};`);
  const nodes = components.map(({ order, name, kind }) => `c${order}["${order}: ${escape(name)}<br>${kind}"]`);
  const edges = components.flatMap(({ order, dependencies }) =>
    dependencies.map((needed) => `c${order} ${needed.lazy ? '-.->' : '-->'} c${needed.order}`),
  );
  print(['flowchart LR', ...nodes, ...new Set(edges)].join('\n  '));
}
