import { showDuration } from '@beanery/core';
import type { Script } from '../driver/script.ts';
import type { Node } from '../node.ts';
import { callRoll, leave, register, renew, type Roll } from '../statements/nodes.ts';
import { NodeEntries } from './node-entries.ts';
import { Silence } from './silence.ts';

const LONGEST_INTERVAL = 2000;

/** The node's one lease, which covers all its claims, and its watch over the other nodes. */
export class Membership {
  readonly entries: NodeEntries;
  /** False from the loss of the lease until the node has joined again. */
  valid = false;
  /** The heartbeat before last. Other nodes are judged alive as of then, so that a stall of all is held against none. */
  aliveAt = 0;
  onLost: (() => void) | undefined;
  onRejoin: (() => void) | undefined;
  /** Work has been freed, or can be claimed again. */
  onChange: (() => void) | undefined;
  /** Called a few times in each lease, whether or not the store answers. */
  onBeat: (() => void) | undefined;
  private readonly node: Node;
  private readonly interval: number;
  private readonly silence: Silence;
  private readonly startedAt = Date.now();
  private lastBeat = 0;
  private heardAt = 0;
  private peers: readonly string[] = [];
  private probing: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private expiry: NodeJS.Timeout | undefined;
  private stopped = false;

  constructor(node: Node) {
    this.node = node;
    this.entries = new NodeEntries(node);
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
    const { node } = this;
    this.stop();
    await node.driver.transact(function* () {
      yield* leave(node, node.lanes);
      yield* node.housekeeping.throughput.flush(node.application, node.now());
    });
  }

  stop(): void {
    this.stopped = this.node.housekeeping.stopped = true;
    clearTimeout(this.timer);
    clearTimeout(this.expiry);
  }

  /** Whether the last heartbeat that was written is more than a lease ago. */
  get isOverdue(): boolean {
    return performance.now() - this.heardAt > this.node.lease;
  }

  /** Rejects unless the store takes a write now. */
  probe(): Promise<void> {
    const { node } = this;
    return (this.probing ??= node.driver
      .transact(() => renew(node, node.lease), { heartbeat: true })
      .then(() => node.troubles.reached())
      .finally(() => (this.probing = undefined)));
  }

  private *enrol(): Script<Roll> {
    yield* register(this.node, this.node.lease, this.startedAt);
    return yield* callRoll(this.node);
  }

  private async rejoin(): Promise<Roll> {
    const { node, entries } = this;
    const enrol = () => this.enrol();
    const { lost, roll } = await node.driver.transact(function* () {
      yield* leave(node, node.lanes);
      return { lost: yield* entries.putBack(entries.keys), roll: yield* enrol() };
    });
    entries.lose(lost);
    return roll;
  }

  private *renew(): Script<Roll | undefined> {
    return (yield* renew(this.node, this.node.lease)) ? yield* callRoll(this.node) : undefined;
  }

  private schedule(): void {
    if (!this.stopped) this.timer = setTimeout(() => void this.beat(), this.interval).unref();
  }

  private async beat(): Promise<void> {
    const { node } = this;
    this.onBeat?.();
    try {
      let roll = this.valid ? await node.driver.transact(() => this.renew(), { heartbeat: true }) : undefined;
      if (this.stopped) return;
      const rejoins = !roll || !this.valid;
      if (rejoins) {
        this.lose('the other nodes have given it up for dead');
        roll = await this.rejoin();
      }
      node.troubles.reached();
      this.heard(roll!);
      if (rejoins) for (const listener of [this.onChange, this.onRejoin]) listener?.();
    } catch (error) {
      node.troubles.note('heartbeat', error);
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
    this.heardAt = performance.now();
    if (node.realTime && node.driver.dialect === 'postgres') {
      // The offset moves only as far as this reading proves it wrong, so on one machine it stays 0.
      node.clockOffset = Math.min(Math.max(node.clockOffset, now - answeredAt), now - askedAt);
    }
    const present = new Set(peers.map(({ id }) => id));
    if (this.peers.some((id) => !present.has(id))) {
      // Whoever removed it may be of a release that does not know all kinds of work.
      node.housekeeping.audit.hasten();
      this.onChange?.();
    }
    this.peers = [...present];
    void node.housekeeping.run(this.silence.overdue(now, peers), now);
  }

  /** Other nodes may still reach PostgreSQL and take over, so the handlers here are told. SQLite stalls all alike. */
  private expireUnlessHeard(): void {
    if (this.node.driver.dialect === 'sqlite' || this.stopped) return;
    const left = Math.min(this.lastBeat + this.node.lease - Date.now() - this.node.clockOffset, this.node.lease);
    this.expiry ??= setTimeout(
      () => this.lose('it cannot reach the database, or a pooler has no connection to spare'),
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
}
