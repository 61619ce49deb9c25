import { setMaxListeners } from 'node:events';
import { type Duration, isTimestamp, PASS_A_LENGTH, toMillis, warnOfTimestamp } from '@beanery/core';
import { beginWait, currentFrame } from '@beanery/transaction';
import type { Runtime } from '../deployment/runtime.ts';
import { currentSignal } from './context.ts';
import { Clock } from './tokens.ts';

export class ContainerClock extends Clock {
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    super();
    this.#runtime = runtime;
  }

  now(): Date {
    return new Date(this.#runtime.clock.now());
  }

  async sleep(duration: Duration): Promise<void> {
    const { clock, log } = this.#runtime;
    if (isTimestamp(duration, clock.now())) warnOfTimestamp(log, duration, 'The duration of sleep()', PASS_A_LENGTH);
    const until = clock.now() + toMillis(duration, 'The duration of sleep()');
    const signal = currentSignal(this.#runtime);
    signal.throwIfAborted();
    // Each sleep removes its listener, so many side by side are no leak.
    setMaxListeners(0, signal);
    const frame = currentFrame();
    // Recorded as a wait, so that a test clock knows that this call is at rest.
    const endWait = frame && beginWait({ frame, what: 'the clock', needs: 'all', holders: () => [] });
    return new Promise((resolve, reject) => {
      const wake = () => {
        endWait?.();
        alarm.cancel();
        signal.removeEventListener('abort', wake);
        if (signal.aborted) reject(signal.reason);
        else resolve();
      };
      const alarm = clock.at(until, wake);
      signal.addEventListener('abort', wake);
    });
  }
}
