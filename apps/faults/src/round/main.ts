// One round in a process of its own, whose end frees the round's ports and files however long the run goes on.
import type { RoundSettings } from './plan.ts';
import { explain, summarise } from './report.ts';
import { runRound } from './run-round.ts';

const settings = JSON.parse(process.argv[2]!) as RoundSettings;
const result = await runRound(settings);
console.log(summarise(settings, result));
if (result.violations.length > 0) {
  console.log(explain(settings, result));
  process.exitCode = 1;
}
