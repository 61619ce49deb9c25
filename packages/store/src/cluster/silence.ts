import type { Peer } from '../statements/nodes.ts';

/**
 * Decides which nodes have been silent for too long. Time during which this node could not write its own heartbeat
 * (SQLite's write lock was held, the database was down, the machine slept) is not counted against the others.
 */
export class Silence {
  private readonly interval: number;
  private lastBeat: number | undefined;
  private watched = new Map<string, { expiresAt: number; excused: number }>();

  /** `interval` is the time that should pass between two heartbeats. */
  constructor(interval: number) {
    this.interval = interval;
  }

  /** Call it after each heartbeat. A node is never overdue when it is first seen. */
  overdue(now: number, peers: Peer[]): Peer[] {
    const stall = Math.max(0, now - (this.lastBeat ?? now) - this.interval);
    const before = this.watched;
    this.lastBeat = now;
    this.watched = new Map();
    return peers.filter(({ id, expires_at: expiresAt }) => {
      const known = before.get(id);
      const silent = known?.expiresAt === expiresAt;
      const excused = stall + (silent ? known.excused : 0);
      this.watched.set(id, { expiresAt, excused });
      return silent && now > expiresAt + excused;
    });
  }
}
