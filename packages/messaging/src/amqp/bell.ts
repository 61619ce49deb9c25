import { settlesWithin } from '@beanery/core';

/** A pause in a loop that others can cut short. A ring that comes between two pauses ends the next at once. */
export class Bell {
  private rung = false;
  private wake: (() => void) | undefined = undefined;

  ring(): void {
    this.rung = true;
    this.wake?.();
  }

  async pause(millis = Infinity): Promise<void> {
    if (!this.rung) await settlesWithin(new Promise<void>((resolve) => (this.wake = resolve)), millis);
    this.rung = false;
    this.wake = undefined;
  }
}
