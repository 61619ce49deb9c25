import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { groupBy, type History } from '../history/history.ts';
import type { RoundSettings } from './plan.ts';
import type { RoundResult } from './run-round.ts';

const SHOWN_PER_RULE = 3;

/** One line on what a round did. */
export function summarise({ store, seed }: RoundSettings, { history, violations, recovery }: RoundResult): string {
  const { transactions, entries } = history;
  const faults = entries.flatMap((entry) => (entry.type === 'fault' ? [entry.name] : []));
  const counts = [
    `${transactions.length} transactions`,
    `${transactions.filter(({ report }) => report === 'in doubt').length} in doubt`,
    `${history.marked('poisoned').length} poisonings`,
    `${history.marked('hung').length} hung`,
    `${(recovery / 1000).toFixed(1)} s after the last fault`,
  ];
  return `${violations.length > 0 ? 'FAILED' : 'ok'} ${store} seed ${seed}: ${counts.join(', ')} (${faults.join(' ')})`;
}

/** What a failed round broke, and how to repeat it. Its journal is saved for inspection. */
export function explain({ store, seed, faults }: RoundSettings, { history, violations }: RoundResult): string {
  const lines = [...groupBy(violations, ({ rule }) => rule)].flatMap(([rule, ofRule]) => [
    `  ${rule} (${ofRule.length})`,
    ...ofRule.slice(0, SHOWN_PER_RULE).map(({ detail }) => `    ${detail}`),
  ]);
  const options = `--minutes 0 --seed ${seed} --store ${store}${faults ? ` --faults ${faults.join(',')}` : ''}`;
  return [...lines, `  Journal: ${save(history)}`, `  Repeat: npm run test:faults -- ${options}`].join('\n');
}

function save({ entries, work }: History): string {
  const path = join(mkdtempSync(join(tmpdir(), 'beanery-faults-')), 'journal.jsonl');
  const lines = [...entries, ...work.map((piece) => ({ type: 'stored', ...piece }))];
  writeFileSync(path, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  return path;
}
