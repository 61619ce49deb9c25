import { detached } from '@beanery/transaction';
import { type Slot, takeSlot } from '../cluster/slots.ts';
import type { Node } from '../node.ts';
import { laneKey } from '../statements/rows.ts';
import type { Lane } from '../work.ts';

/** The right to run a lane that only one node may run at a time. */
export class LaneSlot {
  private readonly node: Node;
  private readonly lane: Lane;
  private slot: Slot | 'asking' | undefined;

  constructor(node: Node, lane: Lane) {
    this.node = node;
    this.lane = lane;
  }

  get held(): boolean {
    return typeof this.slot === 'object';
  }

  get mayAsk(): boolean {
    return this.slot === undefined;
  }

  /** Never rejects. Another node may have it. */
  async ask(): Promise<void> {
    this.slot = 'asking';
    try {
      this.slot = await takeSlot(this.node, `lane:${laneKey(this.lane)}`, 1, () => (this.slot = undefined));
    } catch (error) {
      this.slot = undefined;
      this.node.troubles.note('commit', error);
    }
  }

  async giveUp(): Promise<void> {
    const { slot } = this;
    if (typeof slot !== 'object') return;
    this.slot = undefined;
    await detached(() => slot.release());
  }
}
