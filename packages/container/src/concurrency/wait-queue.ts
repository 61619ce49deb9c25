import { showDuration } from '@beanery/core';
import { beginWait, nearestOpen } from '@beanery/transaction';
import type { Call } from '../call/call.ts';
import { AccessTimeoutError, ConcurrentAccessError } from '../errors.ts';
import type { Impatient } from './deadlines.ts';
import type { Guard } from './guard.ts';

/** First come, first served. A linked list, since a waiter that times out leaves from the middle. */
export class WaitQueue {
  first: Waiter | undefined = undefined;
  private last: Waiter | undefined = undefined;

  /** Resolves when the guard lets the call in. Throws where the call cannot wait, may not, or would wait for ever. */
  wait(call: Call, guard: Guard): Promise<void> {
    if (!call.method.returnsPromise)
      throw call.cannotWait(`it needs ${guard.what}, and ${guard.describeHolders(call)}`);
    if (call.method.accessTimeout === 0) {
      throw new ConcurrentAccessError(
        `${call.label} needs ${guard.what}, but ${guard.describeHolders(call)}. With @AccessTimeout(0) it does not wait.`,
      );
    }
    // A call with no caller holds nothing while it waits, so it can close no cycle.
    const endWait =
      nearestOpen(call.parent) &&
      beginWait({ frame: call, what: guard.what, needs: guard.needs, holders: () => guard.blockers(call) });
    return new Promise((resolve, reject) => this.append(new Waiter(call, guard, endWait, resolve, reject)));
  }

  append(waiter: Waiter): void {
    waiter.queue = this;
    waiter.previous = this.last;
    if (this.last) this.last.next = waiter;
    else this.first = waiter;
    this.last = waiter;
  }

  remove(waiter: Waiter): void {
    if (waiter.previous) waiter.previous.next = waiter.next;
    else this.first = waiter.next;
    if (waiter.next) waiter.next.previous = waiter.previous;
    else this.last = waiter.previous;
    waiter.previous = waiter.next = undefined;
  }

  *calls(): Iterable<Call> {
    for (let waiter = this.first; waiter; waiter = waiter.next) yield waiter.call;
  }
}

export class Waiter implements Impatient {
  readonly call: Call;
  readonly since: number;
  queue!: WaitQueue;
  previous: Waiter | undefined = undefined;
  next: Waiter | undefined = undefined;
  private readonly guard: Guard;
  private readonly endWait: (() => void) | undefined;
  private readonly resolve: () => void;
  private readonly reject: (error: Error) => void;

  constructor(
    call: Call,
    guard: Guard,
    endWait: (() => void) | undefined,
    resolve: () => void,
    reject: (error: Error) => void,
  ) {
    this.call = call;
    this.since = guard.runtime.clock.now();
    this.guard = guard;
    this.endWait = endWait;
    this.resolve = resolve;
    this.reject = reject;
    call.method.deadlines.add(this);
    call.waiter = this;
  }

  grant(): void {
    this.leave();
    this.resolve();
  }

  refuse(error: Error): void {
    this.leave();
    this.reject(error);
    // Readers may have been waiting only because this writer was.
    this.guard.admit();
  }

  timeOut(): void {
    const { call, guard } = this;
    this.refuse(
      new AccessTimeoutError(
        `${call.label} waited ${showDuration(call.method.accessTimeout)} for ${guard.what}; ${guard.describeHolders(call)}. ` +
          'Keep that method short, or allow a longer wait with @AccessTimeout.',
      ),
    );
  }

  private leave(): void {
    const { metrics, clock } = this.guard.runtime;
    this.queue.remove(this);
    this.call.waiter = undefined;
    this.call.method.deadlines.remove(this);
    this.endWait?.();
    metrics?.recordWait(this.call.label, clock.now() - this.since);
  }
}
