import { setTimeout as sleep } from 'node:timers/promises';
import { notify } from './notify.ts';
import type { Moment, Trap } from './protocol.ts';

/** A node that has no work to aim at is struck all the same after this long. */
const LONGEST_WAIT = 700;
const GATHERING = 250;

/** Lets a node strike itself at an exact moment of a transaction, which a signal from outside would seldom hit. */
export class Traps {
  /** The open transactions that have written. */
  readonly writers = new Set<string>();
  private armed: Trap | undefined;
  private gathering: Promise<void> | undefined;

  arm(trap: Trap): void {
    this.armed = trap;
    setTimeout(() => void this.spring(trap), LONGEST_WAIT);
  }

  async pass(moment: Moment): Promise<void> {
    const trap = this.armed;
    if (trap?.moment !== moment) return;
    if (trap.action === 'freeze' && moment === 'begun') await (this.gathering ??= this.gather(trap));
    else await this.spring(trap);
  }

  /** Called as a commit begins. The trap springs `delay` later, somewhere among the commit's round trips. */
  passCommit(delay: number): void {
    if (this.armed?.moment !== 'committing') return;
    const spring = () => void this.pass('committing');
    if (delay === 0) setImmediate(spring);
    else setTimeout(spring, delay);
  }

  /** Holds handlers back before a freeze, so that several race for the fence when the node wakes. */
  private async gather(trap: Trap): Promise<void> {
    await sleep(GATHERING);
    // A node that is frozen with SQLite's write lock stops the others too, so none would take its work over.
    while (this.armed === trap && this.writers.size > 0) await sleep(1);
    this.gathering = undefined;
    await this.spring(trap);
  }

  private async spring(trap: Trap): Promise<void> {
    if (this.armed !== trap) return;
    this.armed = undefined;
    notify('sprung');
    if (trap.action === 'hang') await sleep(trap.lasts);
    else process.kill(process.pid, trap.action === 'kill' ? 'SIGKILL' : 'SIGSTOP');
  }
}
