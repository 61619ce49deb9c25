import type { Node } from '../node.ts';
import { lookFrom } from '../statements/outlook.ts';
import { byPlace, byRank, type Place, type RankedPlace, type Start } from '../statements/places.ts';
import { DEFAULT_PRIORITY } from '../statements/rows.ts';
import type { Arrival, Lane } from '../work.ts';

/** A look that reads this many index entries is walking over finished work. */
export const LONG_WALK = 2000;
/** A floor stays this many milliseconds behind the present, since work commits a little after it falls due. */
const LAG = 250;
/** How far below the floors, in milliseconds, the searches for work that came later still reach. */
const DEPTHS = [2000, 20_000, 200_000, Infinity];
/** What each of those searches may read over time, which is a few thousandths of what the server can. */
const ENTRIES_PER_MILLISECOND = 25;
/** The fewest milliseconds between two of them, since each covers those before it. */
const PAUSES = [1, 1000, 2000, 4000];
const MOST_KNOWN = 10_000;

const FIRST: Place = { dueAt: Number.MIN_SAFE_INTEGER, seq: 0 };
const LAST: Place = { dueAt: Number.MAX_SAFE_INTEGER, seq: 0 };
const forEachPriority = (place: Place) => Array.from({ length: 10 }, () => place);
const earlier = (a: Place, b: Place) => (byPlace(a, b) <= 0 ? a : b);

/**
 * While any transaction holds a snapshot, PostgreSQL keeps the index entries of finished work, and a search from the
 * start of a lane walks over them all. The cursor remembers for each priority a floor below which nothing is left.
 * Work can still turn up there. This node's own is noted, and that of others is found by searches that reach the
 * further down the more seldom they run.
 */
export class LaneCursor {
  /** A search of the whole lane was short, so the cursor can go. */
  needless = false;
  private readonly node: Node;
  private readonly lane: Lane;
  private readonly floors = forEachPriority(FIRST);
  private known: RankedPlace[] = [];
  /** For each statement under way, the lowest places at which work has turned up that it may not see. */
  private readonly unseen = new Set<Place[]>();
  /** By depth, the `performance.now()` from which that search is affordable. */
  private readonly searchAt = DEPTHS.map(() => 0);

  constructor(node: Node, lane: Lane) {
    this.node = node;
    this.lane = lane;
  }

  get nextKnownDue(): number {
    return this.known.reduce((soonest, { dueAt }) => Math.min(soonest, dueAt), Infinity);
  }

  arrived({ dueAt, seq, priority = DEFAULT_PRIORITY }: Arrival): void {
    const place = { dueAt: Math.ceil(dueAt), seq: seq ?? 0, priority };
    // Lowering the floor for one old piece of work would make the next claim walk all the way up again.
    const isOld = seq !== undefined && byPlace(place, this.floors[priority] ?? FIRST) < 0;
    if (isOld && this.known.length < MOST_KNOWN) this.known.push(place);
    else this.lower(priority, place);
  }

  /** Work may have been put back anywhere. */
  forget(): void {
    this.searchAt.fill(0);
  }

  /** Gives the earliest due time of the ready work that it finds. */
  async look(): Promise<number> {
    const { node, searchAt } = this;
    const began = performance.now();
    const grade = searchAt.findLastIndex((instant) => instant <= began);
    const depth = DEPTHS[grade];
    const from = this.floors.map((floor) =>
      depth === undefined ? floor : { dueAt: Math.max(floor.dueAt - depth, FIRST.dueAt), seq: 0 },
    );
    for (let covered = 0; covered <= grade; covered++) searchAt[covered] = began + PAUSES[covered]!;
    const found = await this.moving(async () => {
      const { firsts, walked } = await node.driver.read(lookFrom(node.application, this.lane, from));
      return { firsts, walked, floors: firsts.map((first) => first ?? LAST) };
    });
    if (searchAt[grade]! > 0) searchAt[grade]! += found.walked / ENTRIES_PER_MILLISECOND;
    this.needless = depth === Infinity && found.walked < LONG_WALK / 2;
    return Math.min(...found.firsts.map((first) => first?.dueAt ?? Infinity));
  }

  async claim<Row extends { priority: number; due_at: number; seq: number }>(
    limit: number,
    claim: (from: Start) => Promise<Row[]>,
  ): Promise<Row[]> {
    const from = [...this.floors];
    // What a floor has come down to would be found twice.
    this.known = this.known.filter((place) => byPlace(place, from[place.priority]!) < 0).sort(byRank);
    const known = this.known.splice(0, limit).filter((place, at, all) => place.seq !== all[at - 1]?.seq);
    let untried = known;
    try {
      const { rows } = await this.moving(async () => {
        const rows = await claim({ floors: from, known });
        if (rows.length < limit) {
          untried = [];
          return { rows, floors: forEachPriority(LAST) };
        }
        const places = rows.map(({ priority, due_at: dueAt, seq }) => ({ priority, dueAt, seq }));
        const last = places.reduce((worst, place) => (byRank(place, worst) > 0 ? place : worst));
        untried = known.filter((place) => byRank(place, last) > 0);
        const reached = (floor: Place, priority: number) =>
          priority > last.priority ? LAST : priority === last.priority && byPlace(last, floor) > 0 ? last : undefined;
        return { rows, floors: from.map(reached) };
      });
      return rows;
    } finally {
      this.known.push(...untried);
    }
  }

  /** Runs a statement, and moves the floors to where it found that work begins. */
  private async moving<Found extends { floors: (Place | undefined)[] }>(read: () => Promise<Found>): Promise<Found> {
    const unseen = forEachPriority({ dueAt: Math.floor(this.node.now()) - LAG, seq: 0 });
    this.unseen.add(unseen);
    const found = await read().finally(() => this.unseen.delete(unseen));
    for (const [priority, floor] of found.floors.entries()) {
      if (!floor) continue;
      const place = earlier(floor, unseen[priority]!);
      if (byPlace(place, this.floors[priority]!) < 0) this.lower(priority, place);
      else this.floors[priority] = place;
    }
    return found;
  }

  private lower(priority: number, place: Place): void {
    for (const places of [this.floors, ...this.unseen]) places[priority] &&= earlier(places[priority], place);
  }
}
