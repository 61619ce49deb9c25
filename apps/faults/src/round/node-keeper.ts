import { setTimeout as sleep } from 'node:timers/promises';
import { launch, type Program } from '@beanery/test-support';
import { Dice } from '../dice.ts';
import type { Journal } from '../history/journal.ts';
import type { NodeSettings, Notice, Order, Trap } from '../node/protocol.ts';

const SHOWN_LINES = 12;
/** A fault waits no longer than this for its node, which may be held up by another fault. */
const LONGEST_WAIT = 5000;

interface Setup {
  script: string;
  node: number;
  store: string;
  journal: Journal;
  seed: number;
}

/** Keeps one node running, as a platform would: whenever its process ends, it starts another. */
export class NodeKeeper {
  /** How many processes the node has had. */
  processes = 0;
  private readonly setup: Setup;
  private readonly dice: Dice;
  private program: Program | undefined;
  private exited: Promise<void> = Promise.resolve();
  private wanted = false;
  private calm = false;
  /** The process is about to be killed on purpose. */
  private doomed = false;

  constructor(setup: Setup) {
    this.setup = setup;
    this.dice = new Dice(setup.seed);
  }

  /** The items whose handlers hang for good in the running process. */
  get hung(): string[] {
    return (this.program?.lines ?? []).flatMap((line) => /^hung (.+)/.exec(line)?.[1] ?? []);
  }

  start(): void {
    const { script, node, store, journal } = this.setup;
    const name = `n${node}.${++this.processes}`;
    const settings: NodeSettings = { node, process: name, store, journal: journal.path, seed: this.dice.seed() };
    const program = launch(process.execPath, [script, JSON.stringify(settings)]);
    this.program = program;
    this.wanted = true;
    this.doomed = false;
    if (this.calm) this.tell({ type: 'calm' });
    this.exited = program.exited.then(({ code, signal }) => {
      const output = [signal ?? `exit code ${code}`, ...program.errorLines.slice(0, SHOWN_LINES)].join('\n');
      const planned = signal === 'SIGKILL' && (this.doomed || this.said('poisoned'));
      journal.write({ type: 'exit', process: name, output: planned ? undefined : output });
      this.program = undefined;
      if (this.wanted) this.start();
    });
  }

  /** Kills the process, and starts no other. */
  async stop(): Promise<void> {
    this.wanted = false;
    this.doomed = true;
    await this.program?.destroy();
    await this.exited;
  }

  said(notice: Notice): boolean {
    return this.program?.lines.includes(notice) ?? false;
  }

  /** Gives whether the node is ready within the time. */
  async whenReady(timeout = LONGEST_WAIT): Promise<boolean> {
    return holdsWithin(timeout, () => this.said('ready'));
  }

  tell(order: Order): void {
    this.calm ||= order.type === 'calm';
    this.program?.send(JSON.stringify(order));
  }

  /** Resolves once the trap has sprung, or the process has ended for another reason. */
  async spring(trap: Trap): Promise<void> {
    const { program } = this;
    if (!program) return;
    const past = program.lines.length;
    this.doomed ||= trap.action === 'kill';
    this.tell({ type: 'trap', trap });
    await holdsWithin(4 * LONGEST_WAIT, () => this.program !== program || program.lines.includes('sprung', past));
  }

  wake(): void {
    this.program?.kill('SIGCONT');
  }
}

async function holdsWithin(timeout: number, condition: () => boolean): Promise<boolean> {
  const deadline = Date.now() + timeout;
  while (!condition() && Date.now() < deadline) await sleep(20);
  return condition();
}
