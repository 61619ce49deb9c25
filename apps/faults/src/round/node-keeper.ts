import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { launch, type Program } from '@beanery/test-support';
import { Dice } from '../dice.ts';
import type { Journal } from '../history/journal.ts';
import type { NodeSettings, Notice, Order, Trap } from '../node/protocol.ts';

const MAIN = fileURLToPath(new URL('../node/main.ts', import.meta.url));
const SHOWN_LINES = 12;
/** A fault waits no longer than this for its node, which may be held up by another fault. */
const LONGEST_WAIT = 5000;

/** Keeps one node running, as a platform would: whenever its process ends, it starts another. */
export class NodeKeeper {
  /** When poison has ended a process. */
  readonly poisonings: number[] = [];
  private readonly node: number;
  private readonly store: string;
  private readonly journal: Journal;
  private readonly dice: Dice;
  private program: Program | undefined;
  private exited: Promise<void> = Promise.resolve();
  private processes = 0;
  private wanted = false;
  private calm = false;
  /** The process is about to be killed on purpose. */
  private doomed = false;

  constructor(node: number, store: string, journal: Journal, seed: number) {
    this.node = node;
    this.store = store;
    this.journal = journal;
    this.dice = new Dice(seed);
  }

  /** The items whose handlers hang for good in the running process. */
  get hung(): string[] {
    return (this.program?.lines ?? []).flatMap((line) => /^hung (.+)/.exec(line)?.[1] ?? []);
  }

  start(): void {
    const { node, store, journal } = this;
    const name = `n${node}.${++this.processes}`;
    const settings: NodeSettings = { node, process: name, store, journal: journal.path, seed: this.dice.seed() };
    const program = launch(process.execPath, ['--import', import.meta.resolve('tsx'), MAIN, JSON.stringify(settings)], {
      env: { ...process.env, TSX_TSCONFIG_PATH: fileURLToPath(new URL('../../tsconfig.json', import.meta.url)) },
    });
    this.program = program;
    this.wanted = true;
    this.doomed = false;
    if (this.calm) this.tell({ type: 'calm' });
    this.exited = program.exited.then(({ code, signal }) => {
      const poisoned = this.said('poisoned');
      if (poisoned) this.poisonings.push(Date.now());
      const output = [signal ?? `exit code ${code}`, ...program.errorLines.slice(0, SHOWN_LINES)].join('\n');
      const planned = signal === 'SIGKILL' && (poisoned || this.doomed);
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
