import type { Entry, Facts, Intent, Report, Snapshot, StoredWork } from './entries.ts';

/** Whether a transaction's effects are in the database at the end. */
export type Fate = 'committed' | 'aborted' | 'unknown';

/** `began`, `returned` and `ended` are positions in the journal, and Infinity for what never happened. */
export interface Transaction<F = Facts> extends Omit<Intent, 'facts'> {
  id: string;
  node: number;
  process: string;
  facts: F;
  began: number;
  returned: number;
  ended: number;
  report?: Report;
  error?: string;
  rows: number;
  fate: Fate;
  /** It ran between the backup and the step back, so its commit may have been erased. */
  erasable: boolean;
}

export interface FaultSpan {
  node: number | undefined;
  began: number;
  ended: number;
}

/** A round's journal joined with the final state of the database, indexed for the checks. */
export class History {
  readonly entries: readonly Entry[];
  readonly work: readonly StoredWork[];
  readonly transactions: readonly Transaction[];
  readonly faults: FaultSpan[] = [];
  private readonly byId = new Map<string, Transaction>();
  private readonly senders = new Map<string, Transaction>();
  private readonly runs = new Map<string, Transaction[]>();
  private readonly stored: Map<string, StoredWork>;

  constructor(entries: readonly Entry[], { rows, work }: Snapshot) {
    this.entries = entries;
    this.work = work;
    this.stored = new Map(work.map((piece) => [piece.item, piece]));
    entries.forEach((entry, position) => this.take(entry, position));
    this.transactions = [...this.byId.values()];
    for (const id of rows) this.byId.get(id)!.rows++;
    this.settleFates();
  }

  /** A workload's transactions, in the order in which they began. */
  of<F = Facts>(workload: string): Transaction<F>[] {
    return this.transactions.filter((transaction) => transaction.workload === workload) as Transaction<F>[];
  }

  transaction(id: string): Transaction | undefined {
    return this.byId.get(id);
  }

  senderOf(item: string): Transaction | undefined {
    return this.senders.get(item);
  }

  /** Every call of an item's handler, whatever came of it. */
  runsOf(item: string): Transaction[] {
    return this.runs.get(item) ?? [];
  }

  committedRunsOf(item: string): Transaction[] {
    return this.runsOf(item).filter(({ fate }) => fate === 'committed');
  }

  storedAs(item: string): StoredWork | undefined {
    return this.stored.get(item);
  }

  /** The item was handled, or may have been, or is still in the store. */
  accountsFor(item: string): boolean {
    return this.stored.has(item) || this.runsOf(item).some(({ fate }) => fate !== 'aborted');
  }

  /** The runs that did this: killed their process, or hung for good. */
  marked(type: 'poisoned' | 'hung'): Transaction[] {
    return this.entries.flatMap((entry) => (entry.type === type ? [this.byId.get(entry.tx)!] : []));
  }

  timeAt(position: number): number {
    return this.entries[position]?.time ?? Infinity;
  }

  /** The position of the first matching entry, or Infinity. */
  positionOf(matches: (entry: Entry) => boolean): number {
    const position = this.entries.findIndex(matches);
    return position < 0 ? Infinity : position;
  }

  private take(entry: Entry, position: number): void {
    if (entry.type === 'begin') {
      const { type: _type, time: _time, tx: id, ...intent } = entry;
      const unfinished = { returned: Infinity, ended: Infinity, rows: 0, fate: 'unknown', erasable: false } as const;
      this.add({ ...intent, ...unfinished, id, began: position });
    } else if (entry.type === 'return') {
      const transaction = this.byId.get(entry.tx)!;
      Object.assign(transaction, { returned: position, facts: { ...transaction.facts, ...entry.facts } });
    } else if (entry.type === 'end') {
      Object.assign(this.byId.get(entry.tx)!, { ended: position, report: entry.report, error: entry.error });
    } else if (entry.type === 'fault') {
      const ended = this.positionOf((other) => other.type === 'mended' && other.id === entry.id);
      this.faults.push({ node: entry.node, began: position, ended });
    }
  }

  private add(transaction: Transaction): void {
    const { id, sends, handles } = transaction;
    this.byId.set(id, transaction);
    for (const item of sends) this.senders.set(item, transaction);
    if (handles !== undefined) this.runs.set(handles, [...this.runsOf(handles), transaction]);
  }

  private settleFates(): void {
    const backup = this.positionOf(({ type }) => type === 'backup');
    const restored = this.positionOf(({ type }) => type === 'restored');
    for (const transaction of this.transactions) {
      transaction.erasable = restored < Infinity && transaction.began < restored && transaction.ended > backup;
      transaction.fate = evidentFate(transaction);
    }
    // Backwards, since a handler can only follow the sender whose commit it proves.
    for (const transaction of this.transactions.toReversed()) {
      const proves = (item: string) => this.stored.has(item) || this.committedRunsOf(item).length > 0;
      if (transaction.fate === 'unknown' && transaction.sends.some(proves)) transaction.fate = 'committed';
    }
  }
}

function evidentFate({ writes, rows, report, returned, erasable }: Transaction): Fate {
  if (writes) return rows > 0 ? 'committed' : 'aborted';
  if (report === 'rolled back' || returned === Infinity) return 'aborted';
  return report === 'committed' && !erasable ? 'committed' : 'unknown';
}

/** The position from which a transaction is known to have committed. One in doubt may have done so at any later time. */
export function acknowledged(transaction: Transaction<unknown>): number {
  return transaction.report === 'committed' ? transaction.ended : Infinity;
}

export function groupBy<T>(values: readonly T[], keyOf: (value: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const value of values) {
    const key = keyOf(value);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(value);
  }
  return groups;
}
