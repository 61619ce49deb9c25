import { printable } from '@beanery/core';
import { paint, print, type Style } from './output.ts';

export type Cell = string | undefined | { text: string; style?: Style };

const GAP = 2;
const NARROWEST_COLUMN = 8;
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

/** With `endsInText`, the last column is cut to fit a terminal, and left out where there is no room for it. */
export function printTable(headings: string[], rows: Cell[][], { endsInText = false } = {}): void {
  const head = headings.map((text): Cell => ({ text: text.toUpperCase(), style: 'bold' }));
  const cells = [head, ...rows].map((row) => row.map(readCell));
  const widths = headings
    .slice(0, -1)
    .map((_, at) => cells.reduce((most, row) => Math.max(most, widthOf(row[at]!.text)), 0) + GAP);
  const room =
    endsInText && process.stdout.isTTY && process.stdout.columns > 0
      ? process.stdout.columns - widths.reduce((sum, width) => sum + width, 0)
      : Infinity;
  const draw = ({ text, style }: ReturnType<typeof readCell>, at: number) =>
    at < widths.length
      ? paint(style, text) + ' '.repeat(widths[at]! - widthOf(text))
      : paint(style, room < NARROWEST_COLUMN ? '' : cut(text, room));
  print(cells.map((row) => row.map(draw).join('').trimEnd()).join('\n'));
}

/** One field a line. The lines of a longer value stay indented, so that none can pass for a field. */
export function printFields(fields: Record<string, string | number | undefined>): void {
  const shown = Object.entries(fields).filter(([, value]) => value !== undefined);
  const width = Math.max(...shown.map(([name]) => name.length)) + GAP;
  for (const [name, value] of shown) {
    const lines = String(value).split(/\r?\n/).map(printable);
    print(paint('bold', name.padEnd(width)) + lines.join(`\n${' '.repeat(width)}`));
  }
}

function readCell(cell: Cell): { text: string; style?: Style } {
  const { text = '', style } = typeof cell === 'object' ? cell : { text: cell, style: undefined };
  return { text: printable(text), style };
}

function widthOf(text: string): number {
  return [...text.replace(/\p{Mark}/gu, '').replace(WIDE, '..')].length;
}

function cut(text: string, width: number): string {
  if (width === Infinity || widthOf(text) <= width) return text;
  const characters = [...text].slice(0, width - 1);
  while (widthOf(characters.join('')) >= width) characters.pop();
  return `${characters.join('')}…`;
}
