import { AsyncResource } from 'node:async_hooks';
import { checkOptions, ignore, type Log, onNextTurn, show } from '@beanery/core';
import { outsideCalls } from '@beanery/transaction';
import { CancelledError, ExecutorFullError } from '../errors.ts';
import type { Call } from './call.ts';
import type { Gate } from './gate.ts';
import type { Stage } from './method.ts';

interface Task {
  readonly call: Call;
  readonly executor: Executor;
  state: 'waiting' | 'running' | 'ended';
  start(): unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** A promise that notes whether anyone is waiting for it. `await` calls `then` only on a subclass. */
class Outcome extends Promise<unknown> {
  awaited = false;
  declare readonly [CANCEL]: (interrupt?: boolean) => boolean;

  static override get [Symbol.species]() {
    return Promise;
  }

  // oxlint-disable-next-line unicorn/no-thenable -- it is a promise
  override then<A = unknown, B = never>(
    fulfilled?: ((value: unknown) => A | PromiseLike<A>) | null,
    rejected?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.awaited = true;
    return super.then(fulfilled, rejected);
  }
}

/** The method of an outcome that cancels it. Registered, so that `cancel` from another copy of the package finds it. */
export const CANCEL = Symbol.for('beanery.cancel');

/**
 * Cancels the promise that an @Asynchronous method returned. True when the method will never run, and the promise
 * rejects with CANCELLED. With `interrupt`, a method that is already running has its signal aborted.
 */
export function cancel(call: Promise<unknown>, options?: { interrupt?: boolean }): boolean {
  checkOptions(options, ['interrupt'], 'cancel()');
  return (call as Partial<Outcome> | undefined)?.[CANCEL]?.(options?.interrupt) ?? false;
}

function cancelTask(task: Task, interrupt: boolean | undefined): boolean {
  const reason = new CancelledError(`${task.call.label} was cancelled.`);
  if (task.state === 'running' && interrupt) task.call.abort(reason);
  return task.executor.withdraw(task, reason);
}

/** Runs @Asynchronous calls, a bounded number at once and in the order in which they came. */
export class Executor {
  private readonly name: string;
  private readonly limits: { concurrency: number; queue: number };
  private readonly gate: Gate;
  private readonly log: Log;
  /** Accepted and not yet dispatched. */
  private readonly accepted = new Set<Task>();
  /** Those of them that are past the gate. */
  private readonly ready = new Set<Task>();
  private running = 0;
  private scheduled = false;

  constructor(name: string, limits: { concurrency: number; queue: number }, gate: Gate, log: Log) {
    this.name = name;
    this.limits = limits;
    this.gate = gate;
    this.log = log;
    gate.stopped.addEventListener('abort', () => {
      for (const task of this.accepted) this.withdraw(task, gate.stopped.reason);
    });
  }

  /** Whether a call could be dispatched, and will be within a turn of the event loop. */
  get isDispatching(): boolean {
    return this.ready.size > 0 && this.running < this.limits.concurrency;
  }

  dispatching(next: Stage): Stage {
    return (call) => {
      let task!: Task;
      // Bound, so that the caller's trace goes on in the call. Its frame does not: the call has its own.
      const start = AsyncResource.bind(() => outsideCalls(() => next(call)));
      const outcome = new Outcome((resolve, reject) => {
        task = { call, executor: this, state: 'waiting', start, resolve, reject };
      });
      Promise.prototype.then.call(outcome, ignore, (error) => this.logUnlessAwaited(outcome, call, error));
      Object.defineProperty(outcome, CANCEL, { value: (interrupt?: boolean) => cancelTask(task, interrupt) });
      try {
        this.accept(task);
      } catch (error) {
        task.state = 'ended';
        task.reject(error);
      }
      return outcome;
    };
  }

  withdraw(task: Task, reason: unknown): boolean {
    if (!this.accepted.has(task)) return false;
    this.take(task, 'ended');
    task.reject(reason);
    this.gate.tellIfDrained();
    return true;
  }

  private accept(task: Task): void {
    const { concurrency, queue } = this.limits;
    const opening = this.gate.pass(task.call);
    if (this.gate.stopped.aborted) throw this.gate.refuse(task.call.label);
    if (this.accepted.size + this.running >= concurrency + queue) {
      opening?.catch(ignore);
      throw new ExecutorFullError(
        `${task.call.label} was refused: the executor ${show(this.name)} runs ${concurrency} calls and queues ${queue}, ` +
          "and is full. Raise these in the container's `executors`, or send a message instead.",
      );
    }
    this.accepted.add(task);
    this.gate.pending++;
    task.call.detach();
    if (!opening) return this.enqueue(task);
    opening.then(
      () => this.enqueue(task),
      (error) => this.withdraw(task, error),
    );
  }

  private enqueue(task: Task): void {
    if (!this.accepted.has(task)) return;
    this.ready.add(task);
    if (this.scheduled) return;
    this.scheduled = true;
    onNextTurn(() => {
      this.scheduled = false;
      // Only those that are ready now: a call that starts another must let its caller go on first.
      this.dispatch(this.ready.size);
    });
  }

  private dispatch(most: number): void {
    for (const task of this.ready) {
      if (most-- === 0 || this.running >= this.limits.concurrency) break;
      this.take(task, 'running');
      this.running++;
      const ended = () => {
        task.state = 'ended';
        this.running--;
        if (!this.scheduled) this.dispatch(1);
      };
      Promise.resolve(task.start()).then(task.resolve, task.reject).then(ended);
    }
    this.gate.tellIfDrained();
  }

  private take(task: Task, state: Task['state']): void {
    task.state = state;
    this.accepted.delete(task);
    this.ready.delete(task);
    this.gate.pending--;
  }

  private logUnlessAwaited(outcome: Outcome, call: Call, error: unknown): void {
    if (error instanceof CancelledError) return;
    onNextTurn(() => {
      if (!outcome.awaited) this.log.error(`The asynchronous call ${call.label} failed, and nobody awaited it.`, error);
    });
  }
}
