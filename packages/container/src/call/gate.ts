import { setMaxListeners } from 'node:events';
import { IllegalStateError } from '@beanery/core';
import { detached, Frame, nearestOpen } from '@beanery/transaction';
import type { Call } from './call.ts';

/** A frame of the container's own. What runs beneath an open one is past the gate already. */
export class Activity extends Frame {
  readonly gate: Gate;

  constructor(label: string, caller: Frame | undefined, gate: Gate) {
    super(label, caller);
    this.gate = gate;
  }
}

/** Holds outside calls back until deployment has ended, refuses them from the stop on, and knows what is in flight. */
export class Gate {
  state: 'deploying' | 'open' | 'draining' | 'shut' = 'deploying';
  /** In no order. */
  readonly calls: Call[] = [];
  /** Work in flight that is no call just now: queued @Asynchronous calls, and requests that have yet to end. */
  pending = 0;
  private opened: { promise: Promise<void>; resolve(): void } | undefined;
  private watchers: (() => void)[] = [];
  private readonly stopping = new AbortController();
  private refusal = 'has not started yet';

  constructor() {
    setMaxListeners(0, this.stopping.signal);
  }

  /** Aborts at the end of the drain period. */
  get stopped(): AbortSignal {
    return this.stopping.signal;
  }

  /** Undefined where `frame` may go on now. Nothing is held while waiting here. */
  pass(frame: Frame): Promise<void> | undefined {
    if (this.state === 'open' || (this.state !== 'shut' && this.isInside(frame.parent))) return undefined;
    if (this.state !== 'deploying') throw this.refuse(frame.label);
    if (!this.opened) {
      let resolve!: () => void;
      this.opened = { promise: new Promise((done) => (resolve = done)), resolve };
    }
    return this.opened.promise.then(() => this.pass(frame));
  }

  isInside(start: Frame | undefined): boolean {
    for (let frame = nearestOpen(start); frame; frame = nearestOpen(frame.parent)) {
      if (frame instanceof Activity && frame.gate === this) return true;
    }
    return false;
  }

  /** Nothing would destroy what is made after the stop. */
  checkNotShut(label: string): void {
    if (this.state === 'shut') throw this.refuse(label);
  }

  refuse(label: string): Error {
    return new IllegalStateError(`${label} is refused, because the container ${this.refusal}.`);
  }

  enter(call: Call): void {
    call.gateIndex = this.calls.push(call) - 1;
  }

  leave(call: Call): void {
    if (call.gateIndex < 0) return;
    const last = this.calls.pop()!;
    if (last !== call) this.calls[(last.gateIndex = call.gateIndex)] = last;
    call.gateIndex = -1;
    if (this.state !== 'open') this.tellIfDrained();
  }

  open(): void {
    this.state = 'open';
    this.opened?.resolve();
  }

  /** Refuses outside calls, those that wait here too. `why` completes "the container ". */
  beginDrain(why: string): void {
    this.state = 'draining';
    this.refusal = why;
    this.opened?.resolve();
  }

  drained(): Promise<void> {
    return new Promise((resolve) => {
      this.watchers.push(resolve);
      this.tellIfDrained();
    });
  }

  tellIfDrained(): void {
    if (this.calls.length > 0 || this.pending > 0) return;
    for (const resolve of this.watchers.splice(0)) resolve();
  }

  /** Gives up whatever is still in flight. */
  abandonAll(): void {
    const reason = new IllegalStateError('The container stopped before this work had ended.');
    for (const call of this.calls.slice()) call.abandon(reason);
    detached(() => this.stopping.abort(reason));
  }

  shut(why: string): void {
    this.state = 'shut';
    this.refusal = why;
  }
}
