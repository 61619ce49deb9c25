import { availableParallelism, cpus, totalmem } from 'node:os';
import type { JudgedRow, Line } from './judge.ts';

export interface Report {
  machine: string;
  /** False when the sizes were tiny or the profiler ran. */
  counts: boolean;
  rows: JudgedRow[];
  leftOut: { name: string; reason: string }[];
}

const HEADINGS = ['Row', 'Figure', 'Side', 'Median', 'Spread', 'Ratio', 'Goal', 'Holds'];
const NUMERIC = new Set(['Median', 'Spread', 'Ratio']);
const numbers = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  return `Node ${process.versions.node} on ${process.platform}, ${availableParallelism()} cores of ${cpus()[0]?.model}, ${memory}`;
}

export function formatReport({ machine, counts, rows, leftOut }: Report): string {
  const cells = rows.flatMap(({ name, lines }) =>
    lines.map((line, index) => [
      index === 0 ? name : '',
      line.unit === lines[index - 1]?.unit ? '' : line.unit,
      ...cellsOf(line),
    ]),
  );
  const judged = rows.flatMap(({ lines }) => lines.filter(({ goal }) => goal));
  const paragraphs = [
    machine,
    formatTable(cells),
    rows.map(({ name, work, note }) => `${name}: ${work}.${note ? ` ${note}` : ''}`).join('\n'),
    leftOut.map(({ name, reason }) => `Left out ${name}: ${reason}.`).join('\n'),
    ...rows.flatMap(({ name, failures }) => failures.map(({ side, message }) => `FAILED ${name}, ${side}: ${message}`)),
    judged.length > 0 && `${judged.filter(({ holds }) => holds).length} of ${judged.length} goals hold.`,
    !counts && 'THESE FIGURES DO NOT COUNT: they were taken with --quick or --profile.',
  ];
  return paragraphs.filter(Boolean).join('\n\n');
}

function cellsOf({ side, median, min, max, ratio, goal = '', holds }: Line): string[] {
  return [
    side,
    numbers.format(median),
    min === max ? '' : `${numbers.format(min)} - ${numbers.format(max)}`,
    ratio === undefined ? '' : `${numbers.format(ratio)}x`,
    goal,
    goal && (holds ? 'yes' : 'NO'),
  ];
}

/** A table that is also Markdown. */
function formatTable(rows: string[][]): string {
  const widths = HEADINGS.map((heading, column) => Math.max(heading.length, ...rows.map((row) => row[column]!.length)));
  const pad = (cell: string, column: number) =>
    NUMERIC.has(HEADINGS[column]!) ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!);
  const rule = widths.map((width) => '-'.repeat(width));
  return [HEADINGS, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}
