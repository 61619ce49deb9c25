import { deserialize, serialize } from 'node:v8';
import { copyValue, type HeapBudget, heapIsHalfFull } from '@beanery/store';
import type { Steps } from './bulk.ts';

/** Copies are moved out of the heap in runs of about this size. */
const BYTES_PER_RUN = 256 * 1024;

/** Replaces the bodies of a send with copies. Once the heap is half full, further copies wait outside it. */
export class Copies {
  private readonly bodies: unknown[];
  private readonly budget: HeapBudget;
  /** By the index of the first body of each run. */
  private readonly serialized = new Map<number, Buffer>();

  constructor(bodies: unknown[], budget: HeapBudget) {
    this.bodies = bodies;
    this.budget = budget;
  }

  /** False if a body has no faithful copy, or there is no room for the copies. */
  takeFrom(start: number, { maxBytes, tryOut }: Steps): boolean {
    const { bodies } = this;
    let run = { start, size: 0, heapBytes: 0, isPlain: true };
    for (let index = start; index < bodies.length; index++) {
      const copied = copyValue(bodies[index], maxBytes);
      if (!copied) {
        // Most likely it cannot be stored, which the caller should hear without a wait.
        tryOut(bodies[index], index);
        return false;
      }
      bodies[index] = copied.copy;
      run.size += copied.size;
      run.heapBytes += copied.heapBytes;
      run.isPlain &&= copied.isPlain;
      if (run.size + run.heapBytes < BYTES_PER_RUN) continue;
      if (run.isPlain && heapIsHalfFull()) this.moveOut(run.start, index + 1);
      else if (!this.budget.tryTake(run.heapBytes)) return false;
      run = { start: index + 1, size: 0, heapBytes: 0, isPlain: true };
    }
    return true;
  }

  /** The bodies must be asked for in order. */
  at(index: number): unknown {
    const run = this.serialized.get(index);
    if (run) {
      this.serialized.delete(index);
      for (const [offset, body] of (deserialize(run) as unknown[]).entries()) this.bodies[index + offset] = body;
    }
    return this.bodies[index];
  }

  private moveOut(start: number, end: number): void {
    this.serialized.set(start, serialize(this.bodies.slice(start, end)));
    this.bodies.fill(undefined, start, end);
  }
}
