import { mkdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { launch, tempDir } from '@beanery/test-support/servers';
import { type Result, RESULT_MARK } from '../measuring/result.ts';
import { SIDE_ENTRY } from './compile.ts';
import type { Row, Side } from './row.ts';
import type { Store, Stores } from './stores.ts';

export interface Outcome {
  side: Side;
  results: Result[];
  failure?: string;
}

const RUN_LIMIT = 2 * 60_000;
const FILL_LIMIT = 15 * 60_000;

/** Runs the sides in turn, each run in a new process. A side that fails is not run again. */
export async function runRow(
  row: Row,
  stores: Stores,
  options: { runs: number; profile?: string },
): Promise<Outcome[]> {
  const outcomes: Outcome[] = row.sides.map((side) => ({ side, results: [] }));
  const filled = new Map<Side, Store>();

  async function runSide(side: Side, profile?: string): Promise<Result> {
    const store = filled.get(side) ?? (side.store && (await stores.create(side.store)));
    const input = { ...row.input, ...side.input, url: store?.url };
    if (row.fill && store && !filled.has(side)) {
      filled.set(side, store);
      await runProgram(row.fill, input, FILL_LIMIT);
    }
    try {
      return await runProgram(row.program, input, RUN_LIMIT + (row.extraTime ?? 0), profile);
    } finally {
      if (!filled.has(side)) await store?.remove();
    }
  }

  const began = performance.now();
  process.stderr.write(`${row.name} `);
  if (options.profile) mkdirSync(options.profile, { recursive: true });
  for (let run = 1; run <= options.runs; run++) {
    // No side always comes after the same one.
    for (const outcome of run % 2 === 1 ? outcomes : outcomes.toReversed()) {
      if (outcome.failure) continue;
      const { side } = outcome;
      const file = `${row.name}-${side.name.toLowerCase().replaceAll(',', '').replaceAll(' ', '-')}-${run}.cpuprofile`;
      try {
        outcome.results.push(await runSide(side, options.profile && !side.peer ? join(options.profile, file) : ''));
      } catch (error) {
        outcome.failure = (error as Error).message;
      }
      process.stderr.write(outcome.failure ? '!' : '.');
    }
  }
  for (const store of filled.values()) await store.remove();
  process.stderr.write(` ${Math.round((performance.now() - began) / 1000)} s\n`);
  return outcomes;
}

async function runProgram(name: string, input: object, limitMs: number, profile = ''): Promise<Result> {
  const cwd = tempDir();
  const argument = JSON.stringify({ ...input, scratchUrl: `sqlite:${join(cwd, 'scratch.db')}` });
  // Variables such as BEANERY_STORE and NODE_OPTIONS would change what is measured, so few are passed on.
  const { PATH, SystemRoot, TZ } = process.env;
  const env = { PATH, SystemRoot, TZ, NODE_ENV: 'production', BENCH_PROFILE: profile };
  const program = launch(process.execPath, ['--expose-gc', SIDE_ENTRY, name, argument], { cwd, env });
  const limit = setTimeout(() => {
    program.errorLines.push(`It did not end within ${limitMs / 1000} s.`);
    void program.destroy();
  }, limitMs);
  const { code, signal } = await program.exited;
  clearTimeout(limit);
  await rm(cwd, { recursive: true });

  const errors = program.errorLines.slice(-30).join('\n');
  const line = program.lines.findLast((text) => text.startsWith(RESULT_MARK));
  if (code !== 0 || !line) throw new Error(`${name} ended with ${signal ?? code}:\n${errors}`);
  if (errors) process.stderr.write(`\n${errors}\n`);
  return JSON.parse(line.slice(RESULT_MARK.length));
}
