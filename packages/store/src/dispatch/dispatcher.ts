import { settlesWithin } from '@beanery/core';
import { detached } from '@beanery/transaction';
import type { Consumer, Consumption } from '../consumer.ts';
import type { Node } from '../node.ts';
import { lookAhead } from '../statements/outlook.ts';
import { laneKey } from '../statements/rows.ts';
import type { Arrival, Lane } from '../work.ts';
import type { Settler } from './held-claim.ts';
import { Isolation } from './isolation.ts';
import { LaneRunner } from './lane-runner.ts';

const POLL_INTERVAL = 1000;
/** With many lanes polling slows down, so that an idle node stays idle. Hints keep it prompt. */
const POLL_TIME_PER_LANE = 25;
const LONGEST_BACKOFF = 8;
const LONGEST_STOP = 1000;

/** Tells each consumer's runner when its lane has work: from local commits, other nodes' hints, and polling. */
export class Dispatcher {
  readonly isolation: Isolation;
  private readonly node: Node;
  private readonly settler: Settler;
  private readonly byLane = new Map<string, LaneRunner[]>();
  private readonly runners: LaneRunner[] = [];
  private readonly switchedOn = new Set<LaneRunner>();
  private readonly active = new Set<LaneRunner>();
  private readonly stale = new Set<LaneRunner>();
  private gate: 'shut' | 'open' | 'draining' | 'closed' = 'shut';
  private looking = false;
  private failedLooks = 0;
  private pollTimer: NodeJS.Timeout | undefined;
  private unwatch: (() => void) | undefined;
  private hintsResumeAt = 0;
  private hintTimer: NodeJS.Timeout | undefined;

  constructor(node: Node, settler: Settler) {
    this.node = node;
    this.settler = settler;
    this.isolation = new Isolation(node, this.runners);
  }

  get running(): number {
    return this.runners.reduce((total, runner) => total + runner.handlers.running, 0);
  }

  get pollInterval(): number {
    return Math.max(Math.min(POLL_INTERVAL, this.node.lease / 2), this.active.size * POLL_TIME_PER_LANE);
  }

  consume(consumer: Consumer): Consumption {
    const runner = new LaneRunner(this.node, this.settler, this, consumer);
    const key = laneKey(consumer.lane);
    this.runners.push(runner);
    if (!this.byLane.has(key)) this.node.lanes.push(consumer.lane);
    this.byLane.set(key, [...(this.byLane.get(key) ?? []), runner]);
    return {
      start: () => {
        this.switchedOn.add(runner);
        void this.update(runner);
      },
      stop: async () => {
        this.switchedOn.delete(runner);
        const handedBack = this.update(runner);
        // The caller may hold the write lock that handing back needs, or the database may be away.
        if (handedBack && !this.node.driver.writeLock?.heldByTransaction) await settlesWithin(handedBack, LONGEST_STOP);
      },
    };
  }

  start(): void {
    if (this.gate !== 'closed') this.setGate('open');
  }

  async drain(): Promise<void> {
    if (this.gate === 'open') this.setGate('draining');
    await Promise.all(
      this.runners.filter(({ consumer }) => !consumer.auxiliary).map((runner) => runner.handlers.idle()),
    );
  }

  close(): void {
    this.setGate('closed');
  }

  abortAll(reason: Error, which: (consumer: Consumer) => boolean = () => true): void {
    for (const runner of this.runners) if (which(runner.consumer)) runner.abortAll(reason);
  }

  /** Work was committed by this node. Work of a lower priority than `urgency` makes way for it. */
  arrived(arrival: Arrival, urgency?: number): void {
    const key = laneKey(arrival.lane);
    for (const runner of this.byLane.get(key) ?? []) runner.expect(arrival, urgency);
    this.node.driver.announce(key);
  }

  removed(lane: Lane, id: string, token: number): void {
    for (const runner of this.byLane.get(laneKey(lane)) ?? []) runner.claims.markRemoved(id, token);
  }

  /** A node has gone, and its work is back at its old places. */
  lookAnew(): void {
    for (const runner of this.runners) runner.cursor?.forget();
    this.lookAtAll();
  }

  /** Called a few times in each lease. */
  watchHandlers(): void {
    for (const runner of this.runners) runner.stalls.check();
  }

  *fences(): Generator<{ token: number; id?: string }> {
    for (const runner of this.runners) yield* runner.claims.fences();
  }

  lookAtAll(): void {
    for (const runner of this.active) this.lookAt(runner);
  }

  /** Lanes that need a look at about the same time share one query. */
  lookAt(runner: LaneRunner): void {
    this.stale.add(runner);
    if (this.looking) return;
    this.looking = true;
    detached(() => this.node.activity.soon(() => void this.look()));
  }

  private setGate(gate: Dispatcher['gate']): void {
    this.gate = gate;
    for (const runner of this.runners) void this.update(runner);
  }

  private update(runner: LaneRunner): Promise<void> | undefined {
    const allowed = this.gate === 'open' || (this.gate === 'draining' && runner.consumer.auxiliary);
    if (allowed && this.switchedOn.has(runner)) {
      this.active.add(runner);
      runner.turnOn();
      this.lookAt(runner);
      if (!this.pollTimer) detached(() => this.schedulePoll());
      return undefined;
    }
    if (!this.active.delete(runner)) return undefined;
    if (this.active.size === 0) {
      clearTimeout(this.pollTimer);
      clearTimeout(this.hintTimer);
      this.unwatch?.();
      this.pollTimer = this.hintTimer = this.unwatch = undefined;
    }
    return detached(() => runner.turnOff());
  }

  /** This timer is what keeps the process alive. */
  private schedulePoll(): void {
    const poll = () => {
      this.schedulePoll();
      this.lookAtAll();
    };
    this.pollTimer = setTimeout(poll, this.pollInterval * Math.min(2 ** this.failedLooks, LONGEST_BACKOFF));
  }

  private async look(): Promise<void> {
    const { node } = this;
    const runners = [...this.stale].filter((runner) => this.active.has(runner));
    this.stale.clear();
    try {
      const lanes = runners.map(({ consumer, cursor }) => ({ lane: consumer.lane, search: !cursor }));
      const outlooks =
        lanes.length > 0 ? await node.read(lookAhead(node.driver.dialect, node.application, lanes), []) : [];
      if (node.isOpen && this.active.size > 0) this.unwatch ??= node.driver.watch((keys) => this.hinted(keys));
      this.failedLooks = 0;
      node.troubles.clear('look');
      for (const outlook of outlooks) runners[outlook.place]!.learn(outlook, lanes[outlook.place]!.search);
    } catch (error) {
      this.failedLooks++;
      node.troubles.note('look', error);
    }
    this.looking = this.stale.size > 0;
    if (this.looking) node.activity.soon(() => void this.look());
  }

  private hinted(laneKeys: string[] | undefined): void {
    if (laneKeys) {
      for (const key of laneKeys) for (const runner of this.byLane.get(key) ?? []) this.lookAt(runner);
      return;
    }
    // A look at many lanes takes a while, so hints that name none are followed at a pace to match.
    const follow = () => {
      this.hintTimer = undefined;
      this.hintsResumeAt = performance.now() + this.active.size / 2;
      this.lookAtAll();
    };
    this.hintTimer ??= setTimeout(follow, Math.max(0, this.hintsResumeAt - performance.now())).unref();
  }
}
