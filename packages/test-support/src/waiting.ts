// Taken now, so that waiting still works in a test that fakes the timers.
const { setTimeout } = globalThis;
const now = performance.now.bind(performance);

export interface Signal<T> {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(error: unknown): void;
}

/** A promise that is settled from outside. */
export function signal<T = void>(): Signal<T> {
  let settle!: Omit<Signal<T>, 'promise'>;
  const promise = new Promise<T>((resolve, reject) => (settle = { resolve, reject }));
  return { promise, ...settle };
}

/** Repeats `check` until it no longer throws, and returns its result. Past the timeout, its last error is thrown. */
export async function eventually<T>(check: () => T | Promise<T>, { timeout = 30_000 } = {}): Promise<T> {
  const deadline = now() + timeout;
  for (let pause = 2; ; pause = Math.min(pause * 2, 100)) {
    try {
      return await check();
    } catch (error) {
      if (now() >= deadline) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
