/** In milliseconds: how often a process that keeps the write lock busy leaves it free, and for how long. */
const GAPS = { shared: { every: 200, length: 10 }, alone: { every: 500, length: 3 } };
/** The share of the time above which a process holds the lock too much for others to find it free. */
const BUSY_SHARE = 0.7;
/** How long another process's commit counts as a sign of it. Its heartbeat commits far more often. */
const PEER_MEMORY = 10_000;
/** From this wait on, a process retries often enough to find the shortest gap. */
const LONG_WAIT = 100;

/** The milliseconds until the next try for a lock that another process has held for `waited` milliseconds. */
export function retryDelay(waited: number): number {
  return waited >= LONG_WAIT ? 1 : 1 + (Math.random() * waited) / 16;
}

/**
 * SQLite keeps no queue for its write lock, so a process that passes it straight from one transaction to the next
 * would starve all others. This decides when to leave a gap. A process that seems alone leaves short ones too,
 * since one that is starting cannot make itself known without the lock.
 */
export class LockSharing {
  private readonly dataVersion: () => number | undefined;
  private version: number | undefined;
  private peerSeenAt = -Infinity;
  /** The lock has been held for `heldFor` milliseconds since `periodStart`, not counting the hold from `heldSince`. */
  private periodStart = performance.now();
  private heldFor = 0;
  private heldSince: number | undefined;

  /** `dataVersion` changes whenever another process commits. */
  constructor(dataVersion: () => number | undefined) {
    this.dataVersion = dataVersion;
    this.version = dataVersion();
  }

  acquired(): void {
    this.heldSince = performance.now();
  }

  released(): void {
    if (this.heldSince !== undefined) this.heldFor += performance.now() - this.heldSince;
    this.heldSince = undefined;
  }

  /** The milliseconds for which to leave the lock free before taking it again, which is mostly 0. */
  nextGap(): number {
    const now = performance.now();
    const elapsed = now - this.periodStart;
    const { every } = this.gapsAt(now);
    if (elapsed < every) return 0;
    const wasBusy = this.heldFor > elapsed * BUSY_SHARE;
    const version = this.dataVersion();
    if (version !== this.version) this.peerSeenAt = now;
    this.version = version;
    this.periodStart = now;
    this.heldFor = 0;
    return wasBusy ? this.gapsAt(now).length : 0;
  }

  private gapsAt(now: number) {
    return now - this.peerSeenAt < PEER_MEMORY ? GAPS.shared : GAPS.alone;
  }
}
