import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { tempDir } from '@beanery/test-support';
import { check } from '../checks/check.ts';
import { unfinished } from '../checks/progress.ts';
import type { Violation } from '../checks/violation.ts';
import { Dice } from '../dice.ts';
import { History } from '../history/history.ts';
import { Journal } from '../history/journal.ts';
import { MOST_POISON_CRASHES, NODES, PATIENCE } from '../settings.ts';
import { startPostgresTestbed } from '../stores/postgres.ts';
import { readWork, takeSnapshot } from '../stores/snapshot.ts';
import { startSqliteTestbed } from '../stores/sqlite.ts';
import type { Testbed } from '../stores/testbed.ts';
import { WORKLOADS } from '../workloads/index.ts';
import { bundleNode } from './bundle-node.ts';
import { NodeKeeper } from './node-keeper.ts';
import { planFaults, type PlannedFault, type RoundSettings } from './plan.ts';

const LONGEST_START = 60_000;
/** Lets a node take up work again between two faults. */
const SHORTEST_GAP = 400;
const POLL = 200;

export interface RoundResult {
  history: History;
  violations: Violation[];
  /** How long the cluster took to finish after the last fault. */
  recovery: number;
}

interface Round {
  testbed: Testbed;
  journal: Journal;
  keepers: NodeKeeper[];
}

/** Starts a database and three nodes, inflicts the seed's faults, lets the cluster finish and checks what happened. */
export async function runRound(settings: RoundSettings): Promise<RoundResult> {
  const dice = new Dice(settings.seed);
  const plan = planFaults(settings, dice);
  const script = await bundleNode();
  const testbed = settings.store === 'sqlite' ? startSqliteTestbed() : await startPostgresTestbed(settings.store);
  const journal = new Journal(join(tempDir(), 'journal.jsonl'));
  const keepers = NODES.map(
    (node) => new NodeKeeper({ script, node, store: testbed.urlFor(node), journal, seed: dice.seed() }),
  );
  const round = { testbed, journal, keepers };
  const stopNodes = () => Promise.all(keepers.map((keeper) => keeper.stop()));
  try {
    await startNodes(round);
    await inflictAll(round, plan);
    const recovery = await waitUntilDone(round);
    await stopNodes();
    const history = new History(journal.read(), await takeSnapshot(testbed));
    return { history, violations: check(history, WORKLOADS), recovery };
  } finally {
    await stopNodes();
    await testbed.close();
    journal.close();
  }
}

async function startNodes({ keepers, journal }: Round): Promise<void> {
  for (const keeper of keepers) keeper.start();
  const ready = await Promise.all(keepers.map((keeper) => keeper.whenReady(LONGEST_START)));
  if (ready.includes(false)) throw new Error(`A node did not start: ${JSON.stringify(journal.read().slice(-3))}`);
}

async function inflictAll({ testbed, journal, keepers }: Round, plan: PlannedFault[]): Promise<void> {
  const lines = new Map<PlannedFault['line'], Promise<void>>();
  const start = Date.now();
  for (const [id, { fault, at, line, node, seed }] of plan.entries()) {
    const keeper = keepers[NODES.indexOf(node)]!;
    const inflict = async () => {
      await sleep(Math.max(SHORTEST_GAP, start + at - Date.now()));
      if (fault.target !== 'database') await keeper.whenReady();
      const disturbs = fault.target !== 'workload';
      if (disturbs)
        journal.write({ type: 'fault', id, name: fault.name, node: fault.target === 'node' ? node : undefined });
      await fault.inflict({ testbed, journal, dice: new Dice(seed), node, keeper, keepers });
      if (disturbs) journal.write({ type: 'mended', id });
    };
    lines.set(line, (lines.get(line) ?? Promise.resolve()).then(inflict));
  }
  await Promise.all(lines.values());
}

/** Gives up after PATIENCE, and leaves it to the checks to say what is left. */
async function waitUntilDone({ testbed, journal, keepers }: Round): Promise<number> {
  journal.write({ type: 'calm' });
  for (const keeper of keepers) keeper.tell({ type: 'calm' });
  const processes = () => keepers.reduce((sum, keeper) => sum + keeper.processes, 0);
  const mostProcesses = processes() + 2 * MOST_POISON_CRASHES;
  // Polls are counted and not the time, so that a busy machine stretches the wait as it does the work.
  let waited = 0;
  while (waited < PATIENCE && processes() <= mostProcesses) {
    if (keepers.every((keeper) => keeper.said('finished'))) {
      const hung = keepers.flatMap((keeper) => keeper.hung);
      if (unfinished(await readWork(testbed), hung).length === 0) break;
    }
    await sleep(POLL);
    // Poison goes on crashing nodes after the calm. The wait counts from when the last new process has loaded.
    waited = keepers.every((keeper) => keeper.said('loaded')) ? waited + POLL : 0;
  }
  return waited;
}
