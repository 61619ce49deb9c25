import { createHash } from 'node:crypto';

/** Like Math.random, but the same seed gives the same numbers. */
export function seededRandom(seed: number): () => number {
  let drawn = 0;
  return () => createHash('sha256').update(`${seed}:${drawn++}`).digest().readUIntBE(0, 6) / 2 ** 48;
}
