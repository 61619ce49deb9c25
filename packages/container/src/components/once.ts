import { beginWait, type Frame, runInFrame } from '@beanery/transaction';
import { Activity, type Gate } from '../call/gate.ts';
import { IllegalLoopbackError } from '../errors.ts';
import { drive, type MaybePromise, type Steps } from '../steps.ts';

/** Runs steps in a frame of their own beneath `caller`: past the gate, and outside the caller's transaction. */
export function asActivity<T>(frame: Activity, steps: Steps<T>): MaybePromise<T> {
  return runInFrame(frame, () => drive(thenClose(frame, steps)));
}

function* thenClose<T>(frame: Frame, steps: Steps<T>): Steps<T> {
  try {
    return yield* steps;
  } finally {
    frame.close();
  }
}

/** Something that is made once, however many ask for it while the making goes on. */
export class Once<T> {
  state: 'new' | 'making' | 'made' | 'failed' = 'new';
  private outcome: unknown;
  private frame: Frame | undefined;
  private pending: Promise<T> | undefined;

  get(name: string, caller: Frame | undefined, gate: Gate, make: (frame: Frame) => Steps<T>): MaybePromise<T> {
    if (this.state === 'made') return this.outcome as T;
    if (this.state === 'failed') throw this.outcome;
    if (this.state === 'making') return this.wait(name, caller);
    const frame = (this.frame = new Activity(`the initialisation of ${name}`, caller, gate));
    this.state = 'making';
    const result = asActivity(frame, this.record(make(frame)));
    if (result instanceof Promise) this.pending = result;
    return result;
  }

  /** Whether `frame` is itself part of the making. */
  isMakingAbove(frame: Frame | undefined): boolean {
    if (this.state !== 'making') return false;
    for (; frame; frame = frame.parent) if (frame === this.frame) return true;
    return this.pending === undefined;
  }

  private wait(name: string, caller: Frame | undefined): Promise<T> {
    if (this.isMakingAbove(caller)) {
      throw new IllegalLoopbackError(
        `${caller?.label ?? 'A call'} needs ${name}, but was reached from the initialisation of ${name}, which it would wait for.\n` +
          'Use this.method() there, or move the call to an @OnDeployed method.',
      );
    }
    const maker = this.frame;
    const endWait = caller && beginWait({ frame: caller, what: name, needs: 'all', holders: () => [maker] });
    return this.pending!.finally(endWait);
  }

  private *record(steps: Steps<T>): Steps<T> {
    try {
      this.outcome = yield* steps;
      this.state = 'made';
      return this.outcome as T;
    } catch (error) {
      this.outcome = error;
      this.state = 'failed';
      throw error;
    } finally {
      this.frame = this.pending = undefined;
    }
  }
}
