import { ignore, onNextTurn } from '@beanery/core';
import { type Change, HeapBudget, packChanges, type WorkChange } from '@beanery/store';
import type { Draft } from '../envelope.ts';
import { Copies } from './copies.ts';
import type { SlowSend } from './writer.ts';

/** What is encoded in one turn of the event loop. */
const SLICE = { bodies: 5000, bytes: 2 * 1024 * 1024 };
/** Its place among the bodies, and the id that the caller gets for it. */
const BYTES_PER_BODY = 72;

/** What one send does with each of its bodies. */
export interface Steps {
  readonly maxBytes: number;
  idOf(index: number): string;
  draft(body: unknown, index: number): Draft;
  /** Throws as `draft` would, but uses up no id. */
  tryOut(body: unknown, index: number): void;
  /** Throws, or gives a promise if the schema takes its time. */
  check(drafts: Draft[], bodies: readonly unknown[], start: number): Promise<unknown> | undefined;
  address(draft: Draft): WorkChange;
}

function sendAllBudget(): HeapBudget {
  return new HeapBudget('The messages of this sendAll()', 'Send them in smaller batches.');
}

/** Gives a list of the send's own. An iterable may make its bodies as it goes, and may never end. */
export function collect(bodies: Iterable<unknown>): unknown[] {
  const budget = sendAllBudget();
  if (Array.isArray(bodies)) {
    budget.take(bodies.length * BYTES_PER_BODY);
    return [...bodies];
  }
  const all: unknown[] = [];
  for (const body of bodies) {
    budget.take(BYTES_PER_BODY);
    if (all.push(body) % 8 === 0) budget.takeGrowth();
  }
  return all;
}

/** Encodes the bodies from `start` until a slice is full. */
export function draftSlice(draft: Steps['draft'], bodies: readonly unknown[], start: number): Draft[] {
  const drafts: Draft[] = [];
  const end = Math.min(start + SLICE.bodies, bodies.length);
  for (let index = start, bytes = 0; index < end && bytes < SLICE.bytes; index++) {
    const next = draft(bodies[index], index);
    drafts.push(next);
    bytes += next.payload.length;
  }
  return drafts;
}

/**
 * A `sendAll` of more than one slice. Copying a body is far quicker than encoding it, so the bodies are copied during
 * the call, and then encoded and packed slice by slice while the event loop goes on.
 */
export class BulkSend implements SlowSend {
  readonly waitsForSchema: boolean;
  private readonly steps: Steps;
  /** Each gives way to its copy, and is let go once it is encoded. */
  private readonly bodies: unknown[];
  private encoded = 0;
  private readonly packs: Change[] = [];
  private readonly checks: Promise<unknown>[] = [];
  private readonly budget = sendAllBudget();

  /** Takes `bodies` over. */
  constructor(steps: Steps, bodies: unknown[], firstSlice: Draft[]) {
    this.steps = steps;
    this.bodies = bodies;
    this.pack(firstSlice);
    this.waitsForSchema = this.checks.length > 0;
  }

  async changes(isWanted: () => boolean): Promise<Change[]> {
    const { bodies, steps } = this;
    const copies = new Copies(bodies, sendAllBudget());
    // What cannot be copied must be encoded before the caller can change it.
    const mayWait = copies.takeFrom(this.encoded, steps);
    while (this.encoded < bodies.length) {
      if (mayWait) await Promise.all([new Promise<void>(onNextTurn), ...this.checks.splice(0)]);
      if (isWanted()) this.pack(draftSlice((_, index) => steps.draft(copies.at(index), index), bodies, this.encoded));
      else this.skipSlice();
    }
    await Promise.all(this.checks);
    return this.packs;
  }

  /** The caller still gets an id for each body. */
  private skipSlice(): void {
    const end = Math.min(this.encoded + SLICE.bodies, this.bodies.length);
    this.packs.length = 0;
    this.budget.take((end - this.encoded) * BYTES_PER_BODY);
    while (this.encoded < end) this.steps.idOf(this.encoded++);
  }

  private pack(drafts: Draft[]): void {
    const start = this.encoded;
    const checked = this.steps.check(drafts, this.bodies, start);
    if (checked) this.checks.push(checked);
    // The caller may get another error before this one is awaited.
    checked?.catch(ignore);
    for (const pack of packChanges(drafts.map(this.steps.address))) {
      this.budget.take(pack.weight);
      this.packs.push(pack);
    }
    this.bodies.fill(undefined, start, (this.encoded += drafts.length));
  }
}
