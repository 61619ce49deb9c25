import { messageOf, showDuration } from '@beanery/core';
import type { BufferedChange } from '../commit/packed.ts';
import type { Script } from '../driver/script.ts';
import type { Node } from '../node.ts';
import { pruneEntries, putEntry } from '../statements/entries.ts';
import { callRoll, evict, leave, type Peer, register, renew, type Roll } from '../statements/nodes.ts';
import type { NewEntry } from '../work.ts';
import { Silence } from './silence.ts';
import { Throughput } from './throughput.ts';

const LONGEST_INTERVAL = 2000;
const PRUNE_INTERVAL = 60_000;

/** The node's one lease, which covers all its claims, and its watch over the other nodes. */
export class Membership {
  readonly throughput = new Throughput();
  /** False from the loss of the lease until the node has joined again. */
  valid = false;
  /** The heartbeat before last. Other nodes are judged alive as of then, so that a stall of all is held against none. */
  aliveAt = 0;
  onLost: (() => void) | undefined;
  /** Work has been freed, or can be claimed again. */
  onChange: (() => void) | undefined;
  private readonly node: Node;
  private readonly interval: number;
  private readonly silence: Silence;
  private readonly startedAt = Date.now();
  /** The entries that last as long as this node, to be put back if it is given up for dead. */
  private readonly entries = new Map<string, NewEntry>();
  private readonly chores = new Set<{ script: () => Script; repeats: number }>();
  private lastBeat = 0;
  private prunedAt = 0;
  private timer: NodeJS.Timeout | undefined;
  private expiry: NodeJS.Timeout | undefined;
  private tidying = false;
  private stopped = false;

  constructor(node: Node) {
    this.node = node;
    this.interval = Math.min(node.lease / 5, LONGEST_INTERVAL);
    this.silence = new Silence(this.interval);
  }

  async join(): Promise<void> {
    const roll = await this.node.driver.transact(() => this.enrol(), { heartbeat: true });
    this.lastBeat = roll.now;
    this.heard(roll);
    this.schedule();
  }

  /** Hands back every claim and frees the node's entries. */
  async leave(): Promise<void> {
    const { node, throughput } = this;
    this.stop();
    await node.driver.transact(function* () {
      yield* leave(node);
      yield* throughput.flush(node.application, node.now());
    });
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
    clearTimeout(this.expiry);
  }

  /** Follows a committed change. */
  note(change: BufferedChange): void {
    if (change.type === 'delete') this.entries.delete(`${change.kind}\n${change.name}`);
    if (!('entry' in change)) return;
    const { entry } = change;
    if (entry.until === 'node') this.entries.set(`${entry.kind}\n${entry.name}`, entry);
    else this.entries.delete(`${entry.kind}\n${entry.name}`);
  }

  /** Cleans up after a write whose outcome is unknown. That write may still be on its way, so this is done thrice. */
  later(script: () => Script): void {
    this.chores.add({ script, repeats: 3 });
  }

  private *enrol(): Script<Roll> {
    yield* register(this.node, this.node.lease, this.startedAt);
    return yield* callRoll(this.node);
  }

  private *rejoin(): Script<Roll> {
    yield* leave(this.node);
    for (const entry of this.entries.values()) yield* putEntry(this.node, entry);
    return yield* this.enrol();
  }

  private *renew(): Script<Roll | undefined> {
    return (yield* renew(this.node, this.node.lease)) ? yield* callRoll(this.node) : undefined;
  }

  private schedule(): void {
    if (!this.stopped) this.timer = setTimeout(() => void this.beat(), this.interval).unref();
  }

  private async beat(): Promise<void> {
    const { node } = this;
    try {
      let roll = this.valid ? await node.driver.transact(() => this.renew(), { heartbeat: true }) : undefined;
      if (this.stopped) return;
      const rejoins = !roll || !this.valid;
      if (rejoins) {
        this.lose('the other nodes have given it up for dead');
        roll = await node.driver.transact(() => this.rejoin());
      }
      node.recovered();
      this.heard(roll!);
      if (rejoins) this.onChange?.();
    } catch (error) {
      node.trouble(error);
      this.expireUnlessHeard();
    }
    this.schedule();
  }

  private heard({ now, askedAt, answeredAt, peers }: Roll): void {
    const { node } = this;
    this.valid = true;
    clearTimeout(this.expiry);
    this.expiry = undefined;
    this.aliveAt = this.lastBeat;
    this.lastBeat = now;
    if (node.realTime && node.driver.dialect === 'postgres') {
      // The offset moves only as far as this reading proves it wrong, so on one machine it stays 0.
      node.clockOffset = Math.min(Math.max(node.clockOffset, now - answeredAt), now - askedAt);
    }
    void this.tidy(this.silence.overdue(now, peers));
  }

  /** Other nodes may still reach PostgreSQL and take over, so the handlers here are told. SQLite stalls all alike. */
  private expireUnlessHeard(): void {
    if (this.node.driver.dialect === 'sqlite' || this.stopped) return;
    const left = Math.min(this.lastBeat + this.node.lease - Date.now() - this.node.clockOffset, this.node.lease);
    this.expiry ??= setTimeout(
      () => this.lose('it cannot reach the database'),
      Math.max(0, Math.min(left, 2 ** 30)),
    ).unref();
  }

  private lose(why: string): void {
    if (!this.valid) return;
    this.valid = false;
    this.node.log.warn(
      `This node has lost its lease: it was silent for more than ${showDuration(this.node.lease)}, and ${why}. ` +
        'The timers and messages that it was handling cannot commit here, and will run again.',
    );
    this.onLost?.();
  }

  /** Runs beside the heartbeat, which must not wait for it. */
  private async tidy(overdue: Peer[]): Promise<void> {
    const { node, throughput } = this;
    const { driver, application } = node;
    // A frozen node may hold the very lock that an earlier round is waiting for.
    for (const { id } of overdue) await driver.disconnect(id).catch((error: unknown) => this.postponed(error));
    if (this.tidying || this.stopped) return;
    this.tidying = true;
    try {
      for (const peer of overdue) {
        if (!(await driver.transact(() => evict(application, peer)))) continue;
        node.log.warn(
          `Node ${peer.id} has been silent for longer than its lease. Its timers and messages are taken over.`,
        );
        this.onChange?.();
      }
      for (const chore of this.chores) {
        await driver.transact(chore.script);
        if (--chore.repeats === 0) this.chores.delete(chore);
      }
      if (!throughput.isEmpty) await driver.transact(() => throughput.flush(application, node.now()));
      if (Math.abs(this.lastBeat - this.prunedAt) < PRUNE_INTERVAL) return;
      this.prunedAt = this.lastBeat;
      await driver.transact(function* () {
        yield* pruneEntries(node);
        yield* throughput.prune(application, node.now());
      });
    } catch (error) {
      this.postponed(error);
    } finally {
      this.tidying = false;
    }
  }

  private postponed(error: unknown): void {
    if (!this.stopped) this.node.log.debug(`The store's housekeeping is put off: ${messageOf(error)}`);
  }
}
