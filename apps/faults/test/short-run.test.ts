import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hasPooler } from '@beanery/test-support';
import { FAULTS } from '../src/faults/index.ts';
import { explain, summarise } from '../src/round/report.ts';
import { runRound } from '../src/round/run-round.ts';

// With even seeds the faults overlap, which keeps the rounds short.
const ROUNDS = [
  { store: 'sqlite', seed: 2, faults: ['kill', 'freeze', 'hang', 'write-lock', 'poison'] },
  { store: 'postgres', seed: 4, faults: ['cut', 'cut-off', 'silence', 'read-only', 'step-back', 'hang-for-good'] },
  { store: 'pgbouncer', seed: 6, faults: ['freeze', 'cut-commits', 'cut-behind-pooler', 'partition', 'restart'] },
];

function reasonToSkip(store) {
  if (process.env.REQUIRE_ALL_TESTS) return false;
  if (process.platform === 'win32') return 'Windows cannot freeze a process';
  return store === 'pgbouncer' && !hasPooler && 'PgBouncer is not installed';
}

test('the short run has every fault', () => {
  assert.deepEqual(new Set(ROUNDS.flatMap(({ faults }) => faults)), new Set(FAULTS.map(({ name }) => name)));
});

for (const round of ROUNDS) {
  test(
    `the cluster survives a round on ${round.store}`,
    { skip: reasonToSkip(round.store), timeout: 300_000 },
    async (t) => {
      const result = await runRound(round);
      t.diagnostic(summarise(round, result));
      if (result.violations.length > 0) assert.fail(`The round broke these rules:\n${explain(round, result)}`);
    },
  );
}
