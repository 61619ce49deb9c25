import { setTimeout as sleep } from 'node:timers/promises';
import { type ComponentContext, type Container, Database, Messaging } from 'beanery';
import { Dice } from '../dice.ts';
import type { Facts, Intent, NodeEvent, Report } from '../history/entries.ts';
import { Journal } from '../history/journal.ts';
import { notify } from './notify.ts';
import type { NodeSettings } from './protocol.ts';
import { Traps } from './traps.ts';

/** How often a transaction throws on purpose, after all of its work. */
const FAILURE_RATE = 0.05;
export const PLANNED_FAILURE = 'A planned failure';

/** A transaction's own work. It gets the transaction's name, and may give facts that it has learnt. */
type Work = (tx: string) => Promise<Facts | void>;

interface Common {
  workload: string;
  facts?: Facts;
  /** A value for the row's `subject` column, by which a workload can find its rows. */
  subject?: string;
}

export interface Send extends Common {
  sends: string[];
  /**
   * The three ways into the store: a transaction with SQL, one that only buffers its timers and messages, and a single
   * call with no transaction. By default the dice choose between the first two.
   */
  style?: 'row' | 'buffer' | 'bare';
  /** Any error leaves the outcome open, as that of a request does. */
  failsInDoubt?: boolean;
}

export interface Run extends Common {
  handles: string;
  delivery: number;
  sends?: string[];
  /** Default true. */
  writes?: boolean;
  /** How long the handler waits before it writes. By default the dice choose. */
  takes?: number;
}

/** A node's application as the workloads see it. It runs their transactions, and records each in the journal. */
export class Actor {
  readonly node: number;
  readonly dice: Dice;
  readonly traps = new Traps();
  container!: Container;
  hasHung = false;
  private readonly process: string;
  private readonly journal: Journal;
  private names = 0;

  constructor(settings: NodeSettings) {
    this.node = settings.node;
    this.process = settings.process;
    this.dice = new Dice(settings.seed);
    this.journal = new Journal(settings.journal);
  }

  get messaging(): Messaging {
    return this.container.get(Messaging);
  }

  get database(): Database {
    return this.container.get(Database);
  }

  /** A name for an item that no other has in this round. */
  newItem(): string {
    return `${this.process}:i${++this.names}`;
  }

  /** Whether this very process named the item. */
  named(item: string): boolean {
    return item.startsWith(`${this.process}:`);
  }

  record(event: NodeEvent): void {
    this.journal.write({ node: this.node, process: this.process, ...event });
  }

  /** Runs `work` as a caller from outside would. Gives whether it was reported as committed. */
  async send(send: Send, work: Work): Promise<boolean> {
    const { workload, sends, facts = {}, style = this.dice.pick(['row', 'buffer']) } = send;
    const tx = this.begin({ workload, sends, facts, writes: style === 'row' });
    try {
      if (style === 'bare') {
        this.leave(tx, undefined);
        const learnt = await work(tx);
        if (learnt) this.record({ type: 'return', tx, facts: learnt });
      } else {
        await this.container.transaction(async () => {
          if (style === 'row') await this.write(tx, send.subject);
          const learnt = await work(tx);
          this.failAtTimes();
          this.leave(tx, learnt);
        });
      }
    } catch (error) {
      const { code, message } = error as { code?: string; message: string };
      const report = send.failsInDoubt || code === 'TRANSACTION_IN_DOUBT' ? 'in doubt' : 'rolled back';
      this.end(tx, report, code ? `${code}: ${message}` : message);
      return false;
    }
    this.end(tx, 'committed');
    return true;
  }

  /** The body of a listener or a timer's callback. It ignores its signal, so that only the fence can stop its commit. */
  async handle(context: ComponentContext, run: Run, work?: Work): Promise<string> {
    const { workload, handles, delivery, sends = [], writes = true, facts = {} } = run;
    const tx = this.begin({ workload, handles, delivery, sends, writes, facts });
    context.afterCompletion(async (committed) => {
      this.end(tx, toReport(committed));
      if (committed) await this.traps.pass('committed');
    });
    // The wait comes before the write, after which a handler would hold SQLite's one write lock.
    const takes = run.takes ?? this.dice.pick([0, 0, 2, 10, 40]);
    if (takes > 0) await sleep(takes);
    const learnt = await work?.(tx);
    await this.traps.pass('begun');
    if (writes) await this.write(tx, run.subject);
    await this.traps.pass('written');
    this.failAtTimes();
    this.leave(tx, learnt);
    return tx;
  }

  /** Kills this process from within the handler `tx`. */
  crash(tx: string): void {
    this.record({ type: 'poisoned', tx });
    notify('poisoned');
    process.kill(process.pid, 'SIGKILL');
  }

  /** Keeps the handler `tx` of `item` from ever ending. */
  hang(tx: string, item: string): Promise<never> {
    this.hasHung = true;
    this.record({ type: 'hung', tx });
    notify(`hung ${item}`);
    return new Promise(() => {});
  }

  private begin(intent: Intent): string {
    const tx = `${this.process}:t${++this.names}`;
    this.record({ type: 'begin', tx, ...intent });
    return tx;
  }

  private end(tx: string, report: Report, error?: string): void {
    this.traps.writers.delete(tx);
    this.record({ type: 'end', tx, report, error });
  }

  private async write(tx: string, subject = ''): Promise<void> {
    this.traps.writers.add(tx);
    await this.database.sql`insert into effects (tx, subject) values (${tx}, ${subject})`;
  }

  private failAtTimes(): void {
    if (this.dice.chance(FAILURE_RATE)) throw new Error(PLANNED_FAILURE);
  }

  private leave(tx: string, facts: Facts | void): void {
    this.record({ type: 'return', tx, facts: facts ?? {} });
    this.traps.passCommit(this.dice.between(0, 3));
  }
}

function toReport(committed: boolean | undefined): Report {
  if (committed === undefined) return 'in doubt';
  return committed ? 'committed' : 'rolled back';
}
