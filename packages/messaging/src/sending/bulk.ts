import { ignore, onNextTurn } from '@beanery/core';
import { type Change, copyValue, HeapBudget, packChanges, type WorkChange } from '@beanery/store';
import type { Draft } from '../envelope.ts';

/** What is encoded in one turn of the event loop. */
const SLICE = { bodies: 5000, bytes: 2 * 1024 * 1024 };

/** What one send does with each of its bodies. */
export interface Steps {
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

/** An iterable may make its bodies as it goes, and may never end. */
export function collect(bodies: Iterable<unknown>): unknown[] {
  const budget = sendAllBudget();
  const all: unknown[] = [];
  for (const body of bodies) if (all.push(body) % 8 === 0) budget.takeGrowth();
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
export class BulkSend {
  private readonly steps: Steps;
  /** Each gives way to its copy, and is let go once it is encoded. */
  private readonly bodies: unknown[];
  private encoded = 0;
  private readonly packs: Change[] = [];
  private readonly checks: Promise<unknown>[] = [];
  private readonly budget = sendAllBudget();

  constructor(steps: Steps, bodies: readonly unknown[]) {
    this.steps = steps;
    this.bodies = [...bodies];
  }

  async changes(firstSlice: Draft[], maxBytes: number): Promise<Change[]> {
    this.pack(firstSlice);
    // What cannot be copied must be encoded before the caller can change it.
    const mayWait = this.copyBodies(maxBytes);
    while (this.encoded < this.bodies.length) {
      if (mayWait) await Promise.all([new Promise<void>(onNextTurn), ...this.checks.splice(0)]);
      this.pack(draftSlice(this.steps.draft, this.bodies, this.encoded));
    }
    await Promise.all(this.checks);
    return this.packs;
  }

  /** False if a body has no faithful copy, or the heap has no room for the copies. */
  private copyBodies(maxBytes: number): boolean {
    const { bodies } = this;
    const room = sendAllBudget();
    for (let index = this.encoded; index < bodies.length; index++) {
      const copied = copyValue(bodies[index], maxBytes);
      // Most likely it cannot be stored, which the caller should hear without a wait.
      if (!copied) this.steps.tryOut(bodies[index], index);
      if (!copied || !room.tryTake(copied.bytes)) return false;
      bodies[index] = copied.copy;
    }
    return true;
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
