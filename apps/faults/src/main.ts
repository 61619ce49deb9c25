// Runs rounds on each store in turn, with one seed after another, until the time is up or a round fails.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { type Options, readOptions, USAGE } from './options.ts';
import type { RoundSettings } from './round/plan.ts';

const ROUND = fileURLToPath(new URL('round/main.ts', import.meta.url));
const LONGEST_ROUND = 5 * 60_000;

function passes(settings: RoundSettings): boolean {
  const args = [...process.execArgv, ROUND, JSON.stringify(settings)];
  return spawnSync(process.execPath, args, { stdio: 'inherit', timeout: LONGEST_ROUND }).status === 0;
}

function run({ minutes, seed, stores, faults }: Options): boolean {
  const until = Date.now() + minutes * 60_000;
  let rounds = 0;
  for (; rounds < stores.length || Date.now() < until; rounds++) {
    const settings = { store: stores[rounds % stores.length]!, seed: seed + rounds, faults };
    if (passes(settings)) continue;
    console.log(`Seed ${settings.seed} failed on ${settings.store}, in round ${rounds + 1}.`);
    return false;
  }
  console.log(`Every round passed, ${rounds} in all.`);
  return true;
}

try {
  process.exitCode = run(readOptions(process.argv.slice(2))) ? 0 : 1;
} catch (error) {
  console.error(`${(error as Error).message}\n${USAGE}`);
  process.exitCode = 2;
}
