import type { Call } from '../call/call.ts';
import type { Runtime } from '../deployment/runtime.ts';
import { Guard } from './guard.ts';
import { WaitQueue } from './wait-queue.ts';

/** Lets a fixed number of calls in at once, first come first served. */
export class Permits extends Guard {
  readonly needs = 'any';
  readonly size: number;
  private readonly queue = new WaitQueue();

  constructor(runtime: Runtime, what: string, size: number) {
    super(runtime, what);
    this.size = size;
  }

  acquire(call: Call): Promise<void> | undefined {
    if (this.holders.length >= this.size) return this.queue.wait(call, this);
    this.hold(call);
    return undefined;
  }

  release(call: Call): void {
    this.letGo(call);
    this.admit();
  }

  admit(): void {
    for (let next = this.queue.first; next && this.holders.length < this.size; next = this.queue.first) {
      this.hold(next.call);
      next.grant();
    }
  }

  /** The holder in the chain of calls that led to this one. */
  holderAbove(call: Call): Call | undefined {
    for (let frame = call.parent; frame; frame = frame.parent) if (this.isHeldBy(frame)) return frame;
    return undefined;
  }

  blockers(): Iterable<Call> {
    return this.holders;
  }

  waiters(): Iterable<Call> {
    return this.queue.calls();
  }
}
