import type { Result } from '../measuring/result.ts';
import { median } from '../measuring/statistics.ts';
import type { Figure, Row } from './row.ts';
import type { Outcome } from './run-row.ts';

/** One figure of one side. */
export interface Line {
  side: string;
  unit: string;
  median: number;
  min: number;
  max: number;
  ratio?: number;
  goal?: string;
  holds?: boolean;
}

export interface JudgedRow {
  name: string;
  work: string;
  note?: string;
  lines: Line[];
  runs: Record<string, Result[]>;
  failures: { side: string; message: string }[];
}

export function judge(row: Row, outcomes: Outcome[]): JudgedRow {
  const sound = outcomes.filter(({ failure }) => failure === undefined);
  return {
    name: row.name,
    work: row.work,
    note: row.note,
    lines: row.figures.flatMap((figure) => linesOf(row, figure, sound)),
    runs: Object.fromEntries(outcomes.map(({ side, results }) => [side.name, results])),
    failures: outcomes.flatMap(({ side, failure }) => (failure ? [{ side: side.name, message: failure }] : [])),
  };
}

function linesOf({ sides }: Row, { key, unit, inverse, goal }: Figure, outcomes: Outcome[]): Line[] {
  let first: number | undefined;
  return outcomes.map(({ side, results }) => {
    const values = results.map((result) => result[key] as number);
    const middle = median(values);
    const line: Line = { side: side.name, unit, median: middle, min: Math.min(...values), max: Math.max(...values) };
    if (side === sides[0]) first = middle;
    else if (first !== undefined) line.ratio = inverse ? middle / first : first / middle;

    const judged = sides.length === 1 ? middle : line.ratio;
    if (!goal || judged === undefined || side.peer === 'shown') return line;
    return { ...line, goal: goal.text, holds: goal.holds(judged) };
  });
}
