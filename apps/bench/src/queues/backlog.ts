/** A store that holds `pending` timers with keys, due in a month, or as many messages that are ready now. */
export interface Backlog {
  url: string;
  kind: 'timers' | 'messages';
  pending: number;
}

export function farFuture(): number {
  return Date.now() + 30 * 24 * 3_600_000;
}
