import type { Addition, Writer } from '../driver/driver.ts';
import { runGiven, type Script } from '../driver/script.ts';
import { type Lane, NEVER } from '../work.ts';
import { expiryInDetails, laneKey } from './rows.ts';

/** The name by which a key is locked. */
export function keyName({ lane, key }: { lane: Lane; key?: string }): string {
  return `${laneKey(lane)}\n${key}`;
}

/** The lane or the kind of entry that a locked name belongs to. */
export function scopeOf(name: string): string {
  const end = name.indexOf('\n');
  return end === -1 ? name : name.slice(0, end);
}

/**
 * Prepares the stored work in whose favour additions are about to be dropped. If it has expired, it gives up its key.
 * Otherwise it lasts as long as they would have, and the update keeps it from being claimed before this commit, whose
 * changes its handler must see. Gives the additions, with the same done among themselves.
 */
export function* meetHolders(writer: Writer, additions: readonly Addition[]): Script<readonly Addition[]> {
  const latest = new Map<string, Addition['work']>();
  for (const { work, onKey } of additions) {
    if (onKey !== 'keep' || work.key === undefined) continue;
    const name = keyName(work);
    const known = latest.get(name);
    if (!known || (work.expiresAt ?? NEVER) > (known.expiresAt ?? NEVER)) latest.set(name, work);
  }
  if (latest.size === 0) return additions;
  const rows = [...latest.values()].map(({ lane, key, expiresAt = NEVER }) => [
    lane.kind,
    lane.name,
    key,
    Math.ceil(expiresAt),
  ]);
  const old = yield* updateHolders(writer, rows);
  if (old.length > 0) {
    yield* runGiven(
      { columns: { g_id: 'text', g_expires: 'bigint' }, rows: old },
      'update beanery.work set expires_at = g_expires from given where id = g_id and app = $1',
      writer.application,
    );
    yield* updateHolders(writer, rows);
  }
  return additions.map((addition) => {
    const { work, onKey } = addition;
    if (onKey !== 'keep' || work.key === undefined || work.expiresAt === undefined) return addition;
    if (work.expiresAt <= work.dueAt) return { ...addition, work: { ...work, key: undefined } };
    return { ...addition, work: { ...work, expiresAt: latest.get(keyName(work))!.expiresAt ?? NEVER } };
  });
}

/** Gives the id and the expiry of the holders that a node of format 1 wrote, which it could not judge. */
function* updateHolders(writer: Writer, rows: unknown[][]): Script<unknown[][]> {
  // Work that is due no sooner than it expires will never be delivered either.
  const isLost = '(expires_at <= $2 or expires_at <= due_at)';
  const holders = yield* runGiven<{ id: string; old: string | null }>(
    { columns: { g_kind: 'text', g_lane: 'text', g_key: 'text', g_expires: 'bigint' }, rows },
    `update beanery.work
     set holds_key = case when ${isLost} then null else 1 end,
       expires_at = case when not ${isLost} and expires_at < g_expires then g_expires else expires_at end
     from given
     where id = (select id from beanery.work
                 where key = g_key and kind = g_kind and app = $1 and lane = g_lane and holds_key = 1)
       and app = $1 and holds_key + 0 = 1
     returning id, case when expires_at is null and details like '%"expiresAt":%' then details end as old`,
    writer.application,
    Math.floor(writer.now()),
  );
  return holders.map(({ id, old }) => [id, old && expiryInDetails(old)]).filter(([, expiry]) => expiry !== null);
}
