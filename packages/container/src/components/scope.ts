import type { Log } from '@beanery/core';
import { drive, type Steps } from '../steps.ts';
import { Once } from './once.ts';

interface Disposer {
  readonly name: string;
  /** The place in the start order. What started later is disposed of sooner. */
  readonly rank: number;
  dispose(): unknown;
}

/** What lives as long as one request, transaction or instance. */
export class Scope {
  ended = false;
  private readonly log: Log;
  private values: Map<object, Once<unknown>> | undefined = undefined;
  private disposers: Disposer[] | undefined = undefined;

  constructor(log: Log) {
    this.log = log;
  }

  get isEmpty(): boolean {
    return this.disposers === undefined;
  }

  /** The place of the one value that `source` has in this scope. */
  slot<T>(source: object): Once<T> {
    let slot = (this.values ??= new Map()).get(source);
    if (!slot) this.values.set(source, (slot = new Once()));
    return slot;
  }

  onEnd(disposer: Disposer): void {
    if (this.ended) void drive(this.dispose(disposer));
    else (this.disposers ??= []).push(disposer);
  }

  /** Never fails. Disposing of one thing may bring another to life, which is then disposed of too. */
  *end(): Steps {
    while (this.disposers?.length) {
      const disposers = this.disposers.splice(0).reverse();
      for (const disposer of disposers.sort((a, b) => b.rank - a.rank)) yield* this.dispose(disposer);
    }
    this.ended = true;
    this.values = undefined;
  }

  private *dispose({ name, dispose }: Disposer): Steps {
    try {
      yield dispose();
    } catch (error) {
      this.log.error(`Disposing of ${name} failed.`, error);
    }
  }
}
