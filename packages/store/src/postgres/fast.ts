import type { Addition, FastScripts, Fence } from '../driver/driver.ts';
import { run } from '../driver/script.ts';
import { planLocks } from './lock-plan.ts';
import { arraysOf } from '../statements/places.ts';
import { byToken } from '../statements/settle.ts';
import { DEFAULT_PRIORITY, WORK_COLUMNS, type WorkRow } from '../statements/rows.ts';

/** Each number of calls is another statement, which every connection would keep. */
const MOST_CALLS_PREPARED = 4;

export const POSTGRES_SCRIPTS: FastScripts = {
  *write(writer, finished, added, alone) {
    const calls: string[] = [];
    const values: unknown[] = [];
    const call = (name: string, ...parameters: unknown[]) =>
      calls.push(`beanery.${name}(${parameters.map((value) => `$${values.push(value)}`).join(', ')})`);
    for (const [token, fences] of byToken(finished)) call('finish', writer.nodeId, token, idsOf(fences));
    if (added.length > 0) {
      const payloads = Buffer.concat(added.map(({ work }) => work.payload));
      call('add_work', writer.application, Math.floor(writer.now()), describe(added), payloads);
    }
    const frequent = calls.length <= MOST_CALLS_PREPARED;
    if (calls.length > 0) yield { text: `select ${calls.join(', ')}`, values, alone, frequent };
  },

  *claim(writer, { lane, state, token, limit, realTime, from }) {
    const now = realTime ? 'least($6, beanery.now())' : '$6';
    const { application, nodeId } = writer;
    const values: unknown[] = [application, lane.kind, lane.name, nodeId, token, Math.floor(writer.now())];
    values.push(Math.min(limit, 2 ** 30));
    let call = `claim($1, $2, $3, $8, $4, $5, ${now}, $7, 0)`;
    if (from) {
      call = `claim_from($1, $2, $3, $4, $5, ${now}, $7, $8, $9, $10, $11, $12)`;
      const { floors, known } = from;
      values.push(...arraysOf(floors, 'dueAt', 'seq'), ...arraysOf(known, 'priority', 'dueAt', 'seq'));
    } else {
      values.push(state);
    }
    const text = `select ${WORK_COLUMNS} from beanery.${call}`;
    return (yield { text, values, alone: true, frequent: true }).rows as WorkRow[];
  },

  *lock(names) {
    const plan = planLocks(names);
    if (!plan) return true;
    const { rows } = yield* run<{ fresh: number }>(
      'select beanery.lock_scoped($1, $2, $3)::integer as fresh',
      plan.wholeScopes,
      plan.scopes,
      plan.names,
    );
    return rows[0]!.fresh > 0;
  },

  *pause() {
    yield* run('select 1');
  },
};

function idsOf(fences: readonly Fence[]): string {
  return `{${fences.map(({ id }) => `"${id.replace(/["\\]/g, '\\$&')}"`).join(',')}}`;
}

/** The rows as `beanery.add` reads them. */
function describe(added: readonly Addition[]): string {
  let offset = 1;
  const rows = added.map(({ work, details, onKey }) => [
    work.id,
    work.lane.kind,
    work.lane.name,
    work.priority ?? DEFAULT_PRIORITY,
    Math.ceil(work.dueAt),
    work.key,
    work.key === undefined ? null : onKey,
    work.entity,
    work.group,
    details,
    (offset += work.payload.length) - work.payload.length,
    work.payload.length,
    work.expiresAt === undefined ? null : Math.ceil(work.expiresAt),
  ]);
  return JSON.stringify(rows);
}
