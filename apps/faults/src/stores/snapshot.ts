import type { Snapshot, StoredWork } from '../history/entries.ts';
import { repetitionOf } from '../workloads/timers.ts';
import { copyOf } from '../workloads/topics.ts';
import type { Testbed } from './testbed.ts';

/** As docs/stored-format.md describes it. */
interface WorkRow {
  kind: string;
  lane: string;
  state: string;
  attempts: number | string;
  details: string;
  payload: Buffer;
}

export async function takeSnapshot(testbed: Testbed): Promise<Snapshot> {
  const rows = await testbed.query<{ tx: string }>('select tx from effects');
  return { rows: rows.map(({ tx }) => tx), work: await readWork(testbed) };
}

/** Reads the table itself, since the public API lists no waiting messages. A reply may outlast its dead requester. */
export async function readWork(testbed: Testbed): Promise<StoredWork[]> {
  const rows = await testbed.query<WorkRow>(`select * from ${testbed.workTable} where kind <> 'reply'`);
  return rows.map((row) => {
    const { workload, item } = fieldsOf(row.payload);
    const columns = Object.entries(row).filter(([name, value]) => value && !HIDDEN.has(name));
    return {
      workload: workload!,
      item: itemOf(row, item!),
      state: row.state,
      deliveries: Number(row.attempts),
      shown: columns.map(([name, value]) => `${name}=${value}`).join(' '),
    };
  });
}

const HIDDEN = new Set(['app', 'id', 'payload', 'details', 'created_at', 'seq', 'priority']);

/** In the stored form of an object, the first element gives the index of each field's value. */
function fieldsOf(payload: Buffer): Record<string, string> {
  const values = JSON.parse(payload.toString()) as [Record<string, number>, ...string[]];
  return Object.fromEntries(Object.entries(values[0]).map(([name, index]) => [name, values[index] as string]));
}

function itemOf({ kind, lane, details }: WorkRow, item: string): string {
  if (kind === 'subscription') return copyOf(item, lane.split('/')[1]!);
  const { remaining } = JSON.parse(details) as { remaining?: number };
  return remaining === undefined ? item : repetitionOf(item, remaining - 1);
}
