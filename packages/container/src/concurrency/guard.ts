import { showDuration } from '@beanery/core';
import type { Call } from '../call/call.ts';
import type { Runtime } from '../deployment/runtime.ts';

/** Something that calls hold and wait for: a lock, or the instances of a pool. */
export abstract class Guard {
  readonly runtime: Runtime;
  /** As messages name it: `the lock of BoxOffice`. */
  readonly what: string;
  /** Whether every call in the way must let go, or just one. */
  abstract readonly needs: 'all' | 'any';
  /** In no order. */
  readonly holders: Call[] = [];

  constructor(runtime: Runtime, what: string) {
    this.runtime = runtime;
    this.what = what;
  }

  abstract waiters(): Iterable<Call>;
  /** The holders that keep `call` waiting. */
  abstract blockers(call: Call): Iterable<Call>;
  /** Lets in whoever may enter now. */
  abstract admit(): void;

  describeHolders(call: Call): string {
    const [first, ...others] = this.blockers(call);
    if (!first) return 'others are waiting before it';
    const longest = others.reduce((a, b) => (b.heldSince < a.heldSince ? b : a), first);
    const held = `${longest.label} has held it for ${showDuration(this.runtime.recentTime.since(longest.heldSince))}`;
    return others.length > 0 ? `${held}, beside ${others.length} more` : held;
  }

  protected hold(call: Call): void {
    call.heldSince = this.runtime.recentTime.stamp();
    call.holderIndex = this.holders.push(call) - 1;
  }

  protected letGo(call: Call): void {
    const last = this.holders.pop()!;
    if (last !== call) this.holders[(last.holderIndex = call.holderIndex)] = last;
    call.holderIndex = -1;
  }

  protected isHeldBy(frame: object): frame is Call {
    const index = (frame as Partial<Call>).holderIndex;
    return index !== undefined && index >= 0 && this.holders[index] === frame;
  }
}
