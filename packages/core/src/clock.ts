/** The source of all time. Instants are milliseconds since 1970. */
export interface Clock {
  now(): number;
  /**
   * Calls back once `now()` has reached `instant`: never sooner, and never from within this call.
   * A background alarm does not keep the process alive.
   */
  at(instant: number, callback: () => void, options?: { background?: boolean }): Alarm;
}

export interface Alarm {
  cancel(): void;
}

/** setTimeout stands still while the machine sleeps and overflows at 25 days, so long waits look at the clock again. */
const SLICE = 1000;

export const systemClock: Clock = {
  now: () => Date.now(),

  at(instant, callback, options) {
    let timeout: NodeJS.Timeout;
    const sleep = () => {
      timeout = setTimeout(wake, Math.max(0, Math.min(instant - Date.now(), SLICE)));
      if (options?.background) timeout.unref();
    };
    const wake = () => (Date.now() >= instant ? callback() : sleep());
    sleep();
    return { cancel: () => clearTimeout(timeout) };
  },
};
