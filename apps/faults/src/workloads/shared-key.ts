import type { Actor } from '../node/actor.ts';

const KEY_LIFE = 400;

/** A key that all nodes use for a moment. Only its last use shows a lost update, so there must be many last uses. */
export function sharedKey({ dice }: Actor): string {
  return `k${Math.floor(Date.now() / KEY_LIFE)}-${dice.between(1, 2)}`;
}
