import { setTimeout as sleep } from 'node:timers/promises';
import { notify } from './notify.ts';
import type { Moment, Trap } from './protocol.ts';

/** A node that has no work to aim at is struck all the same after this long. */
const LONGEST_WAIT = 700;

/** Lets a node strike itself at an exact moment of a transaction, which a signal from outside would seldom hit. */
export class Traps {
  private armed: Trap | undefined;

  arm(trap: Trap): void {
    this.armed = trap;
    setTimeout(() => this.armed === trap && void this.spring(trap), LONGEST_WAIT);
  }

  async pass(moment: Moment): Promise<void> {
    if (this.armed?.moment === moment) await this.spring(this.armed);
  }

  /** Called as a commit begins. The trap springs `delay` later, somewhere among the commit's round trips. */
  passCommit(delay: number): void {
    if (this.armed?.moment !== 'committing') return;
    const spring = () => void this.pass('committing');
    if (delay === 0) setImmediate(spring);
    else setTimeout(spring, delay);
  }

  private async spring(trap: Trap): Promise<void> {
    this.armed = undefined;
    notify('sprung');
    if (trap.action === 'hang') await sleep(trap.lasts);
    else process.kill(process.pid, trap.action === 'kill' ? 'SIGKILL' : 'SIGSTOP');
  }
}
