// Records a store of each database in the newest format. Run it with `npm run record:format`.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startRabbit, STORES } from '@beanery/test-support';
import { fill } from './fill.ts';
import { FILE_NAMES, record, rowsOf } from './records.ts';

const broker = await startRabbit();
for (const kind of STORES) {
  const { store, stop } = await fill(kind, broker.url);
  const [{ version }] = await rowsOf(store, 'select max(version) as version from beanery.format');
  const folder = fileURLToPath(new URL(`format-${version}`, import.meta.url));
  const file = join(folder, FILE_NAMES[kind]);
  mkdirSync(folder, { recursive: true });
  await record(kind, store, file);
  await stop();
  const local = [hostname(), tmpdir(), process.cwd()].filter((text) => readFileSync(file).includes(text));
  assert.deepEqual(local, [], `${file} names this machine`);
  console.log(`Wrote ${file}`);
}
// The servers and their folders go with this process.
process.exit();
