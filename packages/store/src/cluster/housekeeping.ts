import { messageOf } from '@beanery/core';
import type { Script } from '../driver/script.ts';
import type { Node } from '../node.ts';
import { pruneEntries } from '../statements/entries.ts';
import { evict, type Peer } from '../statements/nodes.ts';
import { Audit } from './audit.ts';
import { Throughput } from './throughput.ts';

const PRUNE_INTERVAL = 60_000;

/** What a node puts right in the store after each heartbeat, which must not wait for it. */
export class Housekeeping {
  readonly throughput = new Throughput();
  readonly audit: Audit;
  /** Work has been freed. */
  onFreed: (() => void) | undefined;
  stopped = false;
  private readonly node: Node;
  private readonly chores = new Set<{ script: () => Script; repeats: number }>();
  private prunedAt = 0;
  private running = false;

  constructor(node: Node) {
    this.node = node;
    this.audit = new Audit(node);
  }

  /** Cleans up after a write whose outcome is unknown. That write may still be on its way, so this is done thrice. */
  later(script: () => Script): void {
    this.chores.add({ script, repeats: 3 });
  }

  /** `now` is by the database's clock. Never rejects. */
  async run(overdue: Peer[], now: number): Promise<void> {
    const { driver } = this.node;
    // A frozen node may hold the very lock that an earlier round is waiting for.
    for (const { id } of overdue) await this.attempt(() => driver.disconnect(id));
    if (this.running) return;
    this.running = true;
    for (const peer of overdue) await this.attempt(() => this.evict(peer));
    await this.attempt(() => this.doChores());
    await this.attempt(() => this.record(now));
    await this.attempt(async () => (await this.audit.runIfDue()) && this.onFreed?.());
    this.running = false;
  }

  private async evict(peer: Peer): Promise<void> {
    const { driver, application, log } = this.node;
    if (!(await driver.transact(() => evict(application, peer)))) return;
    log.warn(`Node ${peer.id} has been silent for longer than its lease. Its timers and messages are taken over.`);
    this.onFreed?.();
  }

  private async doChores(): Promise<void> {
    for (const chore of this.chores) {
      await this.node.driver.transact(chore.script);
      if (--chore.repeats === 0) this.chores.delete(chore);
    }
  }

  private async record(now: number): Promise<void> {
    const { node, throughput } = this;
    const { driver, application } = node;
    if (!throughput.isEmpty) await driver.transact(() => throughput.flush(application, node.now()));
    if (Math.abs(now - this.prunedAt) < PRUNE_INTERVAL) return;
    this.prunedAt = now;
    await driver.transact(function* () {
      yield* pruneEntries(node);
      yield* throughput.prune(application, node.now());
    });
  }

  private async attempt(step: () => Promise<unknown>): Promise<void> {
    try {
      if (!this.stopped) await step();
    } catch (error) {
      if (!this.stopped) this.node.log.debug(`The store's housekeeping is put off: ${messageOf(error)}`);
    }
  }
}
