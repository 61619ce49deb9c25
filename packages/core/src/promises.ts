import { afterDelay } from './real-timers.ts';

const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** Whether `work` settled within `millis` of real time. Its failure is for others to report. */
export function settlesWithin(work: Promise<unknown>, millis: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timeout = afterDelay(Math.min(millis, LONGEST_TIMEOUT), () => resolve(false));
    const settled = () => {
      timeout.cancel();
      resolve(true);
    };
    work.then(settled, settled);
  });
}

/** For an outcome that is known to be of no interest. */
export function ignore(): void {}
