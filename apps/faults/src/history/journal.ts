import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import type { Entry, Event } from './entries.ts';

/**
 * The one file that all processes of a round append to. Writes are synchronous, so a kill loses none, and the order of
 * the lines is the order of events with no need to compare clocks.
 */
export class Journal {
  readonly path: string;
  private readonly file: number;

  constructor(path: string) {
    this.path = path;
    this.file = openSync(path, 'a');
  }

  write(event: Event): void {
    // The line break comes first, so that a line which a kill has torn does not spoil the next.
    writeSync(this.file, `\n${JSON.stringify({ time: Date.now(), ...event })}`);
  }

  read(): Entry[] {
    return readFileSync(this.path, 'utf8').split('\n').flatMap(parseLine);
  }

  close(): void {
    closeSync(this.file);
  }
}

function parseLine(line: string): Entry[] {
  try {
    return [JSON.parse(line) as Entry];
  } catch {
    return [];
  }
}
