import { createHash } from 'node:crypto';

/** Seeded choices. The nodes use them too, and so they do without test-support, which is slow to load. */
export class Dice {
  private state: Buffer;

  constructor(seed: number) {
    this.state = Buffer.from(String(seed));
  }

  /** A whole number, with both ends included. */
  between(low: number, high: number): number {
    return Math.floor(low + this.random() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)]!;
  }

  shuffle<T>(values: readonly T[]): T[] {
    const left = [...values];
    return values.map(() => left.splice(this.between(0, left.length - 1), 1)[0]!);
  }

  seed(): number {
    return this.between(0, 2 ** 31);
  }

  private random(): number {
    this.state = createHash('sha1').update(this.state).digest();
    return this.state.readUInt32BE() / 2 ** 32;
  }
}
