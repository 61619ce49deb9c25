import { changeBudget } from '../commit/change-buffer.ts';
import type { Unit } from '../commit/unit.ts';
import { type BufferedChange, unpack } from '../commit/packed.ts';
import type { Addition } from '../driver/driver.ts';
import { listBudget, readList, type ReadWork, ROWS_PER_READ, weightOfWork } from '../statements/reading.ts';
import { DEFAULT_PRIORITY, parseDetails } from '../statements/rows.ts';
import type { LaneKind, Page, Work, WorkFilter } from '../work.ts';
import { AddedWork } from './added-work.ts';
import { Edits } from './edits.ts';
import { matches } from './filters.ts';
import { Gaps, type TakeStamp } from './gaps.ts';

const BYTES_PER_INDEXED_CHANGE = 500;
/** A run of this many hidden rows is worth remembering. */
const SHORTEST_GAP = 32;

/**
 * The stored work of one kind, or of all kinds, with a transaction's changes laid over it. Each change is indexed once,
 * so a read does not cost more for the changes that came before it. It serves one read at a time.
 */
export class Overlay {
  private readonly read: ReadWork;
  private readonly takeStamp: TakeStamp;
  private readonly kind: LaneKind | undefined;
  private readonly added = new AddedWork();
  private readonly edits = new Edits();
  private readonly budget = changeBudget();
  /** For each search that has met a long run of hidden rows. */
  private readonly gaps = new Map<string, Gaps>();
  private settlements: Unit['settlements'] = [];
  private followed = 0;
  private position = 0;

  constructor(read: ReadWork, takeStamp: TakeStamp, kind: LaneKind | undefined) {
    this.read = read;
    this.takeStamp = takeStamp;
    this.kind = kind;
  }

  /** Takes in what is new among the first `count` changes. */
  follow({ settlements, changes }: Unit, count: number): void {
    this.settlements = settlements;
    for (; this.followed < count; this.followed++) {
      const change = changes[this.followed]!;
      const own = (change.type === 'packed' ? unpack(change) : [change]).filter((each) => this.concerns(each));
      if (own.length > 0) this.budget.take(own.length * BYTES_PER_INDEXED_CHANGE);
      for (const each of own) this.index(each);
    }
  }

  async find(filter: WorkFilter, { after = '', limit = Infinity }: Page, now: number): Promise<Work[]> {
    const budget = listBudget();
    const found: Work[] = [];
    const keep = (work: Work) => {
      budget.take(weightOfWork(work));
      found.push(work);
    };
    await this.visitStored(filter, { after, limit }, now, keep);
    for (const { addition } of this.added.find(filter, after, limit)) keep(asStored(addition, now));
    return found.sort((a, b) => (a.id < b.id ? -1 : 1)).slice(0, limit);
  }

  async count(filter: WorkFilter, now: number): Promise<number> {
    let stored = 0;
    await this.visitStored(filter, { after: '', limit: Infinity, brief: true }, now, () => stored++);
    return stored + this.added.count(filter);
  }

  private concerns(change: BufferedChange): boolean {
    if (change.type !== 'add' && !('filter' in change)) return false;
    const { kind } = change.type === 'add' ? change.work.lane : change.filter;
    return kind === undefined || this.kind === undefined || kind === this.kind;
  }

  private index(change: BufferedChange): void {
    const position = this.position++;
    if (change.type === 'add') return this.indexAddition(change, position);
    if (!('filter' in change)) return;
    this.edits.add(change.type, change.filter, position);
    if (change.type === 'remove') for (const added of this.added.find(change.filter)) this.added.delete(added);
  }

  private indexAddition(addition: Addition, position: number): void {
    const { id, lane, key } = addition.work;
    const holder = this.added.holderOf(addition.work);
    if (this.added.withId(id) || (holder && addition.onKey === 'keep')) return;
    if (holder) this.added.delete(holder);
    if (key !== undefined && addition.onKey === 'replace') {
      this.edits.add('remove', { ...lane, key, state: 'live' }, position, id);
    }
    this.added.add({ id, addition, position });
  }

  /** Visits up to `limit` of the stored work that matches after the changes, in the order of its ids. */
  private async visitStored(
    filter: WorkFilter,
    { after, limit, brief }: Required<Page> & { brief?: true },
    now: number,
    visit: (work: Work) => void,
  ): Promise<void> {
    if (this.edits.removesAll(filter)) return;
    const entering = this.changesInto(filter.state);
    const wider = entering > 0 ? { ...filter, state: undefined } : filter;
    const search = JSON.stringify([filter, entering]);
    let gaps = this.gaps.get(search);
    await gaps?.check(wider, this.takeStamp);
    let lastVisited = after;
    let hidden = 0;
    after = gaps?.skip(after) ?? after;
    // A list is read at one instant. A count is read in parts, since it must not be refused for its length.
    const longest = brief ? ROWS_PER_READ : Math.max(limit, ROWS_PER_READ);
    for (let size = Math.min(limit, longest); ; size = Math.min(size * 2, longest)) {
      const page = { after: after || undefined, limit: size };
      const rows = await (brief ? this.read(wider, page, true) : readList(this.read, wider, page));
      for (const row of rows) {
        const work = this.afterChanges(row, now);
        const skipTo = gaps?.skip(row.id) ?? row.id;
        if (skipTo > after) after = skipTo;
        if (work && matches(work, work.state, filter)) {
          visit(work);
          if (--limit === 0) return;
          [lastVisited, hidden] = [row.id, 0];
        } else if (++hidden >= SHORTEST_GAP || after > row.id || gaps?.follows(lastVisited)) {
          if (!gaps) this.gaps.set(search, (gaps = new Gaps()));
          gaps.add(lastVisited, after);
        }
      }
      if (rows.length < size) return;
    }
  }

  /** How many of the changes may have brought stored work into a state that it does not have in the database. */
  private changesInto(state: WorkFilter['state']): number {
    if (state === 'failed') return this.settlements.filter(({ outcome }) => outcome.type === 'fail').length;
    return state === 'live' ? this.edits.revivals : 0;
  }

  /** Undefined if the work is gone. It also drops the additions that this work will keep from being stored. */
  private afterChanges(row: Work, now: number): Work | undefined {
    const work = this.settled(row);
    if (!work) return undefined;
    const { revived, removedAt } = this.edits.fateOf(work);
    const namesake = this.added.withId(work.id);
    if (namesake && namesake.position < removedAt) this.added.delete(namesake);
    const rival = work.state === 'failed' || work.state === 'claimed' ? undefined : this.added.holderOf(work);
    if (rival?.addition.onKey === 'keep' && rival.position < removedAt) this.added.delete(rival);
    if (removedAt < Infinity) return undefined;
    return revived ? { ...work, state: 'ready', dueAt: now, attempts: 0 } : work;
  }

  private settled(work: Work): Work | undefined {
    const outcome = this.settlements.find(({ claim }) => claim.id === work.id)?.outcome;
    if (!outcome) return work;
    if (outcome.type === 'done') return undefined;
    const { type, ...fields } = outcome;
    const attempts = type === 'repeat' ? 0 : work.attempts;
    return { ...work, ...fields, attempts, state: type === 'fail' ? 'failed' : 'ready' };
  }
}

function asStored({ work, details }: Addition, now: number): Work {
  const { id, lane, dueAt, priority = DEFAULT_PRIORITY, key, entity, group, payload } = work;
  const fresh = { state: 'ready', createdAt: now, attempts: 0 } as const;
  return { id, lane, dueAt, priority, key, entity, group, payload, details: parseDetails(details)!, ...fresh };
}
