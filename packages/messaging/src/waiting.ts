/** The longest wait that setTimeout takes. */
const LONGEST = 2 ** 31 - 1;

/** Resolves when `work` has settled or `millis` of real time have passed, and leaves no timer behind. */
export function within(millis: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timeout = setTimeout(resolve, Math.min(millis, LONGEST));
    const end = () => {
      clearTimeout(timeout);
      resolve();
    };
    work.then(end, end);
  });
}

/** A pause in a loop that others can cut short. A ring that comes between two pauses ends the next at once. */
export class Bell {
  private rung = false;
  private wake: (() => void) | undefined = undefined;

  ring(): void {
    this.rung = true;
    this.wake?.();
  }

  async pause(millis = Infinity): Promise<void> {
    if (!this.rung) await within(millis, new Promise<void>((resolve) => (this.wake = resolve)));
    this.rung = false;
    this.wake = undefined;
  }
}
