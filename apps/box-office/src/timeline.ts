import { EventEmitter, once } from 'node:events';

type Source = 'start' | 'ready' | 'stop' | 'buyer' | 'timer' | 'message' | 'schedule';

const PATIENCE = 15_000;

/** Prints what happens, and remembers it so that the demo can check itself. */
export class Timeline {
  private readonly began = performance.now();
  private readonly changes = new EventEmitter();
  private readonly sources: Source[] = [];

  note(source: Source, text: string) {
    const seconds = ((performance.now() - this.began) / 1000).toFixed(1);
    console.log(`${seconds.padStart(5)} s  ${source.padEnd(8)}  ${text}`);
    this.sources.push(source);
    this.changes.emit('note');
  }

  /** A place in the timeline, to ask what has come after it. */
  mark(): number {
    return this.sources.length;
  }

  since(mark: number): Source[] {
    return this.sources.slice(mark);
  }

  async until(mark: number, ...wanted: Source[]) {
    const signal = AbortSignal.timeout(PATIENCE);
    while (!wanted.every((source) => this.since(mark).includes(source))) {
      await once(this.changes, 'note', { signal }).catch(() => {
        throw new Error(`Expected to hear from ${wanted.join(', ')}, but heard from ${this.since(mark).join(', ')}.`);
      });
    }
  }
}
