import type { Addition, FastScripts, Fence } from '../driver/driver.ts';
import { run } from '../driver/script.ts';
import { byToken } from '../statements/settle.ts';
import { DEFAULT_PRIORITY, WORK_COLUMNS, type WorkRow } from '../statements/rows.ts';

/** Each number of calls is another statement, which every connection would keep. */
const MOST_CALLS_PREPARED = 4;
const NAMES_AT_ONCE = 10_000;
/** `beanery.lock` must get all names at once, to lock in order. It maps them to 1024 locks, so a few stand for all. */
const ONE_NAME_PER_LOCK = 'select distinct on (hashtext(name) & 1023) name from unnest($1::text[]) as name';

export const POSTGRES_SCRIPTS: FastScripts = {
  *write(writer, finished, added, alone) {
    const calls: string[] = [];
    const values: unknown[] = [];
    const call = (name: string, ...parameters: unknown[]) =>
      calls.push(`beanery.${name}(${parameters.map((value) => `$${values.push(value)}`).join(', ')})`);
    for (const [token, fences] of byToken(finished)) call('finish', writer.nodeId, token, idsOf(fences));
    if (added.length > 0) {
      const payloads = Buffer.concat(added.map(({ work }) => work.payload));
      call('add', writer.application, Math.floor(writer.now()), describe(added), payloads);
    }
    const frequent = calls.length <= MOST_CALLS_PREPARED;
    if (calls.length > 0) yield { text: `select ${calls.join(', ')}`, values, alone, frequent };
  },

  *claim(writer, { lane, state, token, limit, alone, realTime }) {
    const now = realTime ? 'least($7, beanery.now())' : '$7';
    const text = `select ${WORK_COLUMNS} from beanery.claim($1, $2, $3, $4, $5, $6, ${now}, $8, $9)`;
    const values = [
      writer.application,
      lane.kind,
      lane.name,
      state,
      writer.nodeId,
      token,
      Math.floor(writer.now()),
      Math.min(limit, 2 ** 30),
      Number(alone),
    ];
    return (yield { text, values, alone: true, frequent: true }).rows as WorkRow[];
  },

  *lock(names) {
    let kept: string[] = [];
    for (const name of names) {
      if (kept.push(name) < NAMES_AT_ONCE) continue;
      kept = (yield* run<{ name: string }>(ONE_NAME_PER_LOCK, kept)).rows.map((row) => row.name);
    }
    if (kept.length > 0) yield* run('select beanery.lock($1)', kept);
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
  ]);
  return JSON.stringify(rows);
}
