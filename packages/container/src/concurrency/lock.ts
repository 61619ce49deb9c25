import type { Call } from '../call/call.ts';
import { IllegalLoopbackError } from '../errors.ts';
import { Guard } from './guard.ts';
import { WaitQueue } from './wait-queue.ts';

/**
 * A fair read-write lock that a call chain can re-enter. Every call holds it in its own right, re-entries too.
 * A call is never kept out by the holders above it, and is kept out by all others as any caller would be.
 */
export class ReadWriteLock extends Guard {
  readonly needs = 'all';
  private writers = 0;
  private readonly outsiders = new WaitQueue();
  /** Re-entries that wait for one another, by the holder nearest above them. They go before outsiders. */
  private insiders: Map<Call, WaitQueue> | undefined;

  acquire(call: Call): Promise<void> | undefined {
    if (this.holders.length === 0) return void this.enter(call);
    const above = this.holdersAbove(call);
    if (above.length > 0 && isWriter(call) && !above.some(isWriter)) {
      throw new IllegalLoopbackError(
        `${call.label} needs the WRITE lock, but was reached from ${above[0]!.label}, which holds only READ. ` +
          `Make ${above[0]!.label} @Lock('WRITE').`,
      );
    }
    // A reader that re-enters must not queue behind a writer, which is waiting for that very reader.
    const mayOvertake = above.length > 0 && !isWriter(call) && !isWriter(above[0]!);
    const isNext = mayOvertake || !(above[0] ? this.insiders?.get(above[0]) : this.outsiders)?.first;
    if (isNext && this.mayEnter(call, above)) return void this.enter(call);
    return this.queueUnder(above[0]).wait(call, this);
  }

  release(call: Call): void {
    this.letGo(call);
    if (isWriter(call)) this.writers--;
    if (this.insiders?.size) this.rehome(call);
    if (this.insiders?.size || this.outsiders.first) this.admit();
  }

  admit(): void {
    for (const [holder, queue] of this.insiders ?? []) {
      this.admitFrom(queue);
      if (!queue.first) this.insiders!.delete(holder);
    }
    this.admitFrom(this.outsiders);
  }

  *blockers(call: Call): Iterable<Call> {
    const harmless = new Set(this.holdersAbove(call));
    // Two readers under one writer may both go on to write: they take turns, and do not wait for each other's READ.
    if (harmless.size > 0 && isWriter(call)) {
      for (const { first } of this.insiders?.values() ?? []) {
        if (!first || !isWriter(first.call)) continue;
        for (const holder of this.holdersAbove(first.call)) if (!isWriter(holder)) harmless.add(holder);
      }
    }
    for (const holder of this.holders) if (!harmless.has(holder)) yield holder;
  }

  *waiters(): Iterable<Call> {
    for (const queue of [...(this.insiders?.values() ?? []), this.outsiders]) yield* queue.calls();
  }

  private enter(call: Call): void {
    this.hold(call);
    if (isWriter(call)) this.writers++;
  }

  private mayEnter(call: Call, above: Call[]): boolean {
    if (!isWriter(call)) return this.writers === above.filter(isWriter).length;
    if (this.holders.length === above.length) return true;
    return above.length > 0 && this.blockers(call)[Symbol.iterator]().next().done === true;
  }

  private admitFrom(queue: WaitQueue): void {
    for (let next = queue.first; next && this.mayEnter(next.call, this.holdersAbove(next.call)); next = queue.first) {
      this.enter(next.call);
      next.grant();
    }
  }

  /** Re-entries that outlive their holder wait on as what they have become. */
  private rehome(holder: Call): void {
    const queue = this.insiders!.get(holder);
    this.insiders!.delete(holder);
    for (let waiter = queue?.first; waiter; waiter = queue!.first) {
      queue!.remove(waiter);
      this.queueUnder(this.holdersAbove(waiter.call)[0]).append(waiter);
    }
  }

  private queueUnder(holder: Call | undefined): WaitQueue {
    if (!holder) return this.outsiders;
    this.insiders ??= new Map();
    if (!this.insiders.has(holder)) this.insiders.set(holder, new WaitQueue());
    return this.insiders.get(holder)!;
  }

  /** Nearest first. */
  private holdersAbove(call: Call): Call[] {
    const above: Call[] = [];
    for (let frame = call.parent; frame; frame = frame.parent) if (this.isHeldBy(frame)) above.push(frame);
    return above;
  }
}

function isWriter(call: Call): boolean {
  return call.method.lock === 'WRITE';
}
