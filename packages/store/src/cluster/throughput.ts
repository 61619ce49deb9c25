import { run, runGiven, type Script } from '../driver/script.ts';
import { laneKey } from '../statements/rows.ts';
import type { Lane } from '../work.ts';

const MINUTE = 60_000;
const KEPT = 65 * MINUTE;

/** Counts each lane's finished and failed attempts between heartbeats, for the dashboard's chart. */
export class Throughput {
  private counts = new Map<string, { lane: Lane; done: number; failed: number }>();

  get isEmpty(): boolean {
    return this.counts.size === 0;
  }

  count(lane: Lane, outcome: 'done' | 'failed'): void {
    if (lane.kind === 'reply') return;
    const key = laneKey(lane);
    let counts = this.counts.get(key);
    if (!counts) this.counts.set(key, (counts = { lane, done: 0, failed: 0 }));
    counts[outcome]++;
  }

  flush(application: string, now: number): Script<unknown> {
    // In one order on every node, so that two flushes cannot deadlock.
    const sorted = [...this.counts].sort(([a], [b]) => (a < b ? -1 : 1));
    this.counts = new Map();
    return runGiven(
      {
        columns: { g_kind: 'text', g_lane: 'text', g_done: 'bigint', g_failed: 'bigint' },
        rows: sorted.map(([, { lane, done, failed }]) => [lane.kind, lane.name, done, failed]),
      },
      `insert into beanery.throughput as held (app, minute, kind, lane, done, failed)
       select $1, $2, g_kind, g_lane, g_done, g_failed from given where true
       on conflict (app, minute, kind, lane)
       do update set done = held.done + excluded.done, failed = held.failed + excluded.failed`,
      application,
      Math.floor(now / MINUTE) * MINUTE,
    );
  }

  prune(application: string, now: number): Script<unknown> {
    return run('delete from beanery.throughput where app = $1 and minute < $2', application, Math.floor(now - KEPT));
  }
}
