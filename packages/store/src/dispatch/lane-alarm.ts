import type { Alarm } from '@beanery/core';
import { detached } from '@beanery/transaction';
import type { Node } from '../node.ts';
import { NEVER } from '../work.ts';

/** The system clock's alarms wake every second, so work that is more polls away than this is left to a later one. */
const POLLS_AHEAD = 10;

/** Rings when a lane's next work falls due. */
export class LaneAlarm {
  private readonly node: Node;
  private readonly ring: () => void;
  private armed: { instant: number; alarm: Alarm } | undefined;

  constructor(node: Node, ring: () => void) {
    this.node = node;
    this.ring = () => {
      this.armed = undefined;
      ring();
    };
  }

  /** `dueAt` is by the store's clock. */
  set(dueAt: number, pollInterval: number): void {
    const { node } = this;
    const instant = dueAt - node.clockOffset;
    if (this.armed?.instant === instant) return;
    this.cancel();
    if (dueAt >= (node.realTime ? node.now() + POLLS_AHEAD * pollInterval : NEVER)) return;
    this.armed = { instant, alarm: detached(() => node.clock.at(instant, this.ring, { background: true })) };
  }

  cancel(): void {
    this.armed?.alarm.cancel();
    this.armed = undefined;
  }
}
