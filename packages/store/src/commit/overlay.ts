import type { BufferedChange } from '../statements/apply.ts';
import { DEFAULT_PRIORITY, laneKey } from '../statements/rows.ts';
import type { Entry, Page, Work, WorkFilter } from '../work.ts';
import type { Unit } from './group-commit.ts';

/** What a transaction reads: the stored work and entries, with its own buffered changes laid over them. */

type Find = (filter: WorkFilter, page: Page) => Promise<Work[]>;

const PAGE_SIZE = 10_000;

function matches(work: Work, { kind, name, id, key, entity, state }: WorkFilter): boolean {
  return (
    (kind === undefined || kind === work.lane.kind) &&
    (name === undefined || name === work.lane.name) &&
    (id === undefined || id === work.id) &&
    (key === undefined || key === work.key) &&
    (entity === undefined || entity === work.entity) &&
    (state === undefined || (state === 'live' ? work.state !== 'failed' : state === work.state))
  );
}

/** The changes that could bear on work that matches the filter. */
export function changesFor({ changes }: Unit, { kind, name, key }: WorkFilter): BufferedChange[] {
  const differ = (a: string | undefined, b: string | undefined) => a !== undefined && b !== undefined && a !== b;
  return changes.filter((change) => {
    if (change.type === 'add') {
      const { work } = change;
      return !differ(kind, work.lane.kind) && !differ(name, work.lane.name) && (key === undefined || key === work.key);
    }
    return 'filter' in change && !differ(kind, change.filter.kind) && !differ(name, change.filter.name);
  });
}

export async function findWithChanges(find: Find, unit: Unit, filter: WorkFilter, page: Page, now: number) {
  const { limit = Infinity } = page;
  const changes = changesFor(unit, filter);
  const settlements = [...unit.settlements];
  const mayChangeState = settlements.length > 0 || changes.some(({ type }) => type === 'revive');
  const wider = mayChangeState ? { ...filter, state: undefined } : filter;
  const found: Work[] = [];
  for (let { after } = page; ;) {
    const size = Math.min(limit + changes.length, PAGE_SIZE);
    const stored = await find(wider, { after, limit: size });
    const last = stored.length === size ? stored.at(-1)?.id : undefined;
    const inPage = ({ id }: Work) => (after === undefined || id > after) && (last === undefined || id <= last);
    const works = replay(stored, settlements, changes, now).filter((work) => inPage(work) && matches(work, filter));
    for (const work of works.sort((a, b) => (a.id < b.id ? -1 : 1))) found.push(work);
    if (last === undefined || found.length >= limit) return found.slice(0, limit);
    after = last;
  }
}

function replay(stored: Work[], settlements: Unit['settlements'], changes: BufferedChange[], now: number): Work[] {
  const works = new Map(stored.map((work) => [work.id, work]));
  for (const { claim, outcome } of settlements) {
    const work = works.get(claim.id);
    if (!work || outcome.type === 'done') {
      works.delete(claim.id);
      continue;
    }
    const { type, ...fields } = outcome;
    const attempts = type === 'repeat' ? 0 : work.attempts;
    works.set(work.id, { ...work, ...fields, attempts, state: type === 'fail' ? 'failed' : 'ready' });
  }
  const keyOf = (work: Pick<Work, 'lane' | 'key'>) => `${laneKey(work.lane)}\n${work.key}`;
  const holders = new Map<string, string>();
  for (const work of works.values())
    if (work.key !== undefined && work.state !== 'failed') holders.set(keyOf(work), work.id);

  for (const change of changes) {
    if (change.type === 'add') {
      const { work } = change;
      const holder = work.key === undefined ? undefined : works.get(holders.get(keyOf(work)) ?? '');
      if (works.has(work.id) || (holder && change.onKey === 'keep' && holder.state !== 'claimed')) continue;
      if (holder && change.onKey === 'replace') works.delete(holder.id);
      if (work.key !== undefined) holders.set(keyOf(work), work.id);
      const priority = work.priority ?? DEFAULT_PRIORITY;
      works.set(work.id, { ...work, priority, state: 'ready', createdAt: now, attempts: 0 });
    } else if ('filter' in change) {
      const { filter } = change;
      for (const work of filter.id === undefined ? works.values() : [works.get(filter.id)]) {
        if (!work || !matches(work, filter)) continue;
        if (change.type === 'remove') works.delete(work.id);
        else if (work.state === 'failed') works.set(work.id, { ...work, state: 'ready', dueAt: now, attempts: 0 });
      }
    }
  }
  return [...works.values()];
}

export function entriesWithChanges(stored: Entry[], { changes }: Unit, kind: string, nodeId: string): Entry[] {
  const entries = new Map(stored.map((entry) => [entry.name, entry]));
  for (const change of changes) {
    if (change.type === 'delete' && change.kind === kind) entries.delete(change.name);
    if (!('entry' in change) || change.entry.kind !== kind) continue;
    const { name, value, until } = change.entry;
    entries.set(name, { kind, name, value, node: until === 'node' ? nodeId : undefined });
  }
  return [...entries.values()];
}
