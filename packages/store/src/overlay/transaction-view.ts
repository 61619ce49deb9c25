import { ignore } from '@beanery/core';
import type { UnitOfWork } from '../commit/unit-of-work.ts';
import type { ReadWork } from '../statements/reading.ts';
import type { Entry, EntryChange, LaneKind, WorkFilter } from '../work.ts';
import type { TakeStamp } from './gaps.ts';
import { Overlay } from './overlay.ts';

/** What a transaction reads: the stored work with its own changes, as they stood when the read was asked for. */
export class TransactionView {
  private readonly unit: UnitOfWork;
  private readonly readWork: ReadWork;
  private readonly takeStamp: TakeStamp;
  /** One for each kind, so that a look at timers does not index a million messages. */
  private readonly overlays = new Map<LaneKind | undefined, Overlay>();
  private lastRead: Promise<void> = Promise.resolve();

  constructor(unit: UnitOfWork, readWork: ReadWork, takeStamp: TakeStamp) {
    this.unit = unit;
    this.readWork = readWork;
    this.takeStamp = takeStamp;
  }

  /** Reads take turns, so that an overlay never holds a change that came after the read that it serves. */
  read<Value>({ kind }: WorkFilter, use: (overlay: Overlay) => Promise<Value>): Promise<Value> {
    const { settlements, changes, buffer } = this.unit;
    const count = buffer.seal();
    const overlay = this.overlays.get(kind) ?? new Overlay(this.readWork, this.takeStamp, kind);
    this.overlays.set(kind, overlay);
    const result = this.lastRead.then(() => {
      overlay.follow({ settlements, changes }, count);
      return use(overlay);
    });
    this.lastRead = result.then(ignore, ignore);
    return result;
  }
}

export function entriesWithChanges(stored: Entry[], changes: EntryChange[], kind: string, nodeId: string): Entry[] {
  const entries = new Map(stored.map((entry) => [entry.name, entry]));
  for (const change of changes) {
    if (change.type === 'delete' && change.kind === kind) entries.delete(change.name);
    if (!('entry' in change) || change.entry.kind !== kind) continue;
    const { name, value, until } = change.entry;
    entries.set(name, { kind, name, value, node: until === 'node' ? nodeId : undefined });
  }
  return [...entries.values()];
}
