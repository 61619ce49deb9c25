import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { startPostgres } from '@beanery/test-support/servers';

const main = fileURLToPath(new URL('../src/main.ts', import.meta.url));

async function assertDemoPasses(store) {
  const env = { ...process.env, BEANERY_STORE: store };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['--import', 'tsx', main], { env });
  assert.equal(stderr, '');
  assert.match(
    stdout,
    /49 are turned away[^]*the programme has loaded[^]*seat 3 was not paid for[^]*2 tickets are sold/,
  );
}

describe('the demo', { concurrency: true }, () => {
  test('passes on SQLite, and again on the same file', async (context) => {
    const folder = mkdtempSync(join(tmpdir(), 'box-office-'));
    context.after(() => rmSync(folder, { recursive: true }));
    await assertDemoPasses(`sqlite:${join(folder, 'store.db')}`);
    await assertDemoPasses(`sqlite:${join(folder, 'store.db')}`);
  });

  test('passes unchanged on PostgreSQL', async (context) => {
    const postgres = await startPostgres();
    context.after(() => postgres.close());
    await assertDemoPasses(postgres.url);
  });
});
