import type { Stamp, StampRequest } from '../statements/stamps.ts';
import type { WorkFilter } from '../work.ts';

export type TakeStamp = (request: StampRequest) => Promise<Stamp>;

/**
 * The runs of stored rows that a transaction hides from one search, and that it need not read again. Another
 * transaction may commit work into such a run, so they hold only as long as the rows keep their stamp.
 */
export class Gaps {
  /** From the id before a run to its last id. */
  private readonly runs = new Map<string, string>();
  private stamp: Stamp | undefined = undefined;
  private stampedRows = 128;
  private outgrown = false;

  /** Call it before each search. */
  async check(filter: WorkFilter, takeStamp: TakeStamp): Promise<void> {
    if (this.outgrown) this.stampedRows *= 2;
    const known = this.outgrown ? undefined : this.stamp;
    const stamp = await takeStamp({ filter, rows: this.stampedRows, known });
    if (stamp.digest !== known?.digest) this.runs.clear();
    this.stamp = stamp;
    this.outgrown = false;
  }

  /** The last id of the run that follows `id`, or else `id`. */
  skip(id: string): string {
    return this.runs.get(id) ?? id;
  }

  follows(id: string): boolean {
    return this.runs.has(id);
  }

  add(after: string, last: string): void {
    if (!this.stamp) return;
    if (last <= (this.stamp.last ?? last)) this.runs.set(after, last);
    else this.outgrown = true;
  }
}
