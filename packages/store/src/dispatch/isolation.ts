import { detached } from '@beanery/transaction';
import { takeSlot } from '../cluster/slots.ts';
import type { Node } from '../node.ts';
import { laneKey } from '../statements/rows.ts';
import { markAlone } from '../statements/settle.ts';
import type { Lane } from '../work.ts';
import type { HeldClaim } from './held-claim.ts';
import type { LaneRunner } from './lane-runner.ts';

const LEASES_OF_PATIENCE = 2;
const LONGEST_REST = 500;
const LONGEST_TIMEOUT = 2 ** 30;

/**
 * Work that has been in two crashes runs with no other timer or message beside it in the whole node, so that another
 * crash shows it to be the cause. One node does so at a time, and the others keep the lanes flowing. No handler holds
 * the node up for longer than the work's patience: then the work runs beside others, and a crash is not held against it.
 */
export class Isolation {
  private readonly node: Node;
  private readonly runners: readonly LaneRunner[];
  /** The work that handlers here are waiting for. They may be the very ones that must end. */
  private readonly awaited = new Set<{ lane: string; ids: readonly string[] }>();
  private active = false;
  private restUntil = 0;
  private wakeUp: (() => void) | undefined;

  constructor(node: Node, runners: readonly LaneRunner[]) {
    this.node = node;
    this.runners = runners;
  }

  /** Whether the runner must neither claim nor begin anything but awaited work. */
  holds({ consumer }: LaneRunner): boolean {
    return this.active && !consumer.auxiliary;
  }

  /** The runner's lane has suspects. */
  offer(runner: LaneRunner): void {
    if (this.active || performance.now() < this.restUntil || !this.canRetry(runner)) return;
    this.active = true;
    void detached(() => this.run());
  }

  /** Something that a wait depends on may have changed. */
  wake(): void {
    this.wakeUp?.();
  }

  letThrough(lane: Lane, ids: readonly string[]): () => void {
    const awaited = { lane: laneKey(lane), ids };
    this.awaited.add(awaited);
    return () => this.awaited.delete(awaited);
  }

  awaitedIn({ consumer }: LaneRunner): string[] {
    const key = laneKey(consumer.lane);
    return [...this.awaited].flatMap(({ lane, ids }) => (lane === key ? ids : []));
  }

  private get watched(): LaneRunner[] {
    return this.runners.filter(({ consumer }) => !consumer.auxiliary);
  }

  /** By `performance.now()`, when the oldest of the node's handlers began. Infinity while none runs. */
  private get busySince(): number {
    return this.watched.reduce((since, { handlers }) => Math.min(since, handlers.busySince), Infinity);
  }

  private canRetry({ consumer, hasSuspects, isServing, handlers }: LaneRunner): boolean {
    if (consumer.auxiliary || !hasSuspects || !isServing) return false;
    return handlers.places > 0 || performance.now() < this.busySince + LEASES_OF_PATIENCE * this.node.lease;
  }

  private async run(): Promise<void> {
    const { node } = this;
    let slot;
    let rests = true;
    try {
      slot = await takeSlot(node, 'isolation', 1);
      for (let runner; slot && (runner = this.runners.find((each) => this.canRetry(each)));) {
        const claim = await runner.takeSuspect();
        if (claim) await this.retry(runner, claim);
      }
      rests = !slot;
    } catch (error) {
      node.troubles.note('commit', error);
    }
    if (rests) this.restUntil = performance.now() + Math.min(node.lease / 4, LONGEST_REST);
    if (!node.closed) await slot?.release();
    this.active = false;
    for (const runner of this.runners) runner.pump();
  }

  private async retry(runner: LaneRunner, claim: HeldClaim): Promise<void> {
    const { handlers, claims } = runner;
    // Each crash that blamed nobody may have been the work's own, after it or a neighbour had outlasted the patience.
    const patience = LEASES_OF_PATIENCE * this.node.lease * 10 ** Math.max(0, claim.crashes - claim.blamed - 2);
    const isOff = () => !runner.isServing || claim.removed || claim.recalled || claim.aborted;
    let alone = false;
    let begins = false;
    try {
      // Work that has been blamed twice will not be run again.
      if (claim.blamed < 2) {
        for (const each of this.watched) if (this.holds(each)) void each.handBack();
        const waitsFrom = performance.now();
        await this.until(
          () => isOff() || this.busySince === Infinity,
          () => Math.min(this.busySince, waitsFrom) + patience,
        );
        alone = !isOff() && this.busySince === Infinity && (await this.mark(claim, true));
      }
      begins = !isOff() && handlers.places > 0;
      if (!begins && !isOff()) runner.hasSuspects = false;
    } finally {
      if (begins) handlers.begin(claim);
      else await claims.handBack(claim);
    }
    if (!begins || !alone) return;
    const isOver = () => !handlers.claims.has(claim) || claim.aborted || claim.settled;
    await this.until(isOver, () => claim.beganAt + patience);
    // The others may begin only once it is stored that a crash proves nothing.
    while (!isOver() && !(await this.lift(claim))) await this.until(isOver, this.afterRest());
  }

  private mark(claim: HeldClaim, alone: boolean): Promise<boolean> {
    return this.node.driver.transact(() => markAlone(this.node, claim, alone));
  }

  private lift(claim: HeldClaim): Promise<boolean> {
    return this.mark(claim, false).then(
      () => true,
      (error: unknown) => (this.node.troubles.note('commit', error), false),
    );
  }

  private afterRest(): () => number {
    const instant = performance.now() + LONGEST_REST;
    return () => instant;
  }

  private async until(holds: () => boolean, deadline: () => number): Promise<void> {
    for (let left; !holds() && (left = deadline() - performance.now()) > 0;) {
      let timer;
      await new Promise<void>((resolve) => {
        this.wakeUp = resolve;
        timer = setTimeout(resolve, Math.min(left!, LONGEST_TIMEOUT)).unref();
      });
      clearTimeout(timer);
      this.wakeUp = undefined;
    }
  }
}
